import { Budget } from '../budget.js';
import { isWithin, meet } from '../diagram/walk.js';
import { unimplied } from '../meaning/obligations.js';
import type { Meaning, Relation } from '../types.js';

/** True if and only if `outer` permits all that `inner` does and obliges nothing more. */
export function contains(outer: Meaning, inner: Meaning, budget = new Budget()): boolean {
  if (outer.fingerprint === inner.fingerprint) return true;
  return (
    isWithin(inner.permitted, outer.permitted, budget) &&
    unimplied(outer.obligations, inner.obligations, budget).length === 0
  );
}

/** True if and only if some event is permitted by both. */
export function overlaps(a: Meaning, b: Meaning, budget = new Budget()): boolean {
  return meet(a.permitted, b.permitted, budget);
}

/** Reads as: `left` relation `right`. */
export function relate(
  left: Meaning,
  right: Meaning,
  budget = new Budget(),
): { relation: Relation; overlaps: boolean } {
  if (left.fingerprint === right.fingerprint) {
    return { relation: 'EQUIVALENT', overlaps: left.permitted !== false };
  }
  if (contains(left, right, budget)) {
    return { relation: 'CONTAINS', overlaps: right.permitted !== false };
  }
  if (contains(right, left, budget)) {
    return { relation: 'CONTAINED_IN', overlaps: left.permitted !== false };
  }
  const shared = overlaps(left, right, budget);
  return { relation: shared ? 'OVERLAPS' : 'DISJOINT', overlaps: shared };
}
