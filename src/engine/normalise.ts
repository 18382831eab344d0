import { type Policy, type Reading, type Rule } from '../model/index.js';
import { sha256 } from '../values/index.js';
import { Budget } from './budget.js';
import { Builder } from './diagram/builder.js';
import { fingerprintOf } from './diagram/hash.js';
import { FormulaBuilder } from './formula/builder.js';
import { withClauses } from './meaning/clauses.js';
import { effectsOf, matchAll, permittedBy, type Effects } from './meaning/effects.js';
import { withImpliedPermission } from './meaning/empty-policy.js';
import { isHopeless } from './meaning/hopeless.js';
import { RuleEvents } from './meaning/rule-events.js';
import { withoutSubject } from './meaning/subject.js';
import { termsFingerprintOf } from './meaning/terms.js';
import { warningsOf } from './meaning/warnings.js';
import { identifier, spell } from './meaning/written-alike.js';
import { writtenMeaning } from './meaning/written-meaning.js';
import type { EventNode, Meaning, NormalPolicy, Sense } from './types.js';

/** The steps of one attempt at the diagram. They decide fingerprints, so no limit changes them. */
export const DIAGRAM_STEPS = 2_000_000;

/**
 * The canonical form of a policy, or else its rules in a normal spelling. Which it is depends on
 * the policy and the reading alone: a budget too small to tell refuses.
 */
export function normalise(written: Policy, reading: Reading, budget = new Budget()): NormalPolicy {
  const policy = withImpliedPermission(written, reading);
  const attempt = (rules: Policy) =>
    budget.attempt(DIAGRAM_STEPS, (own) => toDiagram(rules, reading, own, DIAGRAM_STEPS));
  let normal = attempt(policy);
  if (normal === undefined) {
    const sorted = sortRules(policy);
    if (sorted !== policy) normal = attempt(sorted);
  }
  return normal || normaliseAsRules(policy, reading, budget);
}

/** The canonical form, for as many steps as the budget has. */
export function normaliseAsDiagram(
  written: Policy,
  reading: Reading,
  budget = new Budget(),
): NormalPolicy {
  const normal = toDiagram(withImpliedPermission(written, reading), reading, budget, budget.limit);
  if (!normal) throw budget.refusal();
  return normal;
}

/** The form of a policy whose diagram is too large. Any policy can be put in it. */
export function normaliseAsRules(
  written: Policy,
  reading: Reading,
  budget = new Budget(),
): NormalPolicy {
  const policy = withImpliedPermission(written, reading);
  const builder = new FormulaBuilder(budget);
  const matcher = new RuleEvents(reading, builder);
  const effects = effectsOf(policy, matcher);
  const meaning = writtenMeaning(effects.permitted, effects.obligations, builder);
  return normalFormOf(policy, meaning, { ...effects, permitted: meaning.permitted }, matcher);
}

/** What a policy permits and obliges, as it is written. Nothing is searched, and little is hashed. */
export function senseOf(written: Policy, reading: Reading, budget = new Budget()): Sense {
  const matcher = new RuleEvents(reading, new FormulaBuilder(budget));
  return permittedBy(withImpliedPermission(written, reading), matcher);
}

/** The same as a diagram, but still without fingerprints. */
export function diagramSenseOf(written: Policy, reading: Reading, budget = new Budget()): Sense {
  const matcher = new RuleEvents(reading, new Builder(budget));
  return permittedBy(withImpliedPermission(written, reading), matcher);
}

/** False where it is plain beforehand that `steps` will not do, in any order of the rules. */
function toDiagram(policy: Policy, reading: Reading, budget: Budget, steps: number) {
  const matcher = new RuleEvents(reading, new Builder(budget));
  const permissions = matchAll(policy.permissions, matcher);
  // Each node takes two steps, but for those made so far and the test of each duty.
  const cheap = permissions.reduce((count, { duties }) => count + duties.length, budget.spent);
  if (isHopeless(permissions, Math.ceil((steps + cheap) / 2))) return false;
  const effects = effectsOf(policy, matcher, permissions);
  const { permitted, obligations } = effects;
  const fingerprint = fingerprintOf(permitted, obligations, matcher.builder);
  return normalFormOf(policy, { fingerprint, permitted, obligations }, effects, matcher);
}

function normalFormOf<Node extends EventNode>(
  policy: Policy,
  meaning: Meaning,
  effects: Effects<Node>,
  matcher: RuleEvents<Node>,
): NormalPolicy {
  const terms = withoutSubject(policy);
  const normal = {
    meaning,
    termsFingerprint: termsFingerprintOf(
      terms === policy ? effects : effectsOf(terms, matcher),
      matcher,
    ),
    warnings: warningsOf(policy, effects, matcher),
  };
  return withClauses(normal, policy.clauses);
}

/** In an order that does not depend on the one that they were written in; as it is, if that is it. */
function sortRules(policy: Policy): Policy {
  const hashOf = identifier(sha256);
  const sort = (rules: readonly Rule[]): readonly Rule[] => {
    const sorted = rules
      .map((rule) => ({ rule, key: spell(rule, hashOf) }))
      .sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)))
      .map(({ rule }) => rule);
    return sorted.every((rule, at) => rule === rules[at]) ? rules : sorted;
  };
  const [permissions, prohibitions] = [sort(policy.permissions), sort(policy.prohibitions)];
  const isSame = permissions === policy.permissions && prohibitions === policy.prohibitions;
  return isSame ? policy : { ...policy, permissions, prohibitions };
}
