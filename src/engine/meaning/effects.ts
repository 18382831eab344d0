import { isRole, type Constraint, type Named, type Policy, type Rule } from '../../model/index.js';
import { flatMap } from '../../values/index.js';
import {
  dimensionsOf,
  dutyDimension,
  FLAG_FALSE,
  FLAG_TRUE,
  isAlso,
} from '../diagram/dimension.js';
import { meet } from '../formula/events.js';
import type { Algebra, DiagramNode, Duty, EventNode } from '../types.js';
import { flaggedProhibitions } from './also.js';
import { combinations } from './combinations.js';
import { allDuties } from './duty.js';
import { strongestObligations } from './obligations.js';
import type { RuleEvents } from './rule-events.js';

/** A permission or prohibition, with the events that it matches whatever its duties. */
export interface MatchedRule<Node extends EventNode = DiagramNode> {
  readonly rule: Rule;
  readonly events: Node | boolean;
  readonly duties: readonly Duty[];
}

/**
 * What the rules of a policy come to. `granted` and `forbidden` are the P and F of the docs. What
 * the prohibitions take away by flag shows in `permitted` alone.
 */
export interface Effects<Node extends EventNode = DiagramNode> {
  readonly permissions: readonly MatchedRule<Node>[];
  readonly prohibitions: readonly MatchedRule<Node>[];
  readonly granted: Node | boolean;
  readonly forbidden: Node | boolean;
  readonly isVoid: boolean;
  readonly permitted: Node | boolean;
  readonly obligations: readonly Duty[];
}

export function effectsOf<Node extends EventNode>(
  policy: Policy,
  matcher: RuleEvents<Node>,
  permissions = matchAll(policy.permissions, matcher),
  prohibitions = matchAll(policy.prohibitions, matcher),
): Effects<Node> {
  const { builder, reading } = matcher;
  const fulfilled = (duties: readonly Duty[]) =>
    builder.all(duties.map((duty) => builder.test(dutyDimension(duty), FLAG_TRUE)));
  const granted = builder.any(
    permissions.map(({ events, duties }) =>
      duties.length === 0 ? events : builder.and(events, fulfilled(duties)),
    ),
  );
  const unremedied = (rules: readonly MatchedRule<Node>[]) =>
    builder.any(
      rules.map(({ events, duties }) =>
        duties.length === 0 ? events : builder.minus(events, fulfilled(duties)),
      ),
    );
  const forbidden = unremedied(prohibitions);

  const isVoid = policy.conflict === 'invalid' && meetWithoutFlags(granted, forbidden, builder);
  let permitted: Node | boolean = false;
  if (!isVoid && (granted !== false || reading.defaultEffect === 'PERMIT')) {
    const flagged = flaggedProhibitions(policy, reading, builder.budget).map((rule) =>
      matchWhole(rule, matcher),
    );
    permitted = resolveConflict(
      policy,
      granted,
      builder.or(forbidden, unremedied(flagged)),
      matcher,
    );
  }
  const obligations = strongestObligations(
    allDuties(policy.obligations, matcher.diagrams),
    builder.budget,
  );
  return { permissions, prohibitions, granted, forbidden, isVoid, permitted, obligations };
}

/** Less work than `effectsOf`, since it does not look for rules that match nothing. */
export function permittedBy<Node extends EventNode>(policy: Policy, matcher: RuleEvents<Node>) {
  const whole = (rules: readonly Rule[]) => rules.map((rule) => matchWhole(rule, matcher));
  const effects = effectsOf(policy, matcher, whole(policy.permissions), whole(policy.prohibitions));
  return { permitted: effects.permitted, obligations: effects.obligations };
}

/** A flag never voids a policy, even one that a rule asks for in so many words. */
export function meetWithoutFlags<Node extends EventNode>(
  a: Node | boolean,
  b: Node | boolean,
  builder: Algebra<Node>,
): boolean {
  if (!meet(a, b, builder.budget)) return false;
  const flags = dimensionsOf(a, b).filter(isAlso);
  if (flags.length === 0) return true;
  const unflagged = builder.all(flags.map((flag) => builder.test(flag, FLAG_FALSE)));
  return meet(builder.and(a, unflagged), b, builder.budget);
}

function resolveConflict<Node extends EventNode>(
  { conflict }: Policy,
  granted: Node | boolean,
  forbidden: Node | boolean,
  { builder, reading }: RuleEvents<Node>,
): Node | boolean {
  if (reading.defaultEffect === 'PROHIBIT') {
    return conflict === 'perm' ? granted : builder.minus(granted, forbidden);
  }
  return builder.not(conflict === 'prohibit' ? forbidden : builder.minus(forbidden, granted));
}

export function matchAll<Node extends EventNode>(
  rules: readonly Rule[],
  matcher: RuleEvents<Node>,
): MatchedRule<Node>[] {
  return flatMap(rules, (rule) => match(rule, matcher));
}

function matchWhole<Node extends EventNode>(
  rule: Rule,
  matcher: RuleEvents<Node>,
): MatchedRule<Node> {
  const events = matcher.of(withoutAssignerNames(rule));
  return { rule, events, duties: allDuties(rule.duties, matcher.diagrams) };
}

/** A rule stays whole unless one of its combinations might match nothing, which must be seen. */
function match<Node extends EventNode>(
  written: Rule,
  matcher: RuleEvents<Node>,
): MatchedRule<Node>[] {
  const { builder } = matcher;
  const duties = allDuties(written.duties, matcher.diagrams);
  const rule = withoutAssignerNames(written);
  if (!combinationsMayDiffer(rule)) {
    const events = builder.settle(matcher.of(rule));
    if (events !== false) return [{ rule, events, duties }];
  }
  return combinations(rule, builder.budget).map((single) => ({
    rule: single,
    events: builder.settle(matcher.of(single)),
    duties,
  }));
}

/** Who grants or forbids is no part of the event. What is said about them still is. */
export function withoutAssignerNames(rule: Rule): Rule {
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
