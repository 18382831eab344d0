import { Budget } from '../engine/index.js';
import type { Policy, Reading } from '../model/index.js';
import { regularise, simpleRulesOf } from './regularise.js';
import type { RuleSet } from './rule-set.js';

/**
 * Corollary 1: an event matches a rule R if and only if it matches a simple rule of Ḋ(N(R)). Gives
 * those of every permission, then those of every prohibition. They may overlap.
 */
export function decompose(policy: Policy, reading: Reading, budget = new Budget()): RuleSet {
  const regular = regularise({ policy, reading }, budget);
  const { permissions, prohibitions } = simpleRulesOf(regular, budget);
  return {
    count: permissions.length + prohibitions.length,
    *rules() {
      for (const conditions of permissions) yield { effect: 'permission', conditions };
      for (const conditions of prohibitions) yield { effect: 'prohibition', conditions };
    },
    conflict: policy.conflict,
    obligations: regular.obligations,
  };
}
