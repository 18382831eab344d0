import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { CELLS, FIRST_HASHED_CELL, type Span } from './cells.js';
import type { Form } from './outline.js';

/**
 * Whether a rule covers all of its meaning, a part of it, or stands for one that permits nothing.
 * A meaning without a diagram has one rule `around` it and one `inside` it.
 */
export type Reach = 'whole' | 'part' | 'nothing' | 'around' | 'inside';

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
  /** False for the rules of a meaning with too many names to have a key for each. */
  readonly isKeyed: boolean;
  /** Keeps this shape's keys and areas apart from those of others. */
  readonly salt: number;
}

const recent = new LRUCache<string, Shape>({ maxSize: 1_000_000 });

export function shapeOf(reach: Reach, dimensions: Shape['dimensions'], isKeyed = true): Shape {
  const definition = JSON.stringify(isKeyed ? [reach, dimensions] : [reach, dimensions, false]);
  const known = recent.get(definition);
  if (known) return known;
  const hash = createHash('sha256').update(definition).digest();
  const axes = dimensions
    .flatMap(([, form], slot) => (['from', 'until', 'between'].includes(form) ? [slot] : []))
    .slice(0, 2);
  const id = String(hash.readBigInt64BE());
  const shape = { id, definition, reach, dimensions, axes, isKeyed, salt: hash.readInt32BE() };
  recent.set(definition, shape, { size: definition.length });
  return shape;
}

export function parseShape(definition: string): Shape {
  return shapeOf(...(JSON.parse(definition) as Parameters<typeof shapeOf>));
}

/** Flags are keyed as if they were the names of one more dimension. */
export const FLAG_SLOT = -1;

/** Stands for more of ODRL's actions than are worth a key each. */
export const MANY_ACTIONS = FIRST_HASHED_CELL - 1;

/** The upper 32 bits of the keys of one dimension of a shape. */
export function prefixOf(shape: Shape, slot: number): number {
  return (shape.salt + slot) | 0;
}

export function keyOf(prefix: number, cell: number): string {
  return String((BigInt(prefix) << 32n) + BigInt(cell));
}

/**
 * A PostgreSQL box with one span on each axis. Each shape has its own square of the plane, and half
 * a cell is added because an R-tree cannot arrange boxes that have no area.
 */
export function boxOf(shape: Shape, [x = [0, 0], y = [0, 0]]: readonly Span[]): string {
  const corner = (shape.salt & 0xffff) * CELLS;
  return `(${corner + x[0]},${corner + y[0]}),(${corner + x[1] + 0.5},${corner + y[1] + 0.5})`;
}
