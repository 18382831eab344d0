import { difference, intersection } from '../engine/meaning/algebra.js';
import { Budget } from '../engine/budget.js';
import { relate } from '../engine/decide/compare.js';
import { explain } from '../engine/decide/exactness.js';
import type { Relation } from '../engine/types.js';
import { findOutside, findShared } from '../engine/decide/witness.js';
import type { Event } from '../model/event.js';
import type { Problem } from '../model/problem.js';
import { present, type NormalPolicy } from './normalise.js';
import { once } from '../values/once.js';
import { contentOf, type Policy } from './read.js';

/** An example event, which `evaluate` accepts as it is. */
export interface Witness extends Event {
  readonly text: string;
}

export interface Comparison {
  /** Read as: left RELATION right. */
  readonly relation: Relation;
  /** Some event is permitted by both. */
  readonly overlaps: boolean;
  readonly sameTerms: boolean;
  /** False when conditions that were taken as independent may be linked in reality. */
  readonly exact: boolean;
  /** Why `exact` is false, which obligations differ, and the warnings of both sides. */
  readonly notes: readonly Problem[];
  /** Each witness is found when first read, and is null exactly when there is no such event. */
  readonly permittedByBoth: Witness | null;
  readonly onlyLeft: Witness | null;
  readonly onlyRight: Witness | null;
  /** What both permit, under the obligations of both. */
  intersection(): NormalPolicy;
  leftMinusRight(): NormalPolicy;
  rightMinusLeft(): NormalPolicy;
}

/** Compares what two policies mean. The limits are those of `left`. */
export function compare(left: Policy, right: Policy): Comparison {
  const [leftContent, rightContent] = [contentOf(left), contentOf(right)];
  const [leftNormal, rightNormal] = [leftContent.normal(), rightContent.normal()];
  const [a, b] = [leftNormal.meaning, rightNormal.meaning];
  const budget = () => new Budget(leftContent.limits.engineWork);

  const { relation, overlaps } = relate(a, b, budget());
  const { exact, notes } = explain(a, b, relation, budget());
  const shared = once(() => findShared(a.permitted, b.permitted, budget()) ?? null);
  const onlyLeft = once(() => findOutside(a.permitted, b.permitted, budget()) ?? null);
  const onlyRight = once(() => findOutside(b.permitted, a.permitted, budget()) ?? null);

  return {
    relation,
    overlaps,
    sameTerms: leftNormal.termsFingerprint === rightNormal.termsFingerprint,
    exact,
    notes: [...notes, ...from('Left', leftNormal.warnings), ...from('Right', rightNormal.warnings)],
    get permittedByBoth() {
      return shared();
    },
    get onlyLeft() {
      return onlyLeft();
    },
    get onlyRight() {
      return onlyRight();
    },
    intersection: () => present(intersection(a, b, budget()), leftContent),
    leftMinusRight: () => present(difference(a, b, budget()), leftContent),
    rightMinusLeft: () => present(difference(b, a, budget()), rightContent),
  };
}

function from(side: string, warnings: readonly Problem[]): Problem[] {
  return warnings.map((warning) => ({ ...warning, message: `${side}: ${warning.message}` }));
}
