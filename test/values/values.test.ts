import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  TooManyDigits,
  addDecimals,
  ceilDecimal,
  compareDecimals,
  floorDecimal,
  parseDecimal,
} from '../../src/values/decimal.js';
import { toLiteral } from '../../src/values/format.js';
import { naturalValue } from '../../src/values/natural.js';
import { parseDuration, parseInstant, parseOffset } from '../../src/values/time.js';

describe('decimals', () => {
  it.each([
    ['5.0', '5'],
    ['+05', '5'],
    ['5e0', '5'],
    ['-.50', '-0.5'],
    ['-0.0', '0'],
    ['12e-4', '0.0012'],
    ['1.5E3', '1500'],
    ['9007199254740993', '9007199254740993'],
    ['', undefined],
    ['.', undefined],
    ['1,5', undefined],
    ['NaN', undefined],
  ])('reads %j as %j', (text, value) => expect(parseDecimal(text)).toBe(value));

  it('counts the digits that an exponent stands for', () => {
    expect(parseDecimal('1e399')).toHaveLength(400);
    expect(() => parseDecimal('1e400')).toThrow(TooManyDigits);
    expect(() => parseDecimal('1e-99999999999999999999')).toThrow(TooManyDigits);
  });

  it('orders what binary floats confuse', () => {
    expect(compareDecimals('9007199254740992', '9007199254740993')).toBe(-1);
    expect(compareDecimals('-0.1', '-0.10000000000000000001')).toBe(1);
    expect(addDecimals('0.1', '0.2')).toBe('0.3');
  });

  it('rounds towards either infinity', () => {
    expect(['-2.5', '2.5', '2'].map((a) => floorDecimal(a))).toEqual(['-3', '2', '2']);
    expect(['-2.5', '-0.5', '2.5'].map((a) => ceilDecimal(a))).toEqual(['-2', '0', '3']);
  });
});

describe('times', () => {
  it('agrees with Date on instants', () => {
    const dates = fc.date({
      min: new Date('0000-01-01'),
      max: new Date('9999-12-31'),
      noInvalidDate: true,
    });
    const property = fc.property(dates, (date) => {
      expect(parseInstant(date.toISOString()).at).toBe(parseDecimal(`${date.getTime()}e-3`));
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it.each([
    ['2025-06-01T12:00:00+02:00', '2025-06-01T10:00:00Z'],
    ['2025-06-01T10:00', '2025-06-01T10:00:00.000Z'],
    ['2025-12-31T24:00:00Z', '2026-01-01T00:00:00Z'],
  ])('reads %s as %s', (a, b) =>
    expect(parseInstant(a)).toEqual({ kind: 'instant', at: parseInstant(b).at }),
  );

  it.each([
    '2025-02-29',
    '2025-13-01',
    '2025-01-01T25:00',
    '2025-01-01T10:60',
    '2025-01-01T10:00+15:00',
  ])('refuses %s', (text) => expect(parseInstant(text)).toBeUndefined());

  it('measures durations and offsets in seconds', () => {
    expect(
      ['P1D', 'PT24H', 'P1M', 'P1Y', '-PT0.5S', 'P', 'PT'].map((text) => parseDuration(text)?.at),
    ).toEqual(['86400', '86400', '2629746', '31556952', '-0.5', undefined, undefined]);
    expect(parseOffset('contractAgreement + 2d').at).toBe('172800');
    expect(parseOffset('contractAgreement+-1500ms').at).toBe('-1.5');
  });

  it.each([
    ['instant', parseInstant],
    ['duration', parseDuration],
    ['offset', parseOffset],
  ] as const)('reads back each %s that it writes', (kind, parse) => {
    const seconds = fc.tuple(fc.integer(), fc.integer({ min: -6, max: 3 }));
    const property = fc.property(seconds, ([digits, exponent]) => {
      const value = { kind, at: parseDecimal(`${digits}e${exponent}`) };
      expect(parse(toLiteral(value).text)).toEqual(value);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it.each(['2025-12-31', '2025-12-31+02:00', '0001-01-01-05:30'])(
    'writes the day %s as given',
    (text) => expect(toLiteral(parseInstant(text)).text).toBe(text),
  );
});

it('picks round values inside intervals', () => {
  const open = (at) => ({ at, inclusive: false });
  expect(naturalValue({ low: open('17'), high: open('65') }, 'number')).toBe('18');
  expect(naturalValue({ low: open('17'), high: open('18') }, 'number')).toBe('17.1');
  expect(naturalValue({ high: open('172800') }, 'instant')).toBe('86400');
  expect(naturalValue({ low: open('0'), high: open('86400') }, 'duration')).toBe('3600');
});
