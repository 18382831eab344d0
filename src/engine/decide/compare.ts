import { Budget } from '../budget.js';
import { isCanonical } from '../diagram/hash.js';
import { isDiagram, isWithin, meet, pairSearch } from '../formula/events.js';
import { unimplied } from '../meaning/obligations.js';
import type { Relation, Sense } from '../types.js';

const isSame = (a: Sense, b: Sense): boolean =>
  a.fingerprint !== undefined && a.fingerprint === b.fingerprint;

/** Unequal fingerprints prove a difference only when both are canonical. */
const isDifferent = (a: Sense, b: Sense): boolean =>
  isCanonical(a) && isCanonical(b) && a.fingerprint !== b.fingerprint;

const obligesNoMore = (outer: Sense, inner: Sense, budget: Budget): boolean =>
  unimplied(outer.obligations, inner.obligations, budget).length === 0;

/** True if and only if `outer` permits all that `inner` does and obliges nothing more. */
export function contains(outer: Sense, inner: Sense, budget = new Budget()): boolean {
  if (isSame(outer, inner)) return true;
  return isWithin(inner.permitted, outer.permitted, budget) && obligesNoMore(outer, inner, budget);
}

/** True if and only if each contains the other. */
export function equivalent(a: Sense, b: Sense, budget = new Budget()): boolean {
  return !isDifferent(a, b) && contains(a, b, budget) && contains(b, a, budget);
}

/** True if and only if some event is permitted by both. */
export function overlaps(a: Sense, b: Sense, budget = new Budget()): boolean {
  return meet(a.permitted, b.permitted, budget);
}

/** Reads as: `left` relation `right`. */
export function relate(
  left: Sense,
  right: Sense,
  budget = new Budget(),
): { relation: Relation; overlaps: boolean } {
  const [a, b] = [left.permitted, right.permitted];
  if (isSame(left, right)) return { relation: 'EQUIVALENT', overlaps: a !== false };
  const exists =
    isDiagram(a) && isDiagram(b)
      ? (inA: boolean, inB: boolean) =>
          inA && inB ? meet(a, b, budget) : !isWithin(inA ? a : b, inA ? b : a, budget)
      : pairSearch(a, b, budget);

  const around = !exists(false, true) && obligesNoMore(left, right, budget);
  const within =
    !(around && isDifferent(left, right)) &&
    !exists(true, false) &&
    obligesNoMore(right, left, budget);
  const inner = around ? b : within ? a : undefined;
  const shared = inner !== undefined && isDiagram(inner) ? inner !== false : exists(true, true);
  if (around) return { relation: within ? 'EQUIVALENT' : 'CONTAINS', overlaps: shared };
  return { relation: within ? 'CONTAINED_IN' : shared ? 'OVERLAPS' : 'DISJOINT', overlaps: shared };
}
