import { sha256, type ValueSet } from '../../values/index.js';
import type {
  Algebra,
  Diagram,
  DiagramNode,
  Duty,
  EventNode,
  Sense,
  SimpleRule,
} from '../types.js';

// All that is hashed here is stored. A change to any input needs a new prefix and a migration.
export const FORMAT_PREFIX = 'v1:';

/** SHA-256 of a JSON array, whose quoting keeps the parts apart whatever they hold. */
export function hashParts(...parts: readonly unknown[]): string {
  return sha256(JSON.stringify(parts));
}

export interface NodeHashes {
  get(node: DiagramNode): string | undefined;
  set(node: DiagramNode, hash: string): unknown;
}

const sharedHashes: NodeHashes = new WeakMap<DiagramNode, string>();
const longListHashes = new WeakMap<readonly string[], string>();
const LONG_LIST = 8;

/** Equal exactly when the two diagrams hold the same events. */
export function hashDiagram(diagram: Diagram, known = sharedHashes): string {
  if (typeof diagram === 'boolean') return diagram ? '1' : '0';
  let found = known.get(diagram);
  if (found === undefined) known.set(diagram, (found = sha256(textOf(diagram, known))));
  return found;
}

/** A JSON array, as for `hashParts`. Hashes and decimals need no escapes, so they are just put in. */
function textOf(node: DiagramNode, known: NodeHashes): string {
  const key = JSON.stringify(node.dimension.key);
  const children = runsOf(node.children, known);
  if (node.type === 'names') {
    const names = JSON.stringify(hashNames(node.names));
    return `["names",${key},${names},[${children}],"${hashDiagram(node.otherwise, known)}"]`;
  }
  let cuts = '';
  for (const { at, after } of node.cuts) cuts += `${cuts && ','}"${after ? '>' : '<'}${at}"`;
  return `["ranges",${key},[${cuts}],[${children}]]`;
}

/** Each run of one child as its hash and its length, since `use` alone is some fifty names. */
function runsOf(children: readonly Diagram[], known: NodeHashes): string {
  let runs = '';
  for (let start = 0, end = 1; start < children.length; end++) {
    if (children[end] === children[start]) continue;
    runs += `${runs && ','}"${hashDiagram(children[start] as Diagram, known)}",${end - start}`;
    start = end;
  }
  return runs;
}

function hashNames(names: readonly string[]): readonly string[] | string {
  if (names.length <= LONG_LIST) return names;
  let known = longListHashes.get(names);
  if (known === undefined) longListHashes.set(names, (known = hashParts(names)));
  return known;
}

export function hashRule(rule: SimpleRule): string {
  return hashParts(
    'rule',
    rule.map(({ dimension, values }) => [dimension.key, setParts(values)]),
  );
}

function setParts(set: ValueSet): unknown {
  if (set.type === 'names') return [set.except, hashNames(set.names)];
  return set.intervals.map(({ low, high }) => [low?.at, low?.inclusive, high?.at, high?.inclusive]);
}

/** How one form of events is hashed. */
export type Hasher<Node extends EventNode> = Pick<Algebra<Node>, 'prefix' | 'hash'>;

export function fingerprintOf(
  permitted: Diagram,
  obligations: readonly Duty[],
  hasher: Hasher<DiagramNode> = { prefix: FORMAT_PREFIX, hash: hashDiagram },
): string {
  return hashMeaning(permitted, obligations, hasher);
}

export function hashMeaning<Node extends EventNode>(
  permitted: Node | boolean,
  obligations: readonly Duty[],
  hasher: Hasher<Node>,
): string {
  const hashes = obligations.map((obligation) => obligation.hash);
  return hasher.prefix + hashParts('meaning', hasher.hash(permitted), hashes);
}

/** True if and only if the fingerprint is that of a diagram, and so is shared by all equivalents. */
export const isCanonical = ({ fingerprint }: Pick<Sense, 'fingerprint'>): boolean =>
  fingerprint?.startsWith(FORMAT_PREFIX) ?? false;
