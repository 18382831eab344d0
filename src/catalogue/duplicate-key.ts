import { Budget, normalise, type NormalPolicy } from '../engine/index.js';
import {
  ANY_EVENT,
  dialectOf,
  OdrlError,
  rulesOf,
  type Dialect,
  type Named,
  type Policy,
  type Rule,
} from '../model/index.js';
import { CATENA_X_2025, inDialect, type Written } from '../odrl/index.js';
import { flatMap } from '../values/index.js';
import type { OfferContent } from './types.js';

// Two offers of one dataset and the same assigners can stand in for each other when both keys are
// equal. Removing an offer cannot be undone, so the keys hold more than the two fingerprints.

/** What is known from reading the offer. */
export function plainKey(content: OfferContent): string {
  const { written, normal, consumer, catenaXNames } = content;
  const { policy } = written;
  return JSON.stringify([
    meaningKey(policy, normal),
    keyWithoutVocabulary(content),
    consumer,
    policy.profiles,
    policy.conflict,
    policy.links?.map((link) => JSON.stringify(link)).sort(),
    generationOf(catenaXNames),
  ]);
}

/** The provider's connector does not know our vocabularies. */
function keyWithoutVocabulary({ written, reading, hash }: OfferContent) {
  if (!reading.vocabulary) return null;
  try {
    const budget = new Budget(written.limits.engineWork);
    return meaningKey(written.policy, normalIn(written, dialectOf(reading), budget));
  } catch (error) {
    if (!(error instanceof OdrlError)) throw error;
    return hash;
  }
}

/** What takes more work, and so is asked only of offers with the same plain key. */
export function fullKey({ written, hash }: OfferContent, isFromDataspace: boolean): string {
  const { policy, reading, limits } = written;
  const own = dialectOf(reading);
  const other = own === 'EDC' ? 'ODRL' : 'EDC';
  const heedsBoth = reading.dialect === undefined && isFromDataspace;
  const budget = new Budget(limits.engineWork);
  try {
    return JSON.stringify([
      termsByAssigner(written, own, budget),
      heedsBoth && meaningKey(policy, normalIn(written, other, budget)),
      heedsBoth && termsByAssigner(written, other, budget),
      reading.dialect !== 'ODRL' && pooled(written, budget),
    ]);
  } catch (error) {
    if (!(error instanceof OdrlError)) throw error;
    // Too much work to tell, so only the same spelling counts as the same.
    return hash;
  }
}

function normalIn(written: Written, dialect: Dialect, budget: Budget): NormalPolicy {
  const { policy, reading } = inDialect(written, dialect);
  return normalise(policy, reading, budget);
}

function meaningKey(policy: Policy, { meaning, termsFingerprint }: NormalPolicy) {
  // An offer that permits nothing has lost its subject in both fingerprints.
  return [meaning.fingerprint, termsFingerprint, meaning.permitted === false && subjectOf(policy)];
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

/** Providers publish an offer in both namespaces of Catena-X, for older and newer consumers. */
function generationOf(names: readonly string[]): string[] | boolean {
  const newer = names.filter((name) => name.startsWith(CATENA_X_2025));
  return newer.length > 0 && (newer.length === names.length || newer.sort());
}

/** The fingerprints do not say which of several assigners stands behind which rule. */
function termsByAssigner(written: Written, dialect: Dialect, budget: Budget): string[] {
  const { policy } = written;
  if (policy.assigners.length < 2) return [];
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
    const { meaning, termsFingerprint } = normalIn({ ...written, policy: part }, dialect, budget);
    return meaning.fingerprint + termsFingerprint;
  });
}

/** EDC may demand the constraints of all permissions, whatever their actions, targets and parties. */
function pooled(written: Written, budget: Budget): string {
  const constraints = flatMap(written.policy.permissions, (rule) => rule.constraints);
  const permissions = [{ ...ANY_EVENT, constraints }];
  const { isQualified } = written.policy;
  const policy = { isQualified, assigners: [], permissions, prohibitions: [], obligations: [] };
  const reading = { ...written.reading, defaultEffect: 'PROHIBIT' } as const;
  return normalIn({ ...written, policy, reading }, 'EDC', budget).meaning.fingerprint;
}
