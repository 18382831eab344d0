import { isFlag, type Dimension, type SimpleRule } from '../../engine/index.js';
import { coveredActions, USE } from '../../model/index.js';
import type { ValueSet } from '../../values/index.js';
import {
  EVERY_CELL,
  hashText,
  hull,
  intervalSpan,
  LAST_CELL,
  mergeSpans,
  nameCell,
  USE_CELLS,
  type Span,
} from './cells.js';
import { hasPath, levelsOf } from './levels.js';

/**
 * How a dimension is constrained. `uses` is many of the actions of `use` and nothing else, which is
 * too common to be worth a key. `open` is all names but some, or ranges with no outer bound.
 */
export type Form = 'names' | 'uses' | 'open' | 'from' | 'until' | 'between';

export interface Extent {
  readonly form: Form;
  readonly spans: readonly Span[];
}

/** A simple rule rounded outwards. If one rule lies inside another, so does its outline. */
export interface Outline {
  /** By dimension key, in order. Flags are left out, or each new duty would make a new shape. */
  readonly extents: ReadonlyMap<string, Extent>;
  /** Hashes of the flags that have to be true. */
  readonly flags: readonly number[];
}

/** More of ODRL's actions than this are not keyed one by one. */
export const FEW_ACTIONS = 4;

/** Having obligations narrows a policy as a flag does, so the index treats it as one. */
export const OBLIGED = 0;

export const flagCell = ({ key }: Dimension): number => hashText(key) >>> 1;

export function outlineOf(rule: SimpleRule, obliged: boolean): Outline {
  const extents = new Map<string, Extent>();
  const flags = new Set(obliged ? [OBLIGED] : []);
  for (const { dimension, values } of rule) {
    if (values.type === 'names' && !values.except && hasPath(values)) {
      for (const [key, names] of levelsOf(dimension.key, values)) extents.set(key, extentOf(names));
    } else if (!isFlag(dimension)) extents.set(dimension.key, extentOf(values));
    else if (values.type === 'names' && !values.except) flags.add(flagCell(dimension));
  }
  return { extents, flags: [...flags] };
}

const EVERY_USE: Extent = { form: 'uses', spans: [[0, USE_CELLS - 1]] };

function isUse(names: readonly string[]): boolean {
  return names.length === USE_CELLS && coveredActions(USE).every((name, at) => name === names[at]);
}

function extentOf(values: ValueSet): Extent {
  if (values.type === 'names') {
    // An excluded name may share its cell with an allowed one, so no cell can be left out.
    if (values.except) return { form: 'open', spans: [EVERY_CELL] };
    if (isUse(values.names)) return EVERY_USE;
    const spans = mergeSpans(values.names.map(nameCell).map((cell) => [cell, cell]));
    const uses = hull(spans)[1] < USE_CELLS && values.names.length > FEW_ACTIONS;
    return { form: uses ? 'uses' : 'names', spans };
  }
  const spans = mergeSpans(values.intervals.map(intervalSpan));
  const [low, high] = hull(spans);
  if (low === 0) return { form: high === LAST_CELL ? 'open' : 'until', spans };
  return { form: high === LAST_CELL ? 'from' : 'between', spans };
}

/** The cells of an extent of names. */
export function cellsOf({ spans }: Extent): number[] {
  const cells: number[] = [];
  for (const [low, high] of spans) for (let cell = low; cell <= high; cell++) cells.push(cell);
  return cells;
}
