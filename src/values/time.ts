import { DAY, daysSinceEpoch, MONTH } from './calendar.js';
import {
  addDecimals,
  MAX_DIGITS,
  multiplyDecimals,
  negateDecimal,
  parseDecimal,
} from './decimal.js';
import type { Decimal, Value } from './value.js';

const INSTANT =
  /^(-?\d{4,8})-(\d\d)-(\d\d)(?:T(\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)?(?:Z|([+-])(\d\d)(?::?(\d\d))?)?$/i;

/** An ISO 8601 date is a day, and a date with a time an instant. No zone means UTC. */
export function parseInstant(text: string, maxDigits = MAX_DIGITS): Value | undefined {
  const match = INSTANT.exec(text);
  if (!match) return undefined;
  const field = (group: number): number => Number(match[group] ?? 0);
  const days = daysSinceEpoch({ year: field(1), month: field(2), day: field(3) });
  const clock = field(4) * 3600 + field(5) * 60 + field(6);
  const zone = (field(9) * 3600 + field(10) * 60) * (match[8] === '-' ? -1 : 1);
  const fraction = match[7] === undefined ? '0' : amount(`0.${match[7]}`, maxDigits);

  if (days === undefined || field(5) > 59 || field(6) > 59) return undefined;
  if (clock > DAY || (clock === DAY && fraction !== '0')) return undefined;
  if (Math.abs(zone) > 14 * 3600 || field(10) > 59) return undefined;

  const whole = String(days * DAY + clock - zone);
  if (match[4] === undefined) return { kind: 'day', at: whole };
  return { kind: 'instant', at: fraction === '0' ? whole : addDecimals(whole, fraction) };
}

/** The instant, or the start of the day, that `parseInstant` reads. */
export function parseDate(text: string): Date | undefined {
  const value = text.length > 100 ? undefined : parseInstant(text);
  const date = value && 'at' in value ? new Date(Math.round(Number(value.at) * 1000)) : undefined;
  return date && !Number.isNaN(date.getTime()) ? date : undefined;
}

const part = (letter: string): string => `(?:(\\d+(?:[.,]\\d+)?)${letter})?`;
const DURATION = new RegExp(
  `^(-?)P(?!$)${['Y', 'M', 'W', 'D'].map(part).join('')}(?:T(?!$)${['H', 'M', 'S'].map(part).join('')})?$`,
);
const DURATION_UNITS = [12 * MONTH, MONTH, 7 * DAY, DAY, 3600, 60, 1].map(String);

/** An ISO 8601 duration, such as `P1Y2M` or `PT0.5S`. */
export function parseDuration(text: string, maxDigits = MAX_DIGITS): Value | undefined {
  const match = DURATION.exec(text);
  if (!match) return undefined;
  const seconds = DURATION_UNITS.reduce((sum, unit, position) => {
    const count = match[position + 2];
    if (count === undefined) return sum;
    return addDecimals(sum, multiplyDecimals(amount(count, maxDigits), unit));
  }, '0');
  return { kind: 'duration', at: match[1] ? negateDecimal(seconds) : seconds };
}

const OFFSET = /^contractAgreement(?:\s*(\+\s*-|[+-])\s*(\d+(?:\.\d+)?)\s*(ms|s|m|h|d))?$/;
const OFFSET_UNITS: Record<string, Decimal> = {
  ms: '0.001',
  s: '1',
  m: '60',
  h: '3600',
  d: '86400',
};

/** EDC's time since the agreement, such as `contractAgreement+100d`. */
export function parseOffset(text: string, maxDigits = MAX_DIGITS): Value | undefined {
  const match = OFFSET.exec(text);
  if (!match) return undefined;
  const [, sign = '+', count = '0', unit = 's'] = match;
  const seconds = multiplyDecimals(amount(count, maxDigits), OFFSET_UNITS[unit] as Decimal);
  return { kind: 'offset', at: sign === '+' ? seconds : negateDecimal(seconds) };
}

/** For text that a pattern has already shown to be a numeral. */
function amount(numeral: string, maxDigits: number): Decimal {
  return parseDecimal(numeral.replace(',', '.'), maxDigits) as Decimal;
}
