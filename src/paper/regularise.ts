import type { Budget } from '../engine/budget.js';
import { Builder } from '../engine/diagram/builder.js';
import { allDuties } from '../engine/meaning/duty.js';
import { withImpliedPermission } from '../engine/meaning/empty-policy.js';
import { strongestObligations } from '../engine/meaning/obligations.js';
import { RuleEvents } from '../engine/meaning/rule-events.js';
import type { Duty, SimpleRule } from '../engine/types.js';
import type { Policy } from '../model/policy.js';
import type { Reading } from '../model/reading.js';
import { conjoin } from './conjoin.js';
import { disjuncts } from './disjunctive-form.js';
import { or } from './formula.js';
import type { RegularFormula } from './formula.js';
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
    prohibitions: regular(prohibitions, 'prohibition'),
    obligations: strongestObligations(allDuties(obligations, engine), budget),
  };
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
