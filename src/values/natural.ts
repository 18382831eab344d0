import {
  addDecimals,
  ceilDecimal,
  floorDecimal,
  multiplyDecimals,
  negateDecimal,
} from './decimal.js';
import { intervalHas } from './sets.js';
import type { Decimal, Interval, OrderedKind } from './value.js';

/** A value of the interval that a person might have picked: an end, or a round one beside it. */
export function naturalValue(interval: Interval, kind: OrderedKind): Decimal {
  const { low, high } = interval;
  if (low?.inclusive) return low.at;
  if (high?.inclusive) return high.at;

  const beside = (step: Decimal): Decimal => {
    if (low) return addDecimals(floorDecimal(low.at, step), step);
    return high ? addDecimals(ceilDecimal(high.at, step), negateDecimal(step)) : '0';
  };
  const clockSteps = kind === 'number' ? [] : ['86400', '3600', '60'];
  const round = clockSteps.map(beside).find((candidate) => intervalHas(interval, candidate));
  if (round !== undefined) return round;

  // An open interval has a length, so some power of ten fits inside it.
  for (let step = '1'; ; step = multiplyDecimals(step, '0.1')) {
    const candidate = beside(step);
    if (intervalHas(interval, candidate)) return candidate;
  }
}
