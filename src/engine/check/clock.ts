import { dialectOf, ODRL, TARGET, type Reading, type Scope } from '../../model/index.js';
import {
  addDecimals,
  DAY,
  multiplyDecimals,
  rangeOf,
  type Bound,
  type Decimal,
} from '../../values/index.js';
import { dimensionsOf, operandDimension, roleDimension } from '../diagram/dimension.js';
import type { Sets } from '../written/either-form.js';
import { substitute, type Substitution } from '../written/substitute.js';
import type { Events, Dimension } from '../types.js';

// A check knows one time: when the data is used. All the ways to limit it become `dateTime`.

export const DATE_TIME = `${ODRL}dateTime`;
export const ELAPSED_TIME = `${ODRL}elapsedTime`;
export const CLOCK = operandDimension(DATE_TIME, 'instant');

const CATENA_X = 'https://w3id.org/catenax/policy/';
const DAYS_OF_USE = `${CATENA_X}DataUsageEndDurationDays`;
const CLOCKS = {
  ODRL: new Set([DATE_TIME, 'inForceDate']),
  EDC: new Set([DATE_TIME, 'inForceDate', `${CATENA_X}DataUsageEndDate`, DAYS_OF_USE]),
};

export function isClock(said: { operand: string; scope?: Scope }, reading: Reading): boolean {
  return !said.scope && CLOCKS[dialectOf(reading)].has(said.operand);
}

/** The instant that a value of the dimension stands for; undefined if it is not one of time. */
function instantIn(dimension: Dimension, reading: Reading, at: Decimal) {
  if (dimension.type !== 'operand' || dimension.unit !== undefined) return undefined;
  if (!isClock(dimension, reading)) return undefined;
  if (dimension.operand === DAYS_OF_USE) {
    if (dimension.kind !== 'number') return undefined;
    return (days: Decimal) => addDecimals(at, multiplyDecimals(days, String(DAY)));
  }
  if (dimension.kind === 'offset') return (seconds: Decimal) => addDecimals(at, seconds);
  return dimension.kind === 'instant' ? (instant: Decimal) => instant : undefined;
}

export function toOneClock(reading: Reading, at: Decimal, builder: Sets): Substitution {
  return (dimension) => {
    const instantOf = dimension.key === CLOCK.key ? undefined : instantIn(dimension, reading, at);
    if (!instantOf) return undefined;
    const move = (bound?: Bound) => bound && { ...bound, at: instantOf(bound.at) };
    return (values) => {
      const ranges = values.type === 'ranges' ? values.intervals : [];
      const intervals = ranges.map(({ low, high }) => ({ low: move(low), high: move(high) }));
      return builder.test(CLOCK, { type: 'ranges', intervals });
    };
  };
}

export const onOneClock = (events: Events, reading: Reading, at: Decimal, builder: Sets) =>
  substitute(events, toOneClock(reading, at, builder), builder);

export const from = (at: Decimal) => rangeOf({ low: { at, inclusive: true } });

export const exactly = (at: Decimal) =>
  rangeOf({ low: { at, inclusive: true }, high: { at, inclusive: true } });

export function isElapsedTime(dimension: Dimension): boolean {
  if (dimension.type !== 'operand' || dimension.operand !== ELAPSED_TIME) return false;
  return !dimension.scope && (dimension.kind === 'duration' || dimension.kind === 'number');
}

/** True for the key of a dimension to which a check gives a value, whatever the request says. */
export function isSettledByCheck(key: string): boolean {
  if (key === roleDimension(TARGET).key) return true;
  return [...CLOCKS.EDC, ELAPSED_TIME].some((operand) =>
    key.startsWith(`3[${JSON.stringify(operand)},null,`),
  );
}

/** The events at which no time has elapsed, in whichever kind and unit the rules measure it. */
export function withNoTimeElapsed(
  events: Events,
  rules: readonly { readonly events: Events }[],
  builder: Sets,
): Events {
  return dimensionsOf(...rules.map((rule) => rule.events))
    .filter(isElapsedTime)
    .reduce((rest, elapsed) => builder.test(elapsed, exactly('0'), rest), events);
}
