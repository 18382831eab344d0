import { createHash } from 'node:crypto';
import { CELLS, FIRST_HASHED_CELL, type Span } from './cells.js';
import type { Form } from './outline.js';

/** Whether a rule covers all of its meaning, a part of it, or stands for one that permits nothing. */
export type Reach = 'whole' | 'part' | 'nothing';

/** What rules have in common when they differ only in their values. */
export interface Shape {
  /** A signed 64-bit hash of the definition. */
  readonly id: string;
  readonly definition: string;
  readonly reach: Reach;
  /** A dimension's place in this list is its slot. */
  readonly dimensions: readonly (readonly [key: string, form: Form])[];
  /** The slots of the first two dimensions with a bound: the axes of the rule's area. */
  readonly axes: readonly number[];
  /** Keeps this shape's keys and areas apart from those of others. */
  readonly salt: number;
}

export function shapeOf(reach: Reach, dimensions: Shape['dimensions']): Shape {
  const definition = JSON.stringify([reach, dimensions]);
  const hash = createHash('sha256').update(definition).digest();
  const axes = dimensions
    .flatMap(([, form], slot) => (form === 'names' || form === 'open' ? [] : [slot]))
    .slice(0, 2);
  const id = String(hash.readBigInt64BE());
  return { id, definition, reach, dimensions, axes, salt: hash.readInt32BE() };
}

export function parseShape(definition: string): Shape {
  return shapeOf(...(JSON.parse(definition) as Parameters<typeof shapeOf>));
}

/** Flags are keyed as if they were the names of one more dimension. */
export const FLAG_SLOT = -1;

/** Stands for more of ODRL's actions than are worth a key each, as in `use`. */
export const MANY_ACTIONS = FIRST_HASHED_CELL - 1;

/** The key of a name: 32 bits for the shape and the dimension, and 32 for the cell. */
export function keyOf(shape: Shape, slot: number, cell: number): string {
  return String((BigInt((shape.salt + slot) | 0) << 32n) + BigInt(cell));
}

/**
 * A PostgreSQL box with one span on each axis. Each shape has its own square of the plane, and half
 * a cell is added because an R-tree cannot arrange boxes that have no area.
 */
export function boxOf(shape: Shape, [x = [0, 0], y = [0, 0]]: readonly Span[]): string {
  const corner = (shape.salt & 0xffff) * CELLS;
  return `(${corner + x[0]},${corner + y[0]}),(${corner + x[1] + 0.5},${corner + y[1] + 0.5})`;
}
