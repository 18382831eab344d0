import { ODRL, type Problem } from '../../model/index.js';
import { append, once } from '../../values/index.js';
import { IDS } from '../contexts/prefixes.js';
import { isFromDataspace } from '../dialect/dataspace.js';
import type { Graph, GraphNode, Term } from '../graph/graph.js';
import {
  describeOwn,
  Descriptions,
  has,
  idOf,
  isBlank,
  merge,
  type Description,
} from './description.js';
import { isDescriptive, isGeneral } from './descriptive.js';
import { ATOM_KEYS, DUTY_KEYS, KEYS, RULE_KEYS, SUBJECT_KEYS } from './keys.js';
import { DocumentLinks, LINK_KEYS } from './links.js';
import { localName, quote } from './messages.js';
import { tidy } from './names.js';

const classes = (words: string) => new Set(words.split(' ').flatMap((word) => [word, ODRL + word]));
const POLICY_CLASSES = new Set([
  ...classes('Policy Set Offer Agreement Privacy Request Ticket Assertion'),
  ...['Offer', 'Agreement', 'Request'].map((word) => `${IDS}Contract${word}`),
]);
const RULE_CLASSES = classes('Permission Prohibition Duty');
const POLICY_KEYS = [...RULE_KEYS, 'inheritFrom'];
const RULE_HOLDERS: readonly string[] = [...RULE_KEYS, ...DUTY_KEYS];

export interface FoundPolicy {
  readonly node: GraphNode;
  readonly description: Description;
  readonly uid: string | undefined;
  /** Its uid and its id, by either of which it can be picked or inherited from. */
  readonly names: readonly string[];
}

/** The policies of a document, in document order. */
export interface PolicyIndex {
  readonly graph: Graph;
  readonly descriptions: Descriptions;
  readonly policies: readonly FoundPolicy[];
  readonly byName: ReadonlyMap<string, readonly FoundPolicy[]>;
  /** Assets and parties that point at a policy by `assigneeOf` or `assignerOf`, by its id. */
  readonly inverse: ReadonlyMap<string, readonly (readonly [string, GraphNode])[]>;
  /** The nodes and ids that an asset points at by `hasPolicy`. */
  readonly attached: ReadonlySet<Term | string>;
  readonly links: DocumentLinks;
  readonly isFromDataspace: () => boolean;
  /** A top-level node that holds rules, but is itself named as one. */
  readonly circular: GraphNode | undefined;
  readonly warnings: readonly Problem[];
}

export function isPolicy({ types, properties }: Description): boolean {
  if (types.some((type) => POLICY_CLASSES.has(type))) return true;
  return (
    POLICY_KEYS.some((key) => properties.has(key)) && !types.some((type) => RULE_CLASSES.has(type))
  );
}

const uidsOf = ({ properties, prefixes }: Description) =>
  properties.get('uid')?.map((term) => idOf(term, prefixes)) ?? [];

const indexes = new WeakMap<Graph, PolicyIndex>();

/** For a graph that is read many times. A weak map keeps a small graph alive for too long. */
export function sharedIndexOf(graph: Graph): PolicyIndex {
  const index = indexes.get(graph) ?? indexPolicies(graph);
  indexes.set(graph, index);
  return index;
}

export function indexPolicies(graph: Graph): PolicyIndex {
  const descriptions = new Descriptions(graph);
  const { candidates, rules, usedAsRule, inverse, attached, linking } = survey(graph);
  const describedInFull = new Set(
    candidates.filter(({ own }) => own.properties.size > 0).map(({ own }) => own.id),
  );
  const mentioned = new Set<string>();
  const policies = candidates
    .filter(({ own: { id, types, properties } }) => {
      if (id === undefined) return true;
      if (usedAsRule.has(id) && !types.some((type) => POLICY_CLASSES.has(type))) return false;
      if (properties.size > 0) return true;
      // Only an id and a type: a mention of a policy, or an empty one if there is no other.
      return !describedInFull.has(id) && !mentioned.has(id) && Boolean(mentioned.add(id));
    })
    .map(({ node }) => describePolicy(descriptions, node));

  const byName = new Map<string, FoundPolicy[]>();
  for (const policy of policies) for (const name of policy.names) append(byName, name, policy);
  const warnings = rules
    .filter((rule) => ![rule.id, ...uidsOf(rule)].some((name) => name && usedAsRule.has(name)))
    .slice(0, 20)
    .map(({ id, path }) => ({
      code: 'UNATTACHED_RULE',
      message: `No policy names ${isBlank(id) ? 'one of the rules' : `the rule ${quote(id ?? '')}`}, so it has no effect.`,
      ...(path ? { path } : {}),
    }));
  const circular = graph.roots.find(
    (node) =>
      policies.length === 0 &&
      usedAsRule.has(node.id ?? '') &&
      has(describeOwn(node), ...RULE_KEYS),
  );
  const links = new DocumentLinks(linking);
  return {
    graph,
    descriptions,
    policies,
    byName,
    inverse,
    attached,
    links,
    isFromDataspace: once(() => isFromDataspace(graph)),
    circular,
    warnings,
  };
}

