import { isFlag } from '../../engine/dimension.js';
import type { SimpleRule } from '../../engine/types.js';
import type { ValueSet } from '../../values/value.js';
import {
  EVERY_CELL,
  hashText,
  hull,
  intervalSpan,
  LAST_CELL,
  mergeSpans,
  nameCell,
  type Span,
} from './cells.js';

/** How a dimension is constrained. `open` is all names but some, or ranges with no outer bound. */
export type Form = 'names' | 'open' | 'from' | 'until' | 'between';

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

/** Having obligations narrows a policy as a flag does, so the index treats it as one. */
export const OBLIGED = 0;

export function outlineOf(rule: SimpleRule, obliged: boolean): Outline {
  const extents = new Map<string, Extent>();
  const flags = new Set(obliged ? [OBLIGED] : []);
  for (const { dimension, values } of rule) {
    if (!isFlag(dimension)) extents.set(dimension.key, extentOf(values));
    else if (values.type === 'names' && !values.except) flags.add(hashText(dimension.key) >>> 1);
  }
  return { extents, flags: [...flags] };
}

function extentOf(values: ValueSet): Extent {
  if (values.type === 'names') {
    // An excluded name may share its cell with an allowed one, so no cell can be left out.
    if (values.except) return { form: 'open', spans: [EVERY_CELL] };
    const cells = values.names.map(nameCell);
    return { form: 'names', spans: mergeSpans(cells.map((cell) => [cell, cell])) };
  }
  const spans = mergeSpans(values.intervals.map(intervalSpan));
  const [low, high] = hull(spans);
  if (low === 0) return { form: high === LAST_CELL ? 'open' : 'until', spans };
  return { form: high === LAST_CELL ? 'from' : 'between', spans };
}

/** The cells of an extent of names. */
export function cellsOf({ spans }: Extent): number[] {
  return spans.flatMap(([low, high]) =>
    Array.from({ length: high - low + 1 }, (_, at) => low + at),
  );
}
