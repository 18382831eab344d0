import { ODRL } from '../model/index.js';
import {
  DCAT,
  DUTY_KEYS,
  expandPrefix,
  IDS,
  LOGICAL_KEYS,
  resolveKey,
  RULE_KEYS,
  type GraphNode,
  type Term,
} from '../odrl/index.js';

/** The properties that lead from a dataset to its offers. */
export const OFFERS: readonly string[] = [`${ODRL}hasPolicy`, `${IDS}contractOffer`];
export const UID = `${ODRL}uid`;

/** The properties whose values a catalogue repeats most. */
export const REPEATED: ReadonlySet<string> = new Set(
  [...RULE_KEYS, 'constraint', 'action'].map((key) => ODRL + key),
);

/** The properties that lead from a policy to its rules. */
export const RULES: ReadonlySet<string> = new Set(RULE_KEYS.map((key) => ODRL + key));

/** The keys that lead to the parts of a policy. */
export const PARTS: ReadonlySet<string> = new Set([
  ...RULE_KEYS,
  ...DUTY_KEYS,
  ...LOGICAL_KEYS,
  'action',
  'constraint',
  'refinement',
]);

/** The short name by which the reader knows a property, whatever its spelling. */
export const keyOf = (name: string): string => resolveKey(name).key;

export function valuesOf(node: GraphNode, keys: readonly string[]): readonly Term[] {
  let values: readonly Term[] = [];
  for (const [name, terms] of node.properties) {
    if (keys.includes(keyOf(name))) values = values.length > 0 ? values.concat(terms) : terms;
  }
  return values;
}

export const says = (node: GraphNode, keys: readonly string[]): boolean =>
  valuesOf(node, keys).length > 0;

export const hasOffers = ({ properties }: GraphNode): boolean =>
  OFFERS.some((name) => properties.has(name));

/** What a node says as a dataset. A dataset may share its id with its offer, or be its target. */
export const isListingProperty = (node: GraphNode, name: string): boolean =>
  OFFERS.includes(name) || (name.startsWith(DCAT) && hasOffers(node));

/**
 * DCAT and the Dataspace Protocol go by the last word of a name. Its namespace differs with every
 * version of the protocol, and a `@vocab` may have claimed it.
 */
export const lastWord = (name: string): string =>
  name.slice(Math.max(name.lastIndexOf('#'), name.lastIndexOf('/'), name.lastIndexOf(':')) + 1);

export const hasType = (node: GraphNode, word: string): boolean =>
  node.types.some((type) => lastWord(type) === word);

export const isTypedCatalogue = (node: GraphNode): boolean =>
  hasType(node, 'Catalog') || hasType(node, 'ResourceCatalog');

/** True for a catalogue, dataset or distribution. */
export const isListing = (node: GraphNode): boolean =>
  hasOffers(node) || hasType(node, 'Dataset') || isTypedCatalogue(node);

/** The id that a term gives, as a reference or as text. */
export function idIn(term: Term, owner: GraphNode): string | undefined {
  return term.type === 'node'
    ? term.id
    : expandPrefix(term.text.trim(), term.prefixes ?? owner.prefixes);
}

/** The first value, as a name, of the first property that ends in `word`. */
export function nameUnder(node: GraphNode, word: string): string | undefined {
  for (const [name, [term]] of node.properties) {
    if (!term || !name.endsWith(word) || lastWord(name) !== word) continue;
    const id = publicId(idIn(term, node));
    if (id !== undefined) return id;
  }
  return undefined;
}

/** The label of a blank node means nothing outside its document. */
export const publicId = (id: string | undefined): string | undefined =>
  id === '' || id?.startsWith('_:') ? undefined : id;