/** Visits every node once, without recursion. Wrappers of any kind are simply walked through. */
function survey(graph: Graph) {
  const candidates = new Map<GraphNode, { node: GraphNode; own: Description }>();
  const rules: Description[] = [];
  const linking: Description[] = [];
  const usedAsRule = new Set<string>();
  const attached = new Set<Term | string>();
  const inverse = new Map<string, (readonly [string, GraphNode])[]>();
  const pending = graph.roots.map((node) => ({ node, under: '', inPolicy: false })).reverse();

  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, under, inPolicy } = next;
    const own = describeOwn(node);
    const found = (!inPolicy || under === 'inheritFrom') && standsAsPolicy(own, under);
    if (own.properties.size === 1 && RULE_HOLDERS.includes(under)) {
      for (const uid of uidsOf(own)) if (uid) usedAsRule.add(uid);
    }
    // `@reverse` and `@graph` give two ways to one node.
    if (found) candidates.set(node, { node, own });
    else if (under === '' && own.types.some((type) => RULE_CLASSES.has(type))) rules.push(own);
    if (has(own, ...LINK_KEYS)) linking.push(own);

    for (const [key, terms] of [...own.properties].reverse()) {
      if (ATOM_KEYS.includes(key) && terms.every(isLeaf)) continue;
      const holdsRules =
        RULE_HOLDERS.includes(key) || (key.endsWith('Duty') && /(pre|post)Duty$/.test(key));
      for (const term of terms.toReversed()) {
        const id = holdsRules || key.endsWith('Of') ? idOf(term, own.prefixes) : undefined;
        if (key === 'hasPolicy') attached.add(idOf(term, own.prefixes) ?? term);
        if (id !== undefined && holdsRules) usedAsRule.add(id);
        if (id !== undefined && (key === 'assigneeOf' || key === 'assignerOf')) {
          append(inverse, id, [key.slice(0, -2), node]);
        }
        if (term.type === 'node' && !isLeaf(term)) {
          pending.push({ node: term, under: key, inPolicy: inPolicy || found });
        }
      }
    }
  }
  return { candidates: [...candidates.values()], rules, usedAsRule, inverse, attached, linking };
}

const isLeaf = (term: Term): boolean =>
  term.type === 'literal' || term.properties.size + term.types.length === 0;

function standsAsPolicy(own: Description, under: string): boolean {
  const hasRules = POLICY_KEYS.some((key) => own.properties.has(key));
  // An envelope may be typed Offer or Agreement and keep the real policy under a key of its own.
  const isEnvelope =
    !hasRules &&
    [...own.properties].some(
      ([key, terms]) =>
        (key === 'hasPolicy' ||
          !(KEYS.includes(key) || isGeneral(key) || isDescriptive(key, terms))) &&
        terms.some((term) => term.type === 'node' && isPolicy(describeOwn(term))),
    );
  if (isEnvelope) return false;
  if (isPolicy(own)) return true;
  return (
    /^(has)?policy$/i.test(localName(under)) &&
    has(own, 'duty', 'constraint', 'action', ...SUBJECT_KEYS)
  );
}

/** Policies stand each on their own even where ids repeat; only untyped additions are merged in. */
export function describePolicy(descriptions: Descriptions, node: GraphNode): FoundPolicy {
  const own = describeOwn(node);
  const additions = (node.id === undefined ? [] : descriptions.untypedAtTop(node.id))
    .filter((other) => other !== node)
    .map(describeOwn);
  const description = merge(own, additions);
  const names = [...new Set([...uidsOf(description), node.id])]
    .filter((name): name is string => !isBlank(name))
    .map(tidy);
  return { node, description, uid: names[0], names };
}
