import { BROAD_ACTIONS, coveredActions, USE } from '../../model/index.js';
import { compareDecimals, type Bound, type Decimal, type Interval } from '../../values/index.js';

// The index rounds every value to a cell, a whole number from 0 to LAST_CELL. Several values may
// share a cell, so a set of cells stands for at least the values that it was made from.
// All of this is part of the storage format.

export const CELLS = 2 ** 34;
export const LAST_CELL = CELLS - 1;

/** The cells from `low` to `high`, both included. */
export type Span = readonly [low: number, high: number];
export const EVERY_CELL: Span = [0, LAST_CELL];

/** Cells below this one are for the actions of ODRL's hierarchy. */
export const FIRST_HASHED_CELL = 256;

/** Numbered family by family, so that the fifty actions of `use` are one span. */
const ACTION_CELLS = new Map(
  [...new Set([...BROAD_ACTIONS.values()].flat())].map((action, cell) => [action, cell]),
);

/** Cells below this one are for `use` and the actions that it includes. */
export const USE_CELLS = coveredActions(USE).length;

/** FNV-1a. A collision costs a wasted candidate and nothing else. */
export function hashText(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

export function nameCell(name: string): number {
  return ACTION_CELLS.get(name) ?? Math.max(FIRST_HASHED_CELL, hashText(name));
}

const float = new DataView(new ArrayBuffer(4));

/**
 * Keeps the order of values. Each 32-bit float has three cells. If it is a whole number, the middle
 * one holds that number alone, which keeps `< 18` apart from `≥ 18`, and one day from the next.
 */
function locate(value: Decimal): { cell: number; alone: boolean } {
  const nearest = Math.fround(Number(value)) + 0; // The sum turns -0 into 0.
  float.setFloat32(0, nearest);
  const bits = float.getUint32(0);
  const middle = 3 * (bits >= 2 ** 31 ? 2 ** 32 - 1 - bits : bits + 2 ** 31) + 1;
  if (!Number.isSafeInteger(nearest)) return { cell: middle, alone: false };
  const side = Math.sign(compareDecimals(value, String(nearest)));
  return { cell: middle + side, alone: side === 0 };
}

function boundCell({ at, inclusive }: Bound, inwards: 1 | -1): number {
  const { cell, alone } = locate(at);
  return alone && !inclusive ? cell + inwards : cell;
}

/** Only a missing bound gives the first or the last cell. */
export function intervalSpan({ low, high }: Interval): Span {
  return [low ? boundCell(low, 1) : 0, high ? boundCell(high, -1) : LAST_CELL];
}

/** The same cells as ascending spans that do not touch. */
export function mergeSpans(spans: readonly Span[]): Span[] {
  const merged: [number, number][] = [];
  for (const [low, high] of spans.toSorted((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last && low <= last[1] + 1) last[1] = Math.max(last[1], high);
    else merged.push([low, high]);
  }
  return merged;
}

/** How many of the cells are below `end`. */
export function countCells(spans: readonly Span[], end = CELLS): number {
  return spans.reduce((sum, [low, high]) => sum + Math.max(0, Math.min(high + 1, end) - low), 0);
}

export function hull(spans: readonly Span[]): Span {
  return [spans[0]?.[0] ?? 0, spans.at(-1)?.[1] ?? LAST_CELL];
}

/** A multirange, as PostgreSQL prints it, that lays the dimensions end to end, one in each slot. */
export function multirange(
  slots: readonly (readonly [slot: number, spans: readonly Span[]])[],
): string {
  const line: Span[] = [];
  for (const [slot, spans] of slots) {
    for (const [low, high] of spans) line.push([slot * CELLS + low, slot * CELLS + high]);
  }
  return `{${mergeSpans(line)
    .map(([low, high]) => `[${low},${high + 1})`)
    .join(',')}}`;
}
