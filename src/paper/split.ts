import { Budget } from '../engine/index.js';
import { OdrlError, type Policy, type Reading } from '../model/index.js';
import { axesOf } from './constants.js';
import { regularise, simpleRulesOf, withoutFlags, type PolicyUnderReading } from './regularise.js';
import { remove } from './remove.js';
import type { RuleSet } from './rule-set.js';

/**
 * Corollary 6: ⟨P, F, O⟩ means the same as ⟨NS(P, V) ∖ NS(F, V), ∅, O⟩, where V holds the constants
 * of the policy and of those that it is split `against`. Where everything is permitted by default,
 * the permissions are removed from the prohibitions instead. The rules are pairwise disjoint.
 */
export function split(
  policy: Policy,
  reading: Reading,
  against: readonly PolicyUnderReading[] = [],
  budget = new Budget(),
): RuleSet {
  const regular = regularise({ policy, reading }, budget);
  const all = [regular, ...against.map((other) => regularise(other, budget))];
  const axes = axesOf(
    all.flatMap(({ permissions, prohibitions }) => [permissions, prohibitions]),
    budget,
  );
  const { permissions, prohibitions } = simpleRulesOf(regular, budget);

  const byDefault = reading.defaultEffect === 'PERMIT';
  const [exceptions, counter] = byDefault
    ? [prohibitions, permissions]
    : [permissions, prohibitions];
  const exceptionsWin = policy.conflict === (byDefault ? 'prohibit' : 'perm');
  let remainder = remove(exceptions, exceptionsWin ? [] : counter, axes, budget);
  const isVoid =
    policy.conflict === 'invalid' &&
    remainder.reduced &&
    remove(withoutFlags(exceptions), withoutFlags(counter), axes, budget).reduced;
  if (isVoid) {
    // A void policy permits nothing. The rule without conditions matches every event.
    remainder = remove(byDefault ? [[]] : [], [], axes, budget);
  }
  if (remainder.count === Infinity) {
    throw new OdrlError(
      'POLICY_TOO_COMPLEX',
      `Splitting on ${axes.length} dimensions gives more than 10^308 rules, too many to count.`,
    );
  }

  const effect = byDefault ? 'prohibition' : 'permission';
  return {
    count: remainder.count,
    *rules() {
      for (const conditions of remainder.rules()) yield { effect, conditions };
    },
    obligations: regular.obligations,
  };
}
