import fc from 'fast-check';
import { expect, test } from 'vitest';
import { coveredActions } from '../../src/model/actions.js';
import { USE } from '../../src/model/vocabulary.js';
import { intervalSpan, LAST_CELL, mergeSpans, nameCell } from '../../src/store/indexing/cells.js';
import { compareDecimals, parseDecimal } from '../../src/values/decimal.js';

const decimal = fc
  .tuple(
    fc.constantFrom('', '-'),
    fc.constantFrom(0, 1, 18, 2 ** 24, 2 ** 24 + 1, 2 ** 53),
    fc.constantFrom('', '.5', '.000000000000000000001', '.999999999999999999999'),
    fc.constantFrom('', '', 'e-60', 'e60'),
  )
  .map((parts) => parseDecimal(parts.join(''))!);

const cellOf = (at: string) => intervalSpan({ low: { at, inclusive: true } })[0];

test('an interval rounds outwards, so it has the cell of each of its values', () => {
  const bound = fc.record({ at: decimal, inclusive: fc.boolean() });
  fc.assert(
    fc.property(bound, decimal, (edge, value) => {
      const side = compareDecimals(value, edge.at);
      const onEdge = side === 0 && edge.inclusive;
      if (side > 0 || onEdge)
        expect(intervalSpan({ low: edge })[0]).toBeLessThanOrEqual(cellOf(value));
      if (side < 0 || onEdge)
        expect(intervalSpan({ high: edge })[1]).toBeGreaterThanOrEqual(cellOf(value));
      expect(cellOf(value)).toBeGreaterThan(0);
      expect(cellOf(value)).toBeLessThan(LAST_CELL);
    }),
    { seed: 1, numRuns: 5000 },
  );
});

test('ranges that only touch at a small whole number or at midnight share no cell', () => {
  for (const at of ['18', '1767225600']) {
    expect(intervalSpan({ high: { at, inclusive: false } })[1]).toBe(cellOf(at) - 1);
  }
});

test('the actions of use are one span', () => {
  const cells = coveredActions(USE).map(nameCell);
  expect(mergeSpans(cells.map((cell) => [cell, cell]))).toEqual([[0, cells.length - 1]]);
});
