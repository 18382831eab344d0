import { isRole, type Constraint, type Named, type Policy, type Rule } from '../../model/index.js';
import { flatMap } from '../../values/index.js';
import type { Builder } from '../diagram/builder.js';
import {
  dimensionsOf,
  dutyDimension,
  FLAG_FALSE,
  FLAG_TRUE,
  isAlso,
} from '../diagram/dimension.js';
import { meet } from '../diagram/walk.js';
import type { Diagram, Duty } from '../types.js';
import { flaggedProhibitions } from './also.js';
import { combinations } from './combinations.js';
import { allDuties } from './duty.js';
import { strongestObligations } from './obligations.js';
import type { RuleEvents } from './rule-events.js';

/** A permission or prohibition, with the events that it matches whatever its duties. */
export interface MatchedRule {
  readonly rule: Rule;
  readonly events: Diagram;
  readonly duties: readonly Duty[];
}

/**
 * What the rules of a policy come to. `granted` and `forbidden` are the P and F of the docs. What
 * the prohibitions take away by flag shows in `permitted` alone.
 */
export interface Effects {
  readonly permissions: readonly MatchedRule[];
  readonly prohibitions: readonly MatchedRule[];
  readonly granted: Diagram;
  readonly forbidden: Diagram;
  readonly isVoid: boolean;
  readonly permitted: Diagram;
  readonly obligations: readonly Duty[];
}

export function effectsOf(policy: Policy, matcher: RuleEvents): Effects {
  const { builder, reading } = matcher;
  const permissions = flatMap(policy.permissions, (rule) => match(rule, matcher));
  const prohibitions = flatMap(policy.prohibitions, (rule) => match(rule, matcher));

  const fulfilled = (duties: readonly Duty[]): Diagram =>
    builder.all(duties.map((duty) => builder.test(dutyDimension(duty), FLAG_TRUE)));
  const granted = builder.any(
    permissions.map(({ events, duties }) => builder.and(events, fulfilled(duties))),
  );
  const unremedied = (rules: readonly MatchedRule[]): Diagram =>
    builder.any(
      rules.map(({ events, duties }) =>
        duties.length === 0 ? events : builder.minus(events, fulfilled(duties)),
      ),
    );
  const forbidden = unremedied(prohibitions);

  const isVoid = policy.conflict === 'invalid' && meetWithoutFlags(granted, forbidden, builder);
  let permitted: Diagram = false;
  if (!isVoid && (granted !== false || reading.defaultEffect === 'PERMIT')) {
    const flagged = flaggedProhibitions(policy, reading, builder.budget).map((rule) => ({
      rule,
      events: matcher.of(withoutAssignerNames(rule)),
      duties: allDuties(rule.duties, matcher),
    }));
    permitted = resolveConflict(
      policy,
      granted,
      builder.or(forbidden, unremedied(flagged)),
      matcher,
    );
  }
  const obligations = strongestObligations(allDuties(policy.obligations, matcher), builder.budget);
  return { permissions, prohibitions, granted, forbidden, isVoid, permitted, obligations };
}

/** A flag never voids a policy, even one that a rule asks for in so many words. */
function meetWithoutFlags(a: Diagram, b: Diagram, builder: Builder): boolean {
  if (!meet(a, b, builder.budget)) return false;
  const flags = dimensionsOf(a, b).filter(isAlso);
  if (flags.length === 0) return true;
  const unflagged = builder.all(flags.map((flag) => builder.test(flag, FLAG_FALSE)));
  return meet(builder.and(a, unflagged), b, builder.budget);
}

function resolveConflict(
  { conflict }: Policy,
  granted: Diagram,
  forbidden: Diagram,
  { builder, reading }: RuleEvents,
): Diagram {
  if (reading.defaultEffect === 'PROHIBIT') {
    return conflict === 'perm' ? granted : builder.minus(granted, forbidden);
  }
  return builder.not(conflict === 'prohibit' ? forbidden : builder.minus(forbidden, granted));
}

/** A rule stays whole unless one of its combinations might match nothing, which must be seen. */
function match(written: Rule, matcher: RuleEvents): MatchedRule[] {
  const duties = allDuties(written.duties, matcher);
  const rule = withoutAssignerNames(written);
  if (!combinationsMayDiffer(rule)) {
    const events = matcher.of(rule);
    if (events !== false) return [{ rule, events, duties }];
  }
  return combinations(rule, matcher.builder.budget).map((single) => ({
    rule: single,
    events: matcher.of(single),
    duties,
  }));
}

/** Who grants or forbids is no part of the event. What is said about them still is. */
function withoutAssignerNames(rule: Rule): Rule {
  if (rule.assigners.length === 0) return rule;
  const refined = rule.assigners.some(isRefined);
  return {
    ...rule,
    assigners: refined ? rule.assigners.map(({ refinements }) => ({ refinements })) : [],
  };
}

function combinationsMayDiffer(rule: Rule): boolean {
  const parts = [rule.actions, rule.targets, rule.assignees, rule.assigners];
  return parts.some((part) => part.some(isRefined)) || rule.constraints.some(testsRole);
}

const isRefined = ({ refinements }: Named): boolean => refinements.length > 0;

function testsRole(constraint: Constraint): boolean {
  return constraint.type === 'atomic'
    ? isRole(constraint.operand)
    : constraint.operands.some(testsRole);
}
