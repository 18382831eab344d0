import type { Policy, Problem, Reading, Rule } from '../../model/index.js';
import type { Budget } from '../budget.js';
import { dutyDimension, FLAG_TRUE } from '../diagram/dimension.js';
import { FormulaBuilder } from '../formula/builder.js';
import { allDuties } from '../meaning/duty.js';
import { withImpliedPermission } from '../meaning/empty-policy.js';
import { RuleEvents } from '../meaning/rule-events.js';
import type { Events } from '../types.js';
import { describeAll, describeDemand } from '../words/describe-part.js';
import { matchedParts, rulesIn, type Matched } from '../written/matched.js';
import { partsOf } from '../written/parts.js';
import { about } from './places.js';

export type Decision = 'PERMITTED' | 'DENIED' | 'UNKNOWN';

/** What is known of one event. Each answer is undefined where missing values decide. */
export interface Known {
  isIn(events: Events): boolean | undefined;
  /** Whether a duty or remedy is stated, or assumed, to be fulfilled. */
  ruling(duty: Rule, isRemedy: boolean): boolean | undefined;
}

const allOf = (truths: readonly (boolean | undefined)[]): boolean | undefined =>
  truths.includes(false) ? false : truths.includes(undefined) ? undefined : true;

const LISTED = 5;
/** A permission for another action or asset is further off than one with another condition. */
const ROLE_DISTANCE = 2.5;

/** Gives the rules that decide an event: never none. */
export function reasonsIn(written: Policy, reading: Reading, budget: Budget) {
  const builder = new FormulaBuilder(budget);
  const matcher = new RuleEvents(reading, builder);
  const policy = withImpliedPermission(written, reading);
  const { permissions, prohibitions, isVoid } = rulesIn(policy, matcher);
  const byDefault = permissions[policy.permissions.length];
  const named = (rule: Rule) => describeAll(partsOf(rule), reading);

  const fulfilments = ({ rule }: Matched, event: Known, isRemedy: boolean) =>
    rule.duties.map((duty) => {
      const flags = allDuties([duty], matcher.diagrams).map((one) =>
        builder.test(dutyDimension(one), FLAG_TRUE),
      );
      return { duty, holds: event.ruling(duty, isRemedy) ?? event.isIn(builder.all(flags)) };
    });
  const grants = (one: Matched, event: Known) => {
    const matches = event.isIn(one.events);
    return (
      matches !== false &&
      allOf([matches, ...fulfilments(one, event, false).map(({ holds }) => holds)])
    );
  };
  const forbids = (one: Matched, event: Known) => {
    const matches = event.isIn(one.events);
    if (matches === false || one.duties.length === 0) return matches;
    const isRemedied = allOf(fulfilments(one, event, true).map(({ holds }) => holds));
    return allOf([matches, isRemedied === undefined ? undefined : !isRemedied]);
  };

  /** What a permission asks that the event fails, or with `undefined` leaves open. */
  function demands(permission: Matched, event: Known, outcome: false | undefined) {
    const parts = matchedParts(permission.rule, matcher);
    return [
      ...parts
        .filter(({ events }) => event.isIn(events) === outcome)
        .map(({ part }) => ({
          text: describeDemand(part, reading),
          distance: part.type === 'role' ? ROLE_DISTANCE : 1,
        })),
      ...fulfilments(permission, event, false)
        .filter(({ holds }) => holds === outcome)
        .map(({ duty }) => ({
          text: `the duty (${named(duty)}) must be fulfilled`,
          distance: 1,
        })),
    ];
  }

  function nearest(candidates: readonly Matched[], event: Known, outcome: false | undefined) {
    let best: { rule: Rule; texts: string[]; distance: number } | undefined;
    for (const permission of candidates) {
      const lacking = demands(permission, event, outcome);
      const distance = lacking.reduce((sum, one) => sum + one.distance, 0) || Number.MAX_VALUE;
      if (best && best.distance <= distance) continue;
      best = { rule: permission.rule, texts: lacking.map(({ text }) => text), distance };
    }
    return best && { ...best, text: best.texts.join('; ') || 'its conditions cannot all hold' };
  }

  return (decision: Decision, event: Known): Problem[] => {
    if (isVoid) {
      const message = 'The policy is void: its rules conflict, and its strategy is "invalid".';
      return [{ code: 'VOID_POLICY', message }];
    }
    const granting = permissions.map((one) => ({ ...one, holds: grants(one, event) }));
    const bans = prohibitions.map((one) => ({ ...one, holds: forbids(one, event) }));
    const possible = granting.filter(({ holds }) => holds !== false);
    const certain = possible.find(({ holds }) => holds);
    const permittedBy = ({ rule }: Matched, verb: string): Problem =>
      rule === byDefault?.rule
        ? { code: 'PERMITTED_BY_DEFAULT', message: 'What no rule prohibits is permitted.' }
        : about(rule, 'PERMISSION_MATCHED', `The permission (${named(rule)}) ${verb}.`);
    const prohibitedBy = (holds: true | undefined, code: string, verb: string) =>
      bans
        .filter((ban) => ban.holds === holds)
        .slice(0, LISTED)
        .map(({ rule }) => about(rule, code, `The prohibition (${named(rule)}) ${verb}.`));

    if (decision === 'PERMITTED') {
      if (certain) return [permittedBy(certain, 'matches')];
      const verb = 'matches, or another does, whatever the missing values';
      return possible.slice(0, LISTED).map((one) => permittedBy(one, verb));
    }
    const matching = certain && certain.rule !== byDefault?.rule ? [certain] : [];
    const matched = matching.map((one) => permittedBy(one, 'matches'));
    if (decision === 'UNKNOWN') {
      const open = certain ? undefined : nearest(possible, event, undefined);
      const message = open && `The nearest permission matches only if more is known: ${open.text}.`;
      const unsure = possible.some(({ prevails }) => !prevails) || !certain;
      return [
        ...(open && message ? [about(open.rule, 'CONDITION_UNKNOWN', message)] : matched),
        ...(unsure ? prohibitedBy(true, 'PROHIBITION_MATCHED', 'matches') : []),
        ...(unsure ? prohibitedBy(undefined, 'PROHIBITION_UNKNOWN', 'may match') : []),
      ];
    }

    const overrides = matched.length > 0 ? 'matches, and overrides the permission' : 'matches';
    const prohibited = prohibitedBy(true, 'PROHIBITION_MATCHED', overrides);
    if (possible.length > 0) {
      const verb = 'matches, or another does, wherever a permission would';
      const all = prohibited.length
        ? prohibited
        : prohibitedBy(undefined, 'PROHIBITION_MATCHED', verb);
      return [...matched, ...all];
    }
    const failed = nearest(granting, event, false);
    const failure = failed
      ? about(failed.rule, 'CONDITION_FAILED', `The nearest permission fails: ${failed.text}.`)
      : { code: 'NO_PERMISSION', message: 'The policy has no permission.' };
    return [failure, ...prohibited];
  };
}
