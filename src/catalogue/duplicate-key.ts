import { Budget, normalise } from '../engine/index.js';
import { OdrlError, rulesOf, type Named, type Policy, type Rule } from '../model/index.js';
import type { OfferContent } from './types.js';

/**
 * Equal for offers of one dataset and the same assigners when either can stand in for the other.
 * Removing an offer cannot be undone, so the key holds more than the two fingerprints.
 */
export function duplicateKey(content: OfferContent, work: number): string {
  const { policy, normal, consumer } = content;
  return JSON.stringify([
    normal.meaning.fingerprint,
    normal.termsFingerprint,
    consumer,
    policy.profiles,
    policy.conflict,
    // An offer that permits nothing has lost its subject in both fingerprints.
    normal.meaning.permitted === false ? subjectOf(policy) : [],
    termsByAssigner(content, work),
  ]);
}

const spell = (list: readonly Named[]): string[] =>
  [...new Set(list.map(({ name, refinements }) => JSON.stringify([name, refinements])))].sort();

function subjectOf(policy: Policy): string[][] {
  const rules = [...rulesOf(policy), ...(policy.shared ? [policy.shared] : [])];
  return [
    spell(rules.flatMap(({ targets }) => targets)),
    spell(rules.flatMap(({ assignees }) => assignees)),
  ];
}

/** The fingerprints do not say which of several assigners stands behind which rule. */
function termsByAssigner({ policy, reading, hash }: OfferContent, work: number): string[] {
  if (policy.assigners.length < 2) return [];
  const budget = new Budget(work);
  try {
    return policy.assigners.map((assigner) => {
      const own = (rules: readonly Rule[]): Rule[] =>
        rules.filter(({ assigners }) => assigners.some(({ name }) => name === assigner));
      const part = {
        ...policy,
        permissions: own(policy.permissions),
        prohibitions: own(policy.prohibitions),
        obligations: own(policy.obligations),
      };
      budget.spend(rulesOf(policy).length);
      const { meaning, termsFingerprint } = normalise(part, reading, budget);
      return meaning.fingerprint + termsFingerprint;
    });
  } catch (error) {
    if (!(error instanceof OdrlError)) throw error;
    // Too much work to tell, so only the same spelling counts as the same.
    return [hash];
  }
}
