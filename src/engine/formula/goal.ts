import { complement, intersect, isEvery, NO_CELLS, unite, type Runs } from './runs.js';

/** What the search has to make true. Negations have been pushed into the tests. */
export class Goal {
  /** The last pass of the search that visited this goal, and what that pass made of it. */
  pass = 0;
  reduced: Goal = this;
  owner = 0;

  constructor(
    readonly type: 'test' | 'all' | 'any',
    readonly parts: readonly Goal[],
    /** Of a test: the number of its dimension, and the cells that pass it. */
    readonly axis = -1,
    readonly runs: Runs = NO_CELLS,
  ) {}
}

const NO_PARTS: readonly Goal[] = [];

export const ALWAYS = new Goal('all', NO_PARTS);
export const NEVER = new Goal('any', NO_PARTS);

/** The events whose value on each axis is among its cells. An axis that is left out is free. */
export type Box = ReadonlyMap<number, Runs>;

export function testOf(axis: number, runs: Runs): Goal {
  if (runs.length === 0) return NEVER;
  return isEvery(runs) ? ALWAYS : new Goal('test', NO_PARTS, axis, runs);
}

/** Up to this many tests are merged, by a scan whose time grows with their square. */
const FEW_TESTS = 32;

/** Flattens the parts, and makes one test of those on one axis, such as the two ends of a range. */
export function joined(type: 'all' | 'any', given: readonly Goal[]): Goal {
  if (given.length > 1 && isPlain(type, given)) return new Goal(type, given);
  const decisive = type === 'all' ? NEVER : ALWAYS;
  const parts: Goal[] = [];
  for (const each of given) {
    if (each === decisive) return decisive;
    if (each.type === type) {
      for (const part of each.parts) if (!add(type, part, parts)) return decisive;
    } else if (!add(type, each, parts)) return decisive;
  }
  if (parts.length === 0) return type === 'all' ? ALWAYS : NEVER;
  return parts.length === 1 ? parts[0]! : new Goal(type, parts);
}

/** True if there is nothing to flatten, decide or merge. */
function isPlain(type: 'all' | 'any', parts: readonly Goal[]): boolean {
  for (let at = 0; at < parts.length; at++) {
    const part = parts[at]!;
    if (part.type === 'test') {
      if (earlierTest(parts, at, part.axis) >= 0) return false;
    } else if (part.type === type || part.parts.length === 0) return false;
  }
  return true;
}

function earlierTest(parts: readonly Goal[], before: number, axis: number): number {
  let at = Math.min(before, FEW_TESTS) - 1;
  while (at >= 0 && parts[at]!.axis !== axis) at--;
  return at;
}

/** False if the part decides the whole. */
function add(type: 'all' | 'any', part: Goal, parts: Goal[]): boolean {
  const at = part.type === 'test' ? earlierTest(parts, parts.length, part.axis) : -1;
  if (at < 0) return parts.push(part) > 0;
  parts[at] = testOf(part.axis, (type === 'all' ? intersect : unite)(parts[at]!.runs, part.runs));
  return parts[at].type === 'test';
}

/** The events that are not in the box. */
export function outside(box: Box): Goal {
  return joined(
    'any',
    [...box].map(([axis, runs]) => testOf(axis, complement(runs))),
  );
}
