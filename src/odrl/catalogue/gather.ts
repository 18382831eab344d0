import { limitExceeded, type Limits } from '../../model/limits.js';
import { OdrlError } from '../../model/problem.js';
import { ACTION, isRole, ODRL, TARGET } from '../../model/vocabulary.js';
import { DCAT, DCT } from '../contexts/prefixes.js';
import type { Graph, GraphNode, Term } from '../graph/graph.js';
import { excerpt } from '../syntax/decode.js';
import type { Link } from './find-offers.js';
import { DUTIES, HAS_POLICY, idIn, INHERIT_FROM, isListing, PARTS } from './vocabulary.js';
import { REFINEMENT, RULES } from './vocabulary.js';

/** All that a catalogue says about one offer. */
export interface Gathered {
  /** Its descriptions: one, unless the offer is a reference to several. */
  readonly offer: readonly [GraphNode, ...GraphNode[]];
  /** The descriptions elsewhere in the catalogue that it depends on. */
  readonly borrowed: readonly GraphNode[];
  /** The nodes whose `target` only repeats the dataset, and so counts as none. */
  readonly selfTargeting: readonly GraphNode[];
}

/** What a node says as a dataset, where a dataset and its offer share an id. */
export const isListingProperty = (name: string): boolean =>
  name === HAS_POLICY || name.startsWith(DCAT);

export function gather(link: Link, graph: Graph, limits: Limits): Gathered {
  const offer = describeOffer(link, graph);
  const seen = new Set<GraphNode>(offer);
  const borrowed: GraphNode[] = [];
  const describe = (term: Term, owner: GraphNode): readonly GraphNode[] =>
    graph.descriptions.get(idIn(term, owner) ?? '') ?? [];

  // A set is iterated in the order of insertion, additions included.
  for (const node of seen) {
    if (seen.size > limits.expandedNodes) {
      throw limitExceeded('expandedNodes', limits.expandedNodes, 'The offer');
    }
    for (const [name, terms] of node.properties) {
      if (isListingProperty(name) || name.startsWith(DCT)) continue;
      const textLinks = PARTS.has(name) || isRole(name) || name === INHERIT_FROM;
      for (const term of terms) {
        if (term.type === 'node' && term.properties.size > 0) seen.add(term);
        else if (term.type === 'node' || textLinks) {
          for (const description of describe(term, node)) {
            if (seen.has(description) || !matters(description, name)) continue;
            seen.add(description);
            borrowed.push(description);
          }
        }
      }
    }
  }
  return { offer, borrowed, selfTargeting: findSelfTargets(offer, link.dataset, describe) };
}

function describeOffer({ term, owner }: Link, graph: Graph): Gathered['offer'] {
  if (term.type === 'node' && (term.properties.size > 0 || term.id === undefined)) return [term];
  const id = idIn(term, owner) ?? '';
  const all = graph.descriptions.get(id) ?? [];
  const isPolicy = (node: GraphNode): boolean =>
    !isListing(node) || [...RULES].some((rule) => node.properties.has(rule));
  const [first, ...rest] = all.filter((node) => node.properties.size > 0 && isPolicy(node));
  if (first) return [first, ...rest];
  const typed = term.type === 'node' && term.types.length > 0 ? term : all.find(isPolicy);
  if (typed) return [typed];
  throw new OdrlError('INVALID_POLICY', `The offer ${excerpt(id)} is named but not described.`);
}

/** Of an asset or party, only what narrows it belongs to a policy. */
function matters(description: GraphNode, property: string): boolean {
  if (description.properties.size === 0) return PARTS.has(property) || property === INHERIT_FROM;
  if (isRole(property) && property !== ACTION) {
    return description.properties.has(REFINEMENT) || description.properties.has(`${ODRL}source`);
  }
  return property === INHERIT_FROM || !isListing(description);
}

/** Finds none where a rule names another target, because leaving one out would then widen a rule. */
function findSelfTargets(
  offer: readonly GraphNode[],
  dataset: string | undefined,
  describe: (term: Term, owner: GraphNode) => readonly GraphNode[],
): GraphNode[] {
  if (dataset === undefined || offer.some((node) => node.properties.has(INHERIT_FROM))) return [];
  const under = (node: GraphNode, names: ReadonlySet<string>): GraphNode[] =>
    [...names]
      .flatMap((name) => node.properties.get(name) ?? [])
      .flatMap((term) =>
        term.type === 'node' && term.properties.size > 0 ? term : describe(term, node),
      );
  const hasTarget = (node: GraphNode): boolean => node.properties.has(TARGET);
  const targetsDataset = (node: GraphNode): boolean =>
    (node.properties.get(TARGET) ?? []).every(
      (term) =>
        idIn(term, node) === dataset &&
        (term.type === 'literal' || term.properties.size === 0) &&
        !describe(term, node).some((description) => matters(description, TARGET)),
    );

  const nodes = new Set([...offer, ...offer.flatMap((node) => under(node, RULES))]);
  if (![...nodes].every(targetsDataset)) return [];
  for (const node of nodes) for (const duty of under(node, DUTIES)) nodes.add(duty);
  return [...nodes].filter((node) => hasTarget(node) && targetsDataset(node));
}
