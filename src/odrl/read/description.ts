import { ODRL } from '../../model/index.js';
import { append } from '../../values/index.js';
import { expandPrefix, IDS } from '../contexts/prefixes.js';
import type { Graph, GraphNode, Term } from '../graph/graph.js';
import { LOGICAL_KEYS, resolveKey, RULE_KEYS } from './keys.js';
import { tidy } from './names.js';

/** All that a document says about one node. */
export interface Description {
  readonly id: string | undefined;
  readonly types: readonly string[];
  /** By short name (see `KEYS`), or by full name where the reader does not know the key. */
  readonly properties: ReadonlyMap<string, readonly Term[]>;
  readonly prefixes: ReadonlyMap<string, string>;
  /** Keys that took a repair: as written, and as read. */
  readonly respelt: readonly (readonly [string, string])[];
  readonly path: string | undefined;
}

export const isBlank = (id: string | undefined): boolean => id === undefined || id.startsWith('_:');

export const isAbsolute = (id = ''): boolean => /^[a-z][a-z\d+.-]*:/i.test(id);

/** True when one of the keys has a value; `[]` says nothing. */
export function has(description: Description, ...keys: readonly string[]): boolean {
  return keys.some((key) => (description.properties.get(key)?.length ?? 0) > 0);
}

/** The id that a reference or a text spells. */
export function idOf(term: Term, prefixes: ReadonlyMap<string, string>): string | undefined {
  return term.type === 'node' ? term.id : expandPrefix(tidy(term.text), term.prefixes ?? prefixes);
}

/** What is written at the node itself. */
export function describeOwn(node: GraphNode): Description {
  const properties = new Map<string, readonly Term[]>();
  const respelt: [string, string][] = [];
  for (const [written, terms] of node.properties) {
    const { key, repaired } = resolveKey(written);
    const kept = repaired ? terms.filter((term) => !isUnset(written, term)) : terms;
    if (repaired && kept.length > 0) respelt.push([written, key]);
    properties.set(key, properties.get(key)?.concat(kept) ?? kept);
  }
  if (respelt.some(([written]) => /logicalconstraint$/i.test(written))) joinByWord(properties);
  const { id, types, prefixes, path } = node;
  return { id, types, properties, prefixes, respelt, path };
}

/** IDS connectors write `{"@id": ""}` for a party that is not yet known. */
const isUnset = (key: string, term: Term): boolean =>
  key.startsWith(IDS) && term.type === 'node' && term.id === '' && term.properties.size === 0;

/** `"logicalConstraint": "or"` says how the constraints beside it are joined. */
function joinByWord(properties: Map<string, readonly Term[]>): void {
  const terms = properties.get('constraint') ?? [];
  const wordOf = (term: Term) =>
    term.type === 'literal' ? term.text.replace(/^odrl:/, '').replace(ODRL, '') : undefined;
  const keyOf = (term: Term) =>
    LOGICAL_KEYS.find((key) => key.toLowerCase() === wordOf(term)?.toLowerCase());
  const [word, ...others] = terms.filter(keyOf);
  if (!word || others.length > 0) return;
  const operands = new Map([[keyOf(word)!, terms.filter((term) => term !== word)]]);
  properties.set('constraint', [
    { type: 'node', types: [], properties: operands, prefixes: new Map() },
  ]);
}

/** Joins descriptions of one node. A property that is repeated word for word counts once. */
export function merge(first: Description, others: readonly Description[]): Description {
  if (others.length === 0) return first;
  const all = [first, ...others];
  const versions = new Map<string, (readonly Term[])[]>();
  for (const [key, terms] of all.flatMap(({ properties }) => [...properties])) {
    append(versions, key, terms);
  }
  const join = (lists: (readonly Term[])[]): readonly Term[] =>
    lists.length === 1
      ? (lists[0] ?? [])
      : [...new Map(lists.map((terms) => [wording(terms), terms])).values()].flat();
  return {
    ...first,
    types: [...new Set(all.flatMap(({ types }) => types))],
    properties: new Map([...versions].map(([key, lists]) => [key, join(lists)])),
    respelt: all.flatMap(({ respelt }) => respelt),
  };
}

function wording(terms: readonly Term[]): string {
  const plain = (term: Term): unknown =>
    term.type === 'literal'
      ? term
      : [
          term.id,
          term.types,
          [...term.properties].map(([key, values]) => [key, values.map(plain)]),
        ];
  return JSON.stringify(terms.map(plain));
}

/**
 * Looks nodes up. A reference means every description of its id. An object written in place means
 * itself and the top-level descriptions of its id, but not other objects written in place: people
 * copy rules with their ids and then edit them.
 */
export class Descriptions {
  private readonly roots: ReadonlySet<GraphNode>;
  private readonly merged = new Map<string, Description | undefined>();
  private readonly atTop = new Map<string, readonly GraphNode[]>();
  private readonly untyped = new Map<string, readonly GraphNode[]>();
  private uids: Map<string | undefined, GraphNode[]> | undefined;

  constructor(private readonly graph: Graph) {
    this.roots = new Set(graph.roots);
  }

  byId(id: string): Description | undefined {
    if (!this.graph.descriptions.has(id)) return undefined;
    if (!this.merged.has(id)) {
      const [first, ...others] = (this.graph.descriptions.get(id) ?? []).map(describeOwn);
      this.merged.set(id, first && merge(first, others));
    }
    return this.merged.get(id);
  }

  of(node: GraphNode): Description {
    if (node.id === undefined) return describeOwn(node);
    if (node.properties.size === 0) return this.byId(node.id) ?? describeOwn(node);
    const others = this.topLevel(node.id).filter((other) => other !== node);
    return merge(describeOwn(node), others.map(describeOwn));
  }

  /** What the document says of an id at its top level, and not where it uses it. */
  standing(id: string): Description | undefined {
    const [first, ...others] = this.topLevel(id).map(describeOwn);
    return first && merge(first, others);
  }

  /** The nodes that give this as their `odrl:uid`, and say more. */
  byUid(uid: string): readonly GraphNode[] {
    if (!this.uids) {
      this.uids = new Map();
      const nodes = new Set(this.graph.roots);
      for (const node of nodes) {
        for (const [key, terms] of node.properties) {
          const isUid = node.properties.size > 1 && resolveKey(key).key === 'uid';
          for (const term of terms) {
            if (isUid) append(this.uids, idOf(term, node.prefixes), node);
            else if (term.type === 'node' && term.properties.size > 0) nodes.add(term);
          }
        }
      }
    }
    return this.uids.get(uid) ?? [];
  }

  /** Top-level objects that only add to an id: they have no type, rules or policies of their own. */
  untypedAtTop(id: string): readonly GraphNode[] {
    const nodes =
      this.untyped.get(id) ??
      this.topLevel(id).filter((node) => {
        const { types, properties } = describeOwn(node);
        const holds = [...RULE_KEYS, 'inheritFrom', 'hasPolicy', 'policy'];
        return types.length === 0 && !holds.some((key) => properties.has(key));
      });
    this.untyped.set(id, nodes);
    return nodes;
  }

  private topLevel(id: string): readonly GraphNode[] {
    let nodes = this.atTop.get(id);
    if (nodes === undefined) {
      nodes = (this.graph.descriptions.get(id) ?? []).filter((node) => this.roots.has(node));
      this.atTop.set(id, nodes);
    }
    return nodes;
  }
}
