import { alignPartitions, intervalBetween, mergeNeighbours, partitionOf } from './cuts.js';
import { compareDecimals } from './decimal.js';
import { hasSubtree, holdersOf, holds, membership, setWith } from './subtrees.js';
import type { Decimal, Interval, NameSet, ValueSet } from './value.js';

/** All that any of the entries holds. */
export function namesOf(entries: Iterable<string>): NameSet {
  const names = [...new Set(entries)].sort();
  if (!hasSubtree(names)) return { type: 'names', except: false, names };
  const holders = holdersOf(names);
  return { type: 'names', except: false, names: names.filter((_, at) => holders[at]! < 0) };
}

export function rangeOf(interval: Interval): ValueSet {
  return { type: 'ranges', intervals: [interval] };
}

export function intersectSets(a: NameSet, b: NameSet): NameSet;
export function intersectSets(a: ValueSet, b: ValueSet): ValueSet;
export function intersectSets(a: ValueSet, b: ValueSet): ValueSet {
  return combine(a, b, (x, y) => x && y);
}

export function uniteSets(a: NameSet, b: NameSet): NameSet;
export function uniteSets(a: ValueSet, b: ValueSet): ValueSet;
export function uniteSets(a: ValueSet, b: ValueSet): ValueSet {
  return combine(a, b, (x, y) => x || y);
}

/** One or more sets combined by halves, so that ten thousand do not take ten thousand passes. */
export function foldSets(
  sets: readonly ValueSet[],
  combineTwo: (a: ValueSet, b: ValueSet) => ValueSet,
): ValueSet {
  if (sets.length === 1) return sets[0]!;
  const half = sets.length >> 1;
  const first = foldSets(sets.slice(0, half), combineTwo);
  return combineTwo(first, foldSets(sets.slice(half), combineTwo));
}

export function complementSet(set: NameSet): NameSet;
export function complementSet(set: ValueSet): ValueSet;
export function complementSet(set: ValueSet): ValueSet {
  return set.type === 'names' ? { ...set, except: !set.except } : combine(set, set, (x) => !x);
}

export function isEmptySet(set: ValueSet): boolean {
  return set.type === 'names' ? !set.except && set.names.length === 0 : set.intervals.length === 0;
}

export const isFullSet = (set: ValueSet): boolean => isEmptySet(complementSet(set));

/** `member` is a name or a decimal, as the set is of names or of ranges. */
export function setHas(set: ValueSet, member: string): boolean {
  if (set.type === 'names') {
    return set.names.reduce((inside, entry) => inside !== holds(entry, member), set.except);
  }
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
    const except = keep(a.except, b.except);
    if (hasSubtree(a.names) || hasSubtree(b.names)) {
      const all = [...new Set([...a.names, ...b.names])].sort();
      const ofB = membership(b, all);
      const kept = membership(a, all).map((inside, at) => keep(inside, ofB[at]!));
      return setWith(all, kept, except);
    }
    const [inA, inB] = [new Set(a.names), new Set(b.names)];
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
