import { hash } from 'node:crypto';
import type { Diagram, DiagramNode, Duty, SimpleRule } from './types.js';
import type { ValueSet } from '../values/value.js';

// All that is hashed here is stored. A change to any input needs a new prefix and a migration.
export const FORMAT_PREFIX = 'v1:';

/** SHA-256 of a JSON array, whose quoting keeps the parts apart whatever they hold. */
export function hashParts(...parts: readonly unknown[]): string {
  return hash('sha256', JSON.stringify(parts));
}

const nodeHashes = new WeakMap<DiagramNode, string>();
const longListHashes = new WeakMap<readonly string[], string>();
const LONG_LIST = 8;

/** Equal exactly when the two diagrams hold the same events. */
export function hashDiagram(diagram: Diagram): string {
  if (typeof diagram === 'boolean') return diagram ? '1' : '0';
  let known = nodeHashes.get(diagram);
  if (known === undefined) {
    const { key } = diagram.dimension;
    const children = hashRuns(diagram.children);
    known =
      diagram.type === 'names'
        ? hashParts(
            'names',
            key,
            hashNames(diagram.names),
            children,
            hashDiagram(diagram.otherwise),
          )
        : hashParts(
            'ranges',
            key,
            diagram.cuts.map((cut) => (cut.after ? '>' : '<') + cut.at),
            children,
          );
    nodeHashes.set(diagram, known);
  }
  return known;
}

/** Each run of one child as its hash and its length, since `use` alone is some fifty names. */
function hashRuns(children: readonly Diagram[]): (string | number)[] {
  const runs: (string | number)[] = [];
  for (let start = 0, end = 1; start < children.length; end++) {
    if (children[end] === children[start]) continue;
    runs.push(hashDiagram(children[start] as Diagram), end - start);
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

export function fingerprintOf(permitted: Diagram, obligations: readonly Duty[]): string {
  const hashes = obligations.map((obligation) => obligation.hash);
  return FORMAT_PREFIX + hashParts('meaning', hashDiagram(permitted), hashes);
}
