import type { Policy, Problem, Reading, Rule } from '../../model/index.js';
import { flatMap } from '../../values/index.js';
import { unknownNameWarnings } from '../hierarchy/unknown.js';
import type { EventNode } from '../types.js';
import { reachIn } from './also-reach.js';
import { flaggedRules } from './also.js';
import { combinations } from './combinations.js';
import type { Effects, MatchedRule } from './effects.js';
import { hasRules } from './empty-policy.js';
import type { RuleEvents } from './rule-events.js';

/** The codes of all that `warningsOf` can say. */
export const MEANING_WARNING_CODES = [
  'EMPTY_POLICY',
  'LISTED_NAMES_ONLY',
  'PERMITS_NOTHING',
  'RULE_NEVER_MATCHES',
  'UNKNOWN_NAME',
  'VOID_POLICY',
];

/** Says which rules can never match, and why a policy permits nothing. */
export function warningsOf<Node extends EventNode>(
  policy: Policy,
  effects: Effects<Node>,
  matcher: RuleEvents<Node>,
): Problem[] {
  const duties = flatMap([...policy.permissions, ...policy.prohibitions], (rule) => rule.duties);
  const unmatched = [
    ...withoutEvents(effects.permissions),
    ...unmatchedByFlag(withoutEvents(effects.prohibitions), policy, matcher),
    ...unfulfillable([...duties, ...policy.obligations], matcher.diagrams),
  ];
  const warnings = [...new Set(unmatched.map(({ path }) => path))].map((path): Problem => ({
    code: 'RULE_NEVER_MATCHES',
    message:
      'No event can match this rule: its constraints contradict one another. If a left operand holds several values at once, list it in multiValued.',
    ...(path !== undefined && { path }),
  }));
  warnings.push(...unknownNameWarnings(policy, matcher.reading));
  return effects.permitted === false
    ? [...warnings, whyNothing(policy, effects, matcher.reading)]
    : warnings;
}

const withoutEvents = (rules: readonly MatchedRule<EventNode>[]): Rule[] =>
  rules.filter(({ events }) => events === false).map(({ rule }) => rule);

/** A prohibition for the staff with the constraint "assignee is Bob" still matches by flag. */
function unmatchedByFlag<Node extends EventNode>(
  prohibitions: Rule[],
  policy: Policy,
  matcher: RuleEvents<Node>,
): Rule[] {
  if (prohibitions.length === 0) return [];
  const reach = reachIn(policy, matcher.reading);
  return prohibitions.filter((rule) =>
    flaggedRules([rule], reach, matcher.reading, matcher.builder.budget).every(
      (one) => matcher.builder.settle(matcher.of(one)) === false,
    ),
  );
}

function unfulfillable(duties: readonly Rule[], matcher: RuleEvents): Rule[] {
  return flatMap(duties, (duty) => [
    ...combinations(duty, matcher.builder.budget).filter(
      (single) => matcher.of(single, true) === false,
    ),
    ...unfulfillable(duty.duties, matcher),
  ]);
}

function whyNothing(policy: Policy, effects: Effects<EventNode>, reading: Reading): Problem {
  if (effects.isVoid) {
    return {
      code: 'VOID_POLICY',
      message:
        'The policy is void and permits nothing: a permission meets a prohibition, and its conflict strategy is "invalid".',
    };
  }
  if (!hasRules(policy)) {
    return {
      code: 'EMPTY_POLICY',
      message:
        'The policy has no rules, so it permits nothing. EDC means "no restriction" by it: set the dialect to EDC, or emptyPolicy to PERMITS_USE, to read it that way.',
    };
  }
  const because = (reason: string): Problem => ({
    code: 'PERMITS_NOTHING',
    message: `The policy permits nothing: ${reason}.`,
  });
  if (reading.defaultEffect === 'PERMIT') return because('its prohibitions cover every event');
  if (policy.permissions.length === 0) {
    return because(
      'it has no permission. Set defaultEffect to PERMIT if all that is not prohibited is allowed',
    );
  }
  return effects.granted === false
    ? because('none of its permissions can match an event')
    : because('its prohibitions cover all that its permissions grant');
}
