import type { Policy } from '../model/policy.js';
import type { Reading } from '../model/reading.js';
import { Budget } from './budget.js';
import { Builder } from './builder.js';
import { effectsOf } from './effects.js';
import { withImpliedPermission } from './empty-policy.js';
import { fingerprintOf } from './hash.js';
import { RuleEvents } from './rule-events.js';
import { withoutSubject } from './subject.js';
import { termsFingerprintOf } from './terms.js';
import type { NormalPolicy } from './types.js';
import { warningsOf } from './warnings.js';

/** The canonical form of a policy. It depends on the policy and the reading alone. */
export function normalise(written: Policy, reading: Reading, budget = new Budget()): NormalPolicy {
  const policy = withImpliedPermission(written, reading);
  const matcher = new RuleEvents(reading, new Builder(budget));
  const effects = effectsOf(policy, matcher);
  const { permitted, obligations } = effects;
  const terms = withoutSubject(policy);
  const fingerprint = fingerprintOf(permitted, obligations, matcher.builder.hashes);
  return {
    meaning: { fingerprint, permitted, obligations },
    termsFingerprint: termsFingerprintOf(
      terms === policy ? effects : effectsOf(terms, matcher),
      matcher,
    ),
    warnings: warningsOf(policy, effects, matcher),
  };
}
