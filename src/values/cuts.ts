import { compareDecimals } from './decimal.js';
import type { Bound, Decimal, Interval } from './value.js';

/** The gap just before or just after a value. A point lies between its two cuts. */
export interface Cut {
  readonly at: Decimal;
  readonly after: boolean;
}

export function compareCuts(a: Cut, b: Cut): number {
  return compareDecimals(a.at, b.at) || Number(a.after) - Number(b.after);
}

export const cutBelow = (low: Bound): Cut => ({ at: low.at, after: !low.inclusive });
export const cutAbove = (high: Bound): Cut => ({ at: high.at, after: high.inclusive });

export function intervalBetween(low: Cut | undefined, high: Cut | undefined): Interval {
  const interval: { low?: Bound; high?: Bound } = {};
  if (low) interval.low = { at: low.at, inclusive: !low.after };
  if (high) interval.high = { at: high.at, inclusive: high.after };
  return interval;
}

/** A line divided by ascending cuts, with one item for each of the `cuts.length + 1` parts. */
export interface Partition<Item> {
  readonly cuts: readonly Cut[];
  readonly children: readonly Item[];
}

export function partitionOf(intervals: readonly Interval[]): Partition<boolean> {
  const cuts: Cut[] = [];
  const children = [intervals.length > 0 && intervals[0]?.low === undefined];
  for (const { low, high } of intervals) {
    if (low) {
      cuts.push(cutBelow(low));
      children.push(true);
    }
    if (high) {
      cuts.push(cutAbove(high));
      children.push(false);
    }
  }
  return { cuts, children };
}

/** Two partitions divided by the cuts of both: `left[i]` and `right[i]` cover the same values. */
export function alignPartitions<Item>(
  a: Partition<Item>,
  b: Partition<Item>,
): { cuts: Cut[]; left: Item[]; right: Item[] } {
  const cuts: Cut[] = [];
  const left: Item[] = [];
  const right: Item[] = [];
  for (let i = 0, j = 0; ;) {
    left.push(a.children[i] as Item);
    right.push(b.children[j] as Item);
    const x = a.cuts[i];
    const y = b.cuts[j];
    if (!x && !y) return { cuts, left, right };
    const order = x === y ? 0 : x && y ? compareCuts(x, y) : x ? -1 : 1;
    cuts.push((order <= 0 ? x : y) as Cut);
    if (order <= 0) i++;
    if (order >= 0) j++;
  }
}

/** Removes each cut that has the same item on both sides. */
export function mergeNeighbours<Item>(partition: Partition<Item>): Partition<Item> {
  const { cuts, children } = partition;
  if (cuts.every((_, i) => children[i] !== children[i + 1])) return partition;
  return {
    cuts: cuts.filter((_, i) => children[i] !== children[i + 1]),
    children: children.filter((child, i) => i === 0 || child !== children[i - 1]),
  };
}
