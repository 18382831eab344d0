import { LAST_CELL, multirange, type Span } from '../indexing/cells.js';
import type { Extent } from '../indexing/outline.js';

// The sets of cells that a stored rule is tested against. A test takes time for each span, so a
// set with too many is simplified, always in the direction that lets more rules pass.

export const MAX_TESTED_SPANS = 1024;

/** For each extent that says anything, a PostgreSQL multirange in the slot where the extent stands. */
export type CellSets = (extents: readonly Extent[]) => string[];

/** Cells that a rule allows if it holds the extent. */
export const cellsToHold = (): CellSets => cellSets(widest);

/** Cells that a rule does not allow if it lies inside the extent. */
export const cellsToAvoid = (): CellSets => cellSets((spans) => widest(gapsOf(spans)));

/** Cells of which a rule allows one if it meets the extent. */
export const cellsToMeet = (): CellSets =>
  cellSets((spans) => {
    const gaps = widest(gapsOf(spans));
    return gaps.length === 0 ? [] : gapsOf(gaps);
  });

/** Writes each set once, for all the shapes that have the extent in that slot. */
function cellSets(spansOf: (spans: readonly Span[]) => readonly Span[]): CellSets {
  const known = new Map<Extent, { spans: readonly Span[]; slots: string[] }>();
  return (extents) => {
    const sets: string[] = [];
    for (const [slot, extent] of extents.entries()) {
      const entry = known.get(extent) ?? { spans: spansOf(extent.spans), slots: [] };
      known.set(extent, entry);
      if (entry.spans.length > 0)
        sets.push((entry.slots[slot] ??= multirange([[slot, entry.spans]])));
    }
    return sets;
  };
}

function widest(spans: readonly Span[]): readonly Span[] {
  if (spans.length <= MAX_TESTED_SPANS) return spans;
  const byWidth = spans.toSorted((a, b) => b[1] - b[0] - (a[1] - a[0]));
  return byWidth.slice(0, MAX_TESTED_SPANS).sort((a, b) => a[0] - b[0]);
}

/** The cells outside ascending spans. */
function gapsOf(spans: readonly Span[]): Span[] {
  const gaps: Span[] = [];
  let next = 0;
  for (const [low, high] of spans) {
    if (low > next) gaps.push([next, low - 1]);
    next = high + 1;
  }
  if (next <= LAST_CELL) gaps.push([next, LAST_CELL]);
  return gaps;
}
