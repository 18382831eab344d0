import { limitExceeded, OdrlError, type Limits } from '../model/index.js';
import {
  DUTY_KEYS,
  excerpt,
  isCollection,
  isDescriptive,
  RULE_KEYS,
  sharedIndexOf,
  soundsLikeRules,
  SUBJECT_KEYS,
  type Graph,
  type GraphNode,
  type Term,
} from '../odrl/index.js';
import { append } from '../values/index.js';
import type { Link } from './find-offers.js';
import {
  idIn,
  isListing,
  isListingProperty,
  keyOf,
  lastWord,
  PARTS,
  says,
  valuesOf,
} from './vocabulary.js';

/** All that a catalogue says about one offer. */
export interface Gathered {
  /** Its descriptions: one, unless several objects have its id. */
  readonly offer: readonly [GraphNode, ...GraphNode[]];
  /** The descriptions elsewhere in the catalogue that it depends on. */
  readonly borrowed: readonly GraphNode[];
  /** The nodes whose `target` only repeats the dataset, and so counts as none. */
  readonly selfTargeting: readonly GraphNode[];
}

/** Text under these keys is never the id of something described. */
const PLAIN_KEYS = new Set(['rightOperand', 'unit', 'uid']);

/** Collects what the reader would look up for an offer, so that the offer can be read alone. */
export class Gatherer {
  private readonly atTop = new Map<string | undefined, GraphNode[]>();

  constructor(
    private readonly graph: Graph,
    private readonly limits: Limits,
  ) {
    for (const root of graph.roots) if (root.id !== undefined) append(this.atTop, root.id, root);
  }

  gather(link: Link): Gathered {
    const offer = this.describeOffer(link);
    const seen = new Set<GraphNode>(offer);
    const borrowed: GraphNode[] = [];
    // A set is iterated in the order of insertion, additions included.
    for (const node of seen) {
      if (seen.size > this.limits.expandedNodes) {
        throw limitExceeded('expandedNodes', this.limits.expandedNodes, 'The offer');
      }
      for (const [name, terms] of node.properties) {
        if (isListingProperty(node, name)) continue;
        const key = keyOf(name);
        for (const term of terms) {
          if (term.type === 'literal' && PLAIN_KEYS.has(key)) continue;
          if (term.type === 'node' && isWrittenOut(term)) seen.add(term);
          for (const description of this.elsewhere(term, node, key)) {
            if (seen.has(description)) continue;
            if (!matters(description, key) && !mayNarrow(description, key)) continue;
            const isNamed = !description.id?.startsWith('_:');
            if (isNamed && isDescriptive(name, terms, offer.includes(node))) continue;
            seen.add(description);
            borrowed.push(description);
          }
        }
      }
    }
    return { offer, borrowed, selfTargeting: this.findSelfTargets(offer, link.dataset) };
  }

  /** A reference means every description of its id. An object is added to only from the top level. */
  private elsewhere(term: Term, owner: GraphNode, key = ''): readonly GraphNode[] {
    const id = idIn(term, owner);
    if (id === undefined) return [];
    if (isWrittenOut(term)) return this.atTop.get(id) ?? [];
    const described = this.graph.descriptions.get(id);
    if (described) return described;
    // A policy, rule or constraint may go by its `odrl:uid`.
    if (key !== 'action' && PARTS.has(key)) return sharedIndexOf(this.graph).descriptions.byUid(id);
    if (key !== 'hasPolicy' && key !== 'inheritFrom') return [];
    return (
      sharedIndexOf(this.graph)
        .byName.get(id)
        ?.map(({ node }) => node) ?? []
    );
  }

  private describeOffer({ term, owner }: Link): Gathered['offer'] {
    const all = this.elsewhere(term, owner, 'hasPolicy');
    const isPolicy = (node: GraphNode): boolean => says(node, RULE_KEYS) || !isListing(node);
    if (term.type === 'node' && (isWrittenOut(term) || term.id === undefined)) {
      const adds = (node: GraphNode): boolean =>
        node.types.length === 0 && !says(node, [...RULE_KEYS, 'inheritFrom', 'hasPolicy']);
      return [term, ...all.filter(adds)];
    }

    const named = `The offer ${excerpt(idIn(term, owner) ?? '')}`;
    const described = all.filter((node) => node.properties.size > 0 && isPolicy(node));
    const withRules = described.filter((node) => says(node, RULE_KEYS));
    if (withRules.length > 1) {
      const message = `${named} is described ${withRules.length} times, so it is unclear which is meant.`;
      throw new OdrlError('INVALID_POLICY', message);
    }
    const typed = term.type === 'node' && term.types.length > 0 ? term : all.find(isPolicy);
    const main = withRules[0] ?? described[0] ?? typed;
    if (!main) throw new OdrlError('INVALID_POLICY', `${named} is named but not described.`);
    return [main, ...described.filter((node) => node !== main)];
  }

  /** Finds none where a rule names another target, because leaving one out would widen that rule. */
  private findSelfTargets(offer: readonly GraphNode[], dataset: string | undefined): GraphNode[] {
    if (dataset === undefined || offer.some((node) => says(node, ['inheritFrom']))) return [];
    const nodes = new Set(offer);
    const addParts = (node: GraphNode, keys: readonly string[]): void => {
      for (const term of valuesOf(node, keys)) {
        if (term.type === 'node' && isWrittenOut(term)) nodes.add(term);
        for (const description of this.elsewhere(term, node)) nodes.add(description);
      }
    };
    const isDataset = (term: Term, node: GraphNode): boolean =>
      idIn(term, node) === dataset &&
      !isWrittenOut(term) &&
      !this.elsewhere(term, node).some((description) => matters(description, 'target'));
    const targetsOnlyDataset = (node: GraphNode): boolean =>
      valuesOf(node, TARGET).every((term) => isDataset(term, node));

    for (const node of offer) addParts(node, RULE_KEYS);
    if (![...nodes].every(targetsOnlyDataset)) return [];
    for (const node of nodes) addParts(node, DUTY_KEYS);
    const found = [...nodes].filter((node) => says(node, TARGET) && targetsOnlyDataset(node));
    // A rule that says nothing else would no longer be a rule.
    return found.some((node) => node.properties.size + node.types.length === 1) ? [] : found;
  }
}

const TARGET = ['target'];

const isWrittenOut = (term: Term): boolean => term.type === 'node' && term.properties.size > 0;

/** Whether a description, reached through `key`, can change what a policy means. */
function matters(description: GraphNode, key: string): boolean {
  if (description.id?.startsWith('_:') || PARTS.has(key) || key === 'inheritFrom') return true;
  if ((key === 'leftOperand' || key === 'operator') && says(description, RULE_KEYS)) return false;
  if (SUBJECT_KEYS.includes(key)) {
    const constrained = says(description, ['constraint']) && !says(description, RULE_KEYS);
    return constrained || says(description, ['refinement', 'source', 'uid']);
  }
  return description.properties.size + description.types.length > 0 && !isListing(description);
}

/** Of an asset or party that is not the dataset itself, these count too. */
function mayNarrow(description: GraphNode, key: string): boolean {
  if (!SUBJECT_KEYS.includes(key) || isListing(description)) return false;
  const narrows = (name: string) =>
    ['partOf', 'scope'].includes(lastWord(name)) || soundsLikeRules(name);
  return isCollection(description) || [...description.properties.keys()].some(narrows);
}
