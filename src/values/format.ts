import { civilDate, DAY, MONTH } from './calendar.js';
import { addDecimals, floorDecimal, isWhole, multiplyDecimals, negateDecimal } from './decimal.js';
import type { Decimal, Value } from './value.js';

const XSD = 'http://www.w3.org/2001/XMLSchema#';

export function nameValue(text: string): Value & { kind: 'name' } {
  return { kind: 'name', text: text.trim().normalize('NFC') };
}

/** The one literal that this project writes for a value. It reads back to that value. */
export function toLiteral(value: Value): { text: string; datatype: string } {
  switch (value.kind) {
    case 'name':
      return { text: value.text, datatype: `${XSD}token` };
    case 'number':
      return { text: value.at, datatype: XSD + (isWhole(value.at) ? 'integer' : 'decimal') };
    case 'instant':
      return { text: formatInstant(value.at), datatype: `${XSD}dateTime` };
    case 'day':
      return { text: formatDay(value.at), datatype: `${XSD}date` };
    case 'duration':
      return { text: formatDuration(value.at), datatype: `${XSD}duration` };
    case 'offset':
      return { text: formatOffset(value.at), datatype: `${XSD}string` };
  }
}

const two = (n: number): string => String(n).padStart(2, '0');
const hoursAndMinutes = (seconds: number): string =>
  `${two(Math.floor(seconds / 3600))}:${two(Math.floor(seconds / 60) % 60)}`;

/** Whole seconds, rounded down, and the rest as `.25` or nothing. */
function splitSeconds(at: Decimal): [whole: bigint, fraction: string] {
  const whole = floorDecimal(at);
  return [BigInt(whole), addDecimals(at, negateDecimal(whole)).slice(1)];
}

function formatDate(days: number): string {
  const { year, month, day } = civilDate(days);
  return `${year < 0 ? '-' : ''}${String(Math.abs(year)).padStart(4, '0')}-${two(month)}-${two(day)}`;
}

function formatInstant(at: Decimal): string {
  const [whole, fraction] = splitSeconds(at);
  const days = Math.floor(Number(whole) / DAY);
  const clock = Number(whole) - days * DAY;
  return `${formatDate(days)}T${hoursAndMinutes(clock)}:${two(clock % 60)}${fraction}Z`;
}

function formatDay(start: Decimal): string {
  const days = Math.round(Number(start) / DAY);
  const zone = days * DAY - Number(start);
  if (zone === 0) return formatDate(days);
  return `${formatDate(days)}${zone < 0 ? '-' : '+'}${hoursAndMinutes(Math.abs(zone))}`;
}

function formatDuration(at: Decimal): string {
  if (at.startsWith('-')) return `-${formatDuration(negateDecimal(at))}`;
  if (at === '0') return 'PT0S';
  const [whole, fraction] = splitSeconds(at);
  const part = (count: bigint, letter: string): string => (count === 0n ? '' : `${count}${letter}`);
  if (fraction === '' && whole % BigInt(MONTH) === 0n) {
    const months = whole / BigInt(MONTH);
    return `P${part(months / 12n, 'Y')}${part(months % 12n, 'M')}`;
  }
  const seconds = fraction === '' ? part(whole % 60n, 'S') : `${whole % 60n}${fraction}S`;
  const time = part((whole / 3600n) % 24n, 'H') + part((whole / 60n) % 60n, 'M') + seconds;
  return `P${part(whole / BigInt(DAY), 'D')}${time === '' ? '' : `T${time}`}`;
}

const OFFSET_UNITS = [
  ['d', 86_400n],
  ['h', 3600n],
  ['m', 60n],
  ['s', 1n],
] as const;

function formatOffset(at: Decimal): string {
  if (isWhole(at)) {
    const [unit, size] = OFFSET_UNITS.find(([, n]) => BigInt(at) % n === 0n) ?? OFFSET_UNITS[3];
    return `contractAgreement+${BigInt(at) / size}${unit}`;
  }
  return `contractAgreement+${multiplyDecimals(at, '1000')}ms`;
}
