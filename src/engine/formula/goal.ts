import { complement, intersect, isEvery, unite, type Runs } from './runs.js';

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

const NO_CELLS: Runs = [];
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
  const decisive = type === 'all' ? NEVER : ALWAYS;
  const tests: Goal[] = [];
  const others: Goal[] = [];
  for (const each of given) {
    if (each === decisive) return decisive;
    if (each.type === type) {
      for (const part of each.parts) if (!add(type, part, tests, others)) return decisive;
    } else if (!add(type, each, tests, others)) return decisive;
  }
  const parts = others.length === 0 ? tests : tests.length === 0 ? others : tests.concat(others);
  if (parts.length === 0) return type === 'all' ? ALWAYS : NEVER;
  return parts.length === 1 ? parts[0]! : new Goal(type, parts);
}

/** False if the part decides the whole. */
function add(type: 'all' | 'any', part: Goal, tests: Goal[], others: Goal[]): boolean {
  if (part.type !== 'test') return others.push(part) > 0;
  for (let at = Math.min(tests.length, FEW_TESTS) - 1; at >= 0; at--) {
    const { axis, runs } = tests[at]!;
    if (axis !== part.axis) continue;
    tests[at] = testOf(axis, (type === 'all' ? intersect : unite)(runs, part.runs));
    return tests[at]!.type === 'test';
  }
  return tests.push(part) > 0;
}

/** The events that are not in the box. */
export function outside(box: Box): Goal {
  return joined(
    'any',
    [...box].map(([axis, runs]) => testOf(axis, complement(runs))),
  );
}
