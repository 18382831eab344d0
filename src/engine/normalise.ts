import type { Policy, Reading } from '../model/index.js';
import { Budget } from './budget.js';
import { Builder } from './diagram/builder.js';
import { fingerprintOf } from './diagram/hash.js';
import { withClauses } from './meaning/clauses.js';
import { effectsOf } from './meaning/effects.js';
import { withImpliedPermission } from './meaning/empty-policy.js';
import { RuleEvents } from './meaning/rule-events.js';
import { withoutSubject } from './meaning/subject.js';
import { termsFingerprintOf } from './meaning/terms.js';
import { warningsOf } from './meaning/warnings.js';
import type { NormalPolicy } from './types.js';

/** The canonical form of a policy. It depends on the policy and the reading alone. */
export function normalise(written: Policy, reading: Reading, budget = new Budget()): NormalPolicy {
  const policy = withImpliedPermission(written, reading);
  const matcher = new RuleEvents(reading, new Builder(budget));
  const effects = effectsOf(policy, matcher);
  const { permitted, obligations } = effects;
  const terms = withoutSubject(policy);
  const fingerprint = fingerprintOf(permitted, obligations, matcher.builder.hashes);
  const normal = {
    meaning: { fingerprint, permitted, obligations },
    termsFingerprint: termsFingerprintOf(
      terms === policy ? effects : effectsOf(terms, matcher),
      matcher,
    ),
    warnings: warningsOf(policy, effects, matcher),
  };
  return withClauses(normal, policy.clauses);
}
