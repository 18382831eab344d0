import { describeRule, hashRule, type Duty, type SimpleRule } from '../engine/index.js';
import type { Policy } from '../model/index.js';
import { take } from '../values/index.js';

export type Effect = 'permission' | 'prohibition';

export interface EffectiveRule {
  readonly effect: Effect;
  readonly conditions: SimpleRule;
}

/** A policy rewritten as simple rules. Under the same reading it means what the policy does. */
export interface RuleSet {
  /** How many rules `rules` yields. Rounded above 2^53. */
  readonly count: number;
  /** Always in the same order. A rule is built only when it is asked for. */
  rules(): Generator<EffectiveRule>;
  /** How a permission and a prohibition that meet are settled. */
  readonly conflict?: Policy['conflict'];
  /** Never split, since each piece would be an obligation of its own. */
  readonly obligations: readonly Duty[];
}

/** The first rules of a set, for people. A hash names the events of a rule, whatever its effect. */
export function listRules(ruleSet: RuleSet, first: number): { hash: string; text: string }[] {
  return take(ruleSet.rules(), first).map(({ effect, conditions }) => ({
    hash: hashRule(conditions),
    text: (effect === 'prohibition' ? 'prohibited: ' : '') + describeRule(conditions),
  }));
}
