import type { Decimal } from './value.js';

export class TooManyDigits extends Error {
  override readonly name = 'TooManyDigits';

  constructor(readonly limit: number) {
    super(`A number has more than ${limit} digits.`);
  }
}

export const MAX_DIGITS = 400;

const NUMERAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;

/** Reads `5`, `-.5`, `5.0` or `5e-3` exactly; undefined for any other text. */
export function parseDecimal(text: string, maxDigits = MAX_DIGITS): Decimal | undefined {
  const match = NUMERAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole = '', fraction = '', exponent = '0'] = match;
  const written = whole + fraction;
  if (written === '') return undefined;

  const first = written.search(/[1-9]/);
  if (first < 0) return '0';
  let end = written.length;
  while (written[end - 1] === '0') end--;
  const digits = written.slice(first, end);
  const point = whole.length - first + Number(exponent);
  if (Math.max(point, digits.length, digits.length - point) > maxDigits) {
    throw new TooManyDigits(maxDigits);
  }
  return (sign === '-' ? '-' : '') + placePoint(digits, point);
}

function placePoint(digits: string, point: number): string {
  if (point <= 0) return `0.${'0'.repeat(-point)}${digits}`;
  if (point >= digits.length) return digits.padEnd(point, '0');
  return `${digits.slice(0, point)}.${digits.slice(point)}`;
}

export function compareDecimals(a: Decimal, b: Decimal): number {
  if (a === b) return 0;
  // Rounding to a float never swaps two numbers, so only a tie needs exact arithmetic.
  const x = Number(a);
  const y = Number(b);
  if (x !== y) return x < y ? -1 : 1;
  const scale = Math.max(scaleOf(a), scaleOf(b));
  return toUnits(a, scale) < toUnits(b, scale) ? -1 : 1;
}

export function addDecimals(a: Decimal, b: Decimal): Decimal {
  const scale = Math.max(scaleOf(a), scaleOf(b));
  return fromUnits(toUnits(a, scale) + toUnits(b, scale), scale);
}

export function multiplyDecimals(a: Decimal, b: Decimal): Decimal {
  return fromUnits(toUnits(a, scaleOf(a)) * toUnits(b, scaleOf(b)), scaleOf(a) + scaleOf(b));
}

export function negateDecimal(a: Decimal): Decimal {
  if (a === '0') return a;
  return a.startsWith('-') ? a.slice(1) : `-${a}`;
}

/** The greatest multiple of the positive `step` that is at most `a`. */
export function floorDecimal(a: Decimal, step: Decimal = '1'): Decimal {
  const scale = Math.max(scaleOf(a), scaleOf(step));
  const [units, size] = [toUnits(a, scale), toUnits(step, scale)];
  return fromUnits(units - (((units % size) + size) % size), scale);
}

/** The least multiple of the positive `step` that is at least `a`. */
export function ceilDecimal(a: Decimal, step: Decimal = '1'): Decimal {
  return negateDecimal(floorDecimal(negateDecimal(a), step));
}

export function isWhole(a: Decimal): boolean {
  return !a.includes('.');
}

function scaleOf(a: Decimal): number {
  const point = a.indexOf('.');
  return point < 0 ? 0 : a.length - point - 1;
}

function toUnits(a: Decimal, scale: number): bigint {
  return BigInt(a.replace('.', '') + '0'.repeat(scale - scaleOf(a)));
}

function fromUnits(units: bigint, scale: number): Decimal {
  if (scale === 0) return String(units);
  return parseDecimal(`${units}e-${scale}`, Infinity) as Decimal;
}
