import { DATE_TIME, ODRL } from '../../model/index.js';
import { compareCuts } from '../../values/index.js';
import { dimensionsOf, operandDimension } from '../diagram/dimension.js';
import { extent } from '../meaning/lower.js';
import type { Dimension, Duty } from '../types.js';
import type { ReadFact } from './facts.js';

const WHEN = operandDimension(DATE_TIME, 'instant');

function datesOf(facts: readonly ReadFact[]) {
  return facts.flatMap(({ attribute, value, scope }) =>
    attribute === DATE_TIME && !scope && (value.kind === 'instant' || value.kind === 'day')
      ? [extent(value, WHEN)]
      : [],
  );
}

/** True if both are dated, and all of the one's time comes after all of the other's. */
export function isLater(event: readonly ReadFact[], other: readonly ReadFact[]): boolean {
  const ends = datesOf(other).map(([, end]) => end);
  return datesOf(event).some(([start]) => ends.some((end) => compareCuts(start, end) >= 0));
}

const ABOUT_TIME = new Set(
  ['dateTime', 'delayPeriod', 'elapsedTime', 'event', 'timeInterval'].map((word) => ODRL + word),
);

function isAboutTime(dimension: Dimension): boolean {
  if ('scope' in dimension && dimension.scope) return false;
  if (dimension.type === 'uninterpreted') return ABOUT_TIME.has(dimension.constraint.operand);
  if (dimension.type !== 'operand') return false;
  return (
    ABOUT_TIME.has(dimension.operand) || dimension.kind === 'instant' || dimension.kind === 'offset'
  );
}

export const hasOwnTime = ({ events }: Duty): boolean => dimensionsOf(events).some(isAboutTime);
