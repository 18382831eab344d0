import { ACTION, ASSIGNEE, TARGET } from '../../model/index.js';
import { flatMap } from '../../values/index.js';
import { dimensionsOf } from '../diagram/dimension.js';
import { isWithin, meet } from '../formula/events.js';
import type { Events, Duty } from '../types.js';
import {
  describeAll,
  describeDemand,
  describePart,
  flagsIn,
  listOf,
  phraseOf,
  valueOf,
} from '../words/describe-part.js';
import { describeDuty } from '../words/describe.js';
import { adopted } from '../written/either-form.js';
import type { MatchedPart, Permission } from '../written/matched.js';
import { partsOf, type Part } from '../written/parts.js';
import { isElapsedTime } from './clock.js';
import { conditionsOf, type Need, type Needs, type Workshop } from './needs.js';
import type { Trial } from './trial.js';
import type { Share, Verdict } from './usability.js';

// The lines of `unmet`, for each usability below ALL.

const MOST_LINES = 6;

function abridged(lines: readonly string[]): string[] {
  const distinct = [...new Set(lines)];
  if (distinct.length <= MOST_LINES) return distinct;
  return [...distinct.slice(0, MOST_LINES - 1), `and ${distinct.length - MOST_LINES + 1} more`];
}

export function describeOwed(duty: Duty, { terms }: Trial): string {
  const isObligation = terms.obligations.some(({ hash }) => hash === duty.hash);
  return `${isObligation ? 'obligation' : 'duty'}: ${describeDuty(duty)}`;
}

export function describeNeeds({ trial, conditions, duties }: Needs, shop: Workshop): string[] {
  return [
    ...new Set(conditions.map((need) => describeNeed(need, shop))),
    ...duties.map(
      (duty) =>
        (trial.canBeMet(duty) ? 'you must accept the ' : 'nobody can meet the ') +
        describeOwed(duty, trial),
    ),
  ];
}

function describeNeed({ holds, parts }: Need, { reading }: Workshop): string {
  const [only, ...others] = parts;
  if (!only || others.length > 0) return `you must rule out: ${describeAll(parts, reading)}`;
  const flags = holds ? undefined : flagsIn(only);
  return flags
    ? `you must rule out ${flags.replace('also ', '')}`
    : describeDemand(only, reading, holds);
}

/** The permissions that it takes to cover a share, earliest first. */
export function permissionsUsed({ trial, permissions, events }: Share, shop: Workshop) {
  const { builder } = shop;
  const lightestFirst = permissions.toSorted((a, b) => a.duties.length - b.duties.length);
  const whole = lightestFirst.find((one) =>
    isWithin(events, trial.permittedBy(one), builder.budget),
  );
  if (whole) return [whole];
  let rest = events;
  return lightestFirst.filter((permission) => {
    const events = trial.permittedBy(permission);
    if (!meet(rest, events, builder.budget)) return false;
    rest = builder.minus(rest, events);
    return true;
  });
}

/** Which part of the request is usable. */
export function describeShares(verdict: Verdict, trials: readonly Trial[], shop: Workshop) {
  if (verdict.lacksAcceptances) return ['not all of it: you accept too few duties for every part'];
  const common = ({ events }: MatchedPart) =>
    trials.every(({ asked }) => isWithin(asked, events, shop.builder.budget));
  const limits: string[] = [];
  const exceptions: string[] = [];
  for (const share of verdict.shares) {
    const { trial, events } = share;
    const own = trial.parts.filter((one) => !common(one));
    for (const permission of permissionsUsed(share, shop)) {
      const needs = conditionsOf(trial, permission, shop);
      const demands = needs.filter(({ holds }) => holds);
      const isNarrowed = ({ events }: MatchedPart) =>
        demands.some((demand) => shareDimension(demand.events, events));
      const parts = [
        ...own.filter((one) => !isNarrowed(one)).map(({ part }) => part),
        ...flatMap(demands, (demand) => demand.parts).map((part) => narrowed(part, events, shop)),
      ];
      if (parts.length > 0) limits.push(parts.map((part) => asLimit(part, shop)).join(' · '));
      for (const need of needs) {
        if (!need.holds) exceptions.push(asException(need.parts, shop));
      }
    }
  }
  const alternatives = [...new Set(limits)].map((text, at) => `${at ? 'or' : 'only'} ${text}`);
  return [...abridged(alternatives), ...abridged(exceptions)];
}

function asException(parts: readonly Part[], { reading }: Workshop): string {
  const [first] = parts;
  const hasPreposition = first?.type === 'role' && [TARGET, ASSIGNEE].includes(first.role);
  return `not ${hasPreposition ? '' : 'for '}${describeAll(parts, reading)}`;
}

