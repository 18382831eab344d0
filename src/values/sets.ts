import { alignPartitions, intervalBetween, mergeNeighbours, partitionOf } from './cuts.js';
import { compareDecimals } from './decimal.js';
import type { Decimal, Interval, ValueSet } from './value.js';

export function namesOf(names: Iterable<string>): ValueSet {
  return { type: 'names', except: false, names: [...new Set(names)].sort() };
}

export function rangeOf(interval: Interval): ValueSet {
  return { type: 'ranges', intervals: [interval] };
}

export const intersectSets = (a: ValueSet, b: ValueSet): ValueSet =>
  combine(a, b, (x, y) => x && y);

export const uniteSets = (a: ValueSet, b: ValueSet): ValueSet => combine(a, b, (x, y) => x || y);

export function complementSet(set: ValueSet): ValueSet {
  return set.type === 'names' ? { ...set, except: !set.except } : combine(set, set, (x) => !x);
}

export function isEmptySet(set: ValueSet): boolean {
  return set.type === 'names' ? !set.except && set.names.length === 0 : set.intervals.length === 0;
}

export const isFullSet = (set: ValueSet): boolean => isEmptySet(complementSet(set));

/** `member` is a name or a decimal, as the set is of names or of ranges. */
export function setHas(set: ValueSet, member: string): boolean {
  if (set.type === 'names') return set.names.includes(member) !== set.except;
  return set.intervals.some((interval) => intervalHas(interval, member));
}

export function intervalHas({ low, high }: Interval, at: Decimal): boolean {
  return (
    (!low || compareDecimals(low.at, at) < Number(low.inclusive)) &&
    (!high || compareDecimals(at, high.at) < Number(high.inclusive))
  );
}

function combine(
  a: ValueSet,
  b: ValueSet,
  keep: (inA: boolean, inB: boolean) => boolean,
): ValueSet {
  if (a.type === 'names' && b.type === 'names') {
    const [inA, inB] = [new Set(a.names), new Set(b.names)];
    const except = keep(a.except, b.except);
    const names = [...new Set([...a.names, ...b.names])].filter(
      (name) => keep(inA.has(name) !== a.except, inB.has(name) !== b.except) !== except,
    );
    return { type: 'names', except, names: names.sort() };
  }
  if (a.type === 'ranges' && b.type === 'ranges') {
    const both = alignPartitions(partitionOf(a.intervals), partitionOf(b.intervals));
    const { cuts, children } = mergeNeighbours({
      cuts: both.cuts,
      children: both.left.map((inA, i) => keep(inA, both.right[i] as boolean)),
    });
    const intervals: Interval[] = [];
    children.forEach((kept, i) => kept && intervals.push(intervalBetween(cuts[i - 1], cuts[i])));
    return { type: 'ranges', intervals };
  }
  throw new TypeError('Names and ranges never share a dimension.');
}
