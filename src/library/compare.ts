import {
  allowanceOf,
  haveSameTerms,
  prefersRules,
  QUESTIONS,
  type Operand,
  type Pair,
} from '../core/index.js';
import type { Difference, Relation } from '../engine/index.js';
import type { Event, Problem } from '../model/index.js';
import { once } from '../values/index.js';
import { present, type NormalPolicy } from './normalise.js';
import { contentOf, refuseOptions, type Content, type Policy } from './read.js';
import { checkSameVocabulary } from './vocabularies.js';

/** An example event, which `evaluate` accepts as it is. */
export interface Witness extends Event {
  readonly text: string;
}

export interface Comparison {
  /** Read as: left RELATION right. */
  readonly relation: Relation;
  /** Some event is permitted by both. */
  readonly overlaps: boolean;
  /** This, `exact` and `notes` need both normal forms, which are made when one is first read. */
  readonly sameTerms: boolean;
  /** False when clauses differ, or what was taken as independent may be linked in reality. */
  readonly exact: boolean;
  /** Why `exact` is false, which obligations differ, and the warnings of both sides. */
  readonly notes: readonly Problem[];
  /** One short line each. Empty exactly when both have the same meaning, terms and assigners. */
  readonly differences: readonly Difference[];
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
export function compare(left: Policy, right: Policy): Comparison;
export function compare(left: Policy, right: Policy, extra?: unknown): Comparison {
  refuseOptions(extra);
  const [leftContent, rightContent] = [contentOf(left), contentOf(right)];
  checkSameVocabulary(leftContent, rightContent);
  const sides = once(() => [leftContent.normal(), rightContent.normal()] as const);
  const [a, b] = operandsOf(leftContent, rightContent);
  const allowance = () => allowanceOf(leftContent);

  const { relation, overlaps } = QUESTIONS.relate([a, b], allowance());
  const explained = once(() => QUESTIONS.explain({ sides: sides(), relation }, allowance()));
  const differences = once(() =>
    QUESTIONS.differences([sideOf(leftContent), sideOf(rightContent)], allowance()),
  );
  const shared = once(() => QUESTIONS.findShared([a, b], allowance()));
  const onlyLeft = once(() => QUESTIONS.findOutside([a, b], allowance()));
  const onlyRight = once(() => QUESTIONS.findOutside([b, a], allowance()));

  return {
    relation,
    overlaps,
    get sameTerms() {
      return haveSameTerms(sides());
    },
    get exact() {
      return explained().exact;
    },
    get notes() {
      return explained().notes;
    },
    get differences() {
      return differences();
    },
    get permittedByBoth() {
      return shared();
    },
    get onlyLeft() {
      return onlyLeft();
    },
    get onlyRight() {
      return onlyRight();
    },
    intersection: () => present(QUESTIONS.intersection(sides(), allowance()), leftContent),
    leftMinusRight: () => present(QUESTIONS.difference(sides(), allowance()), leftContent),
    rightMinusLeft: () =>
      present(QUESTIONS.difference([sides()[1], sides()[0]], allowance()), rightContent),
  };
}

function sideOf({ policy, reading, normal }: Content) {
  return { policy, reading, normal: normal(), assigners: policy.assigners };
}

/** Normal forms where both are at hand. None is made for the relation's sake. */
function operandsOf(left: Content, right: Content): Pair<Operand> {
  const [a, b] = [left.known()?.meaning, right.known()?.meaning];
  if (!a || !b) return [left, right];
  const [leftRules, rightRules] = prefersRules([a, b]);
  return [leftRules ? left : a, rightRules ? right : b];
}