function asLimit(part: Part, { reading }: Workshop): string {
  const text = describePart(part, reading);
  if (part.type === 'constraint') return `where ${text}`;
  return part.role === ACTION ? `to ${text}` : text;
}

/** A list without the names and values that the request has no use for. */
function narrowed(part: Part, region: Events, shop: Workshop): Part {
  const isWanted = (one: Part) => meet(region, shop.eventsOf(one), shop.builder.budget);
  if (part.type === 'role') {
    const choices = part.choices.filter((one) => isWanted({ ...part, choices: [one] }));
    return choices.length > 0 ? { ...part, choices } : part;
  }
  const { constraint } = part;
  if (constraint.type !== 'atomic' || !constraint.operator.endsWith('/isAnyOf')) return part;
  const withValues = (values: typeof constraint.values): Part => ({
    ...part,
    constraint: { ...constraint, values },
  });
  const values = constraint.values.filter((value) => isWanted(withValues([value])));
  return values.length > 0 ? withValues(values) : part;
}

function shareDimension(a: Events, b: Events): boolean {
  const keys = new Set(dimensionsOf(a).map(({ key }) => key));
  return dimensionsOf(b).some(({ key }) => keys.has(key));
}

interface Conflict {
  readonly distance: number;
  readonly lines: () => string[];
}

/** A rule for another action or asset is further off than one with another condition. */
const ROLE_DISTANCE = 2.5;

/** Why the nearest rule permits nothing that is asked for. */
export function describeConflict(trials: readonly Trial[], shop: Workshop): string[] {
  let nearest: Conflict | undefined;
  for (const trial of trials) {
    if (trial.asked === false) continue;
    for (const permission of trial.terms.permissions) {
      const conflict = conflictWith(trial, permission, shop);
      if (!nearest || conflict.distance < nearest.distance) nearest = conflict;
    }
  }
  if (nearest) return abridged(nearest.lines());
  const isRuledOut = trials.every(({ asked }) => asked === false);
  return [isRuledOut ? 'your request rules out its target' : 'it permits nothing'];
}

function conflictWith(trial: Trial, permission: Permission, shop: Workshop): Conflict {
  const { builder, reading } = shop;
  const { budget } = builder;
  if (trial.permissions.includes(permission)) {
    const lines = () => {
      const matching = builder.and(trial.asked, permission.events);
      const touching = trial.prohibitions.filter(({ events }) => meet(matching, events, budget));
      const whole = touching.find(({ events }) => isWithin(matching, events, budget));
      return (whole ? [whole] : touching).map(
        ({ rule }) => `prohibited: ${describeAll(partsOf(rule), reading)}`,
      );
    };
    return { distance: 0, lines };
  }
  const parts = partsOf(permission.rule).map((part) => ({ part, events: shop.eventsOf(part) }));
  const clashing = parts.filter(({ events }) => !meet(trial.asked, events, budget));
  if (clashing.length > 0) {
    return {
      distance: clashing.reduce(
        (sum, { part }) => sum + (part.type === 'role' ? ROLE_DISTANCE : 1),
        0,
      ),
      lines: () =>
        clashing.map((one) => describeDemand(one.part, reading) + askedFor(one, trial, shop)),
    };
  }
  const lines = () => {
    const region = permission.events === false || trial.asked;
    let together = parts;
    for (const spare of parts) {
      const others = together.filter((one) => one !== spare);
      if (!meet(region, builder.all(others.map(({ events }) => events)), budget)) together = others;
    }
    const all = describeAll(
      together.map(({ part }) => part),
      reading,
      ' and ',
    );
    return [region === true ? `it contradicts itself: ${all}` : `your request rules out: ${all}`];
  };
  return { distance: permission.events === false ? Number.MAX_VALUE : ROLE_DISTANCE, lines };
}

function askedFor({ part, events }: MatchedPart, trial: Trial, { reading, builder }: Workshop) {
  const about = trial.parts.filter((one) => shareDimension(one.events, events));
  if (about.length === 0 && dimensionsOf(events).some(isElapsedTime)) return '; you asked for 0';
  if (meet(builder.all(about.map((one) => adopted(one.events, builder))), events, builder.budget)) {
    return '; your request rules that out';
  }
  const isSimple = phraseOf(part, reading) !== undefined;
  const texts = about.map((one) => {
    const phrase = isSimple && phraseOf(one.part, reading);
    return phrase ? valueOf(phrase) : describePart(one.part, reading);
  });
  return texts.length > 0 ? `; you asked for ${listOf(texts, 'and')}` : '';
}
