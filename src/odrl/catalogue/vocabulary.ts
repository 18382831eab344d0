import { ODRL } from '../../model/vocabulary.js';
import { expandPrefix } from '../contexts/prefixes.js';
import type { GraphNode, Term } from '../graph/graph.js';

const odrl = (list: string): Set<string> => new Set(list.split(' ').map((word) => ODRL + word));

export const HAS_POLICY = `${ODRL}hasPolicy`;
export const INHERIT_FROM = `${ODRL}inheritFrom`;
export const REFINEMENT = `${ODRL}refinement`;
export const UID = `${ODRL}uid`;

/** The properties that lead from a policy to its rules. */
export const RULES = odrl('permission prohibition obligation');
/** The properties that lead to duties of any kind. */
export const DUTIES = odrl('duty remedy consequence');
/** The properties that lead to parts of a policy, which have no life outside it. */
export const PARTS = new Set([
  ...RULES,
  ...DUTIES,
  ...odrl('action constraint refinement and or xone andSequence'),
]);

/**
 * DCAT and the Dataspace Protocol go by the last word of a name. Its namespace differs with every
 * version of the protocol, and a `@vocab` may have claimed it.
 */
export const lastWord = (name: string): string =>
  name.slice(Math.max(name.lastIndexOf('#'), name.lastIndexOf('/'), name.lastIndexOf(':')) + 1);

export const hasType = (node: GraphNode, word: string): boolean =>
  node.types.some((type) => lastWord(type) === word);

/** True for a catalogue, dataset or distribution. */
export const isListing = (node: GraphNode): boolean =>
  node.properties.has(HAS_POLICY) || hasType(node, 'Dataset') || hasType(node, 'Catalog');

/** The id that a term gives, as a reference or as text. */
export function idIn(term: Term, owner: GraphNode): string | undefined {
  return term.type === 'node' ? term.id : expandPrefix(term.text.trim(), owner.prefixes);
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
