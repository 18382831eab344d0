import {
  allDuties,
  Builder,
  flaggedProhibitions,
  isAlso,
  isSet,
  RuleEvents,
  strongestObligations,
  withImpliedPermission,
  type Budget,
  type Duty,
  type SimpleRule,
} from '../engine/index.js';
import type { Policy, Reading } from '../model/index.js';
import { conjoin } from './conjoin.js';
import { disjuncts } from './disjunctive-form.js';
import { or, type RegularFormula } from './formula.js';
import { reformulate } from './reformulate.js';
import type { Effect } from './rule-set.js';

export interface PolicyUnderReading {
  readonly policy: Policy;
  readonly reading: Reading;
}

/** The paper's ⟨P, F, O⟩, with P and F each the disjunction of its rules after Table 1. */
export interface RegularPolicy {
  readonly permissions: RegularFormula;
  readonly prohibitions: RegularFormula;
  readonly obligations: readonly Duty[];
}

/** Regularisation, steps 1 and 2, of every permission and prohibition. */
export function regularise({ policy, reading }: PolicyUnderReading, budget: Budget): RegularPolicy {
  const engine = new RuleEvents(reading, new Builder(budget));
  const regular = (rules: Policy['permissions'], effect: Effect) =>
    or(rules.map((rule) => reformulate(conjoin(rule, effect, engine), budget)));

  const { permissions, prohibitions, obligations } = withImpliedPermission(policy, reading);
  return {
    permissions: regular(permissions, 'permission'),
    prohibitions: regular(
      [...prohibitions, ...flaggedProhibitions(policy, reading, budget)],
      'prohibition',
    ),
    obligations: strongestObligations(allDuties(obligations, engine), budget),
  };
}

/** The rules that hold an event without flags. Only where these meet is a policy void. */
export function withoutFlags(rules: readonly SimpleRule[]): SimpleRule[] {
  return rules.filter((rule) => !rule.some((each) => isAlso(each.dimension) && isSet(each)));
}

/** Regularisation, step 3: Ḋ(N(R)) of every permission and prohibition. */
export function simpleRulesOf(
  regular: RegularPolicy,
  budget: Budget,
): Record<'permissions' | 'prohibitions', SimpleRule[]> {
  return {
    permissions: disjuncts(regular.permissions, budget),
    prohibitions: disjuncts(regular.prohibitions, budget),
  };
}
