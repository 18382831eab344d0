import { Budget, unimplied, type Relation, type SimpleRule } from '../engine/index.js';
import { axesOf, type Axis } from './constants.js';
import {
  regularise,
  simpleRulesOf,
  withoutFlags,
  type PolicyUnderReading,
  type RegularPolicy,
} from './regularise.js';
import { splitIntervals } from './split-intervals.js';

/**
 * Theorem 5 and Corollary 3: once both sides are split by the constants of both, they overlap if and
 * only if they share a simple rule, and one contains the other if and only if it has all its rules.
 *
 * This lists every split rule, as the paper does. It is the yardstick for the engine's `relate`.
 */
export function splitAndMatch(
  left: PolicyUnderReading,
  right: PolicyUnderReading,
  budget = new Budget(),
): { relation: Relation; overlaps: boolean } {
  const [a, b] = [regularise(left, budget), regularise(right, budget)];
  const axes = axesOf([a.permissions, a.prohibitions, b.permissions, b.prohibitions], budget);
  const inLeft = permittedRules(left, a, axes, budget);
  const inRight = permittedRules(right, b, axes, budget);
  const shared = inLeft.size - minus(inLeft, inRight).size;

  const obligesNoMore = (outer: RegularPolicy, inner: RegularPolicy) =>
    unimplied(outer.obligations, inner.obligations, budget).length === 0;
  const contains = shared === inRight.size && obligesNoMore(a, b);
  const contained = shared === inLeft.size && obligesNoMore(b, a);
  const overlaps = shared > 0;
  if (contains) return { relation: contained ? 'EQUIVALENT' : 'CONTAINS', overlaps };
  if (contained) return { relation: 'CONTAINED_IN', overlaps };
  return { relation: overlaps ? 'OVERLAPS' : 'DISJOINT', overlaps };
}

/** Each split rule is named by the positions of its pieces. */
function permittedRules(
  { policy: { conflict }, reading }: PolicyUnderReading,
  regular: RegularPolicy,
  axes: readonly Axis[],
  budget: Budget,
): Set<string> {
  const positions = new Map(axes.flatMap(({ pieces }) => pieces.map((piece, at) => [piece, at])));
  const NS = (rules: readonly SimpleRule[]) => {
    const names = new Set<string>();
    for (const rule of rules) {
      for (const piece of splitIntervals(rule, axes)) {
        budget.spend();
        names.add(piece.map(({ values }) => positions.get(values)).join());
      }
    }
    return names;
  };

  const { permissions, prohibitions } = simpleRulesOf(regular, budget);
  const [P, F] = [NS(permissions), NS(prohibitions)];
  if (conflict === 'invalid') {
    const unflagged = NS(withoutFlags(permissions));
    if (minus(unflagged, NS(withoutFlags(prohibitions))).size < unflagged.size) return new Set();
  }
  if (reading.defaultEffect === 'PROHIBIT') return conflict === 'perm' ? P : minus(P, F);
  return minus(NS([[]]), conflict === 'prohibit' ? F : minus(F, P));
}

function minus(a: Set<string>, b: Set<string>): Set<string> {
  return b.size === 0 ? a : new Set([...a].filter((rule) => !b.has(rule)));
}
