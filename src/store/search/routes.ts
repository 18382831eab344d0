import {
  countCells,
  EVERY_CELL,
  FIRST_HASHED_CELL,
  hull,
  LAST_CELL,
  type Span,
} from '../indexing/cells.js';
import { cellsOf, type Extent } from '../indexing/outline.js';
import { boxOf, FLAG_SLOT, MANY_ACTIONS, prefixOf, type Shape } from '../indexing/shape.js';
import { isListed } from './forms.js';

/** Keys of which every wanted rule has at least one. */
export interface KeyRoute {
  readonly prefix: number;
  readonly cells: readonly number[];
  /** The rules of the shape that need no flag are listed too. */
  readonly orUnflagged?: true;
}

/** Boxes that the area of every wanted rule overlaps (the first two) and lies inside. */
export interface AreaQuery {
  readonly starts: string;
  readonly ends: string;
  readonly inside: string;
  /** Nearly every rule in the area is wanted, so reading the rules to test them would not pay. */
  readonly suffices: boolean;
}

/** What is known of a wanted rule's range on one axis. */
interface Bounds {
  readonly startsBy?: number;
  readonly endsFrom?: number;
  readonly inside?: Span;
}

/** With more names than this in a dimension, listing the shape's rules is the cheaper start. */
const MAX_ROUTE_KEYS = 32;

/** One route for each dimension in which a wanted rule allows one of the names in `extents`. */
export function keyRoutes(
  shape: Shape,
  extents: readonly Extent[],
  byFlag: readonly KeyRoute[] = [],
): KeyRoute[] {
  if (!shape.isKeyed) return [];
  const byName: KeyRoute[] = [];
  const byAction: KeyRoute[] = [];
  for (const [slot, extent] of extents.entries()) {
    if (!isListed(extent.form) || shape.dimensions[slot]?.[1] !== 'names') continue;
    if (countCells(extent.spans.slice(0, MAX_ROUTE_KEYS + 1)) > MAX_ROUTE_KEYS) continue;
    const cells = cellsOf(extent);
    const hasActions = cells[0]! < FIRST_HASHED_CELL;
    if (hasActions) cells.push(MANY_ACTIONS);
    (hasActions ? byAction : byName).push({ prefix: prefixOf(shape, slot), cells });
  }
  return [...byName, ...byFlag, ...byAction];
}

/** Routes to the rules that need all of these flags. */
export function needingAll(shape: Shape, flags: readonly number[]): KeyRoute[] {
  const prefix = prefixOf(shape, FLAG_SLOT);
  return flags.slice(0, MAX_ROUTE_KEYS).map((flag) => ({ prefix, cells: [flag] }));
}

/** The route to the rules that need no flag but these. */
export function needingOnly(shape: Shape, flags: readonly number[]): KeyRoute[] {
  if (flags.length > MAX_ROUTE_KEYS) return [];
  return [{ prefix: prefixOf(shape, FLAG_SLOT), cells: flags, orUnflagged: true }];
}

/** Undefined when the query says nothing about the shape's axes. */
export function areaQuery(
  shape: Shape,
  extents: readonly Extent[],
  boundsOf: (range: Span) => Bounds,
): AreaQuery | undefined {
  const axes = shape.axes.map((slot) => {
    const form = shape.dimensions[slot]![1];
    const bounds = boundsOf(hull(extents[slot]!.spans));
    const { startsBy = LAST_CELL, endsFrom = 0, inside = EVERY_CELL } = bounds;
    // The area of a half-open range records only the bound that it has.
    return {
      starts: [0, form === 'until' ? LAST_CELL : startsBy] as Span,
      ends: [form === 'from' ? 0 : endsFrom, LAST_CELL] as Span,
      inside,
    };
  });
  const spans = axes.flatMap(({ starts, ends, inside }) => [starts, ends, inside]);
  if (spans.every(([low, high]) => low === 0 && high === LAST_CELL)) return undefined;
  const box = (part: 'starts' | 'ends' | 'inside') =>
    boxOf(
      shape,
      axes.map((axis) => axis[part]),
    );
  // The parts of a meaning often have gaps in their ranges, which an area does not show.
  const suffices =
    shape.reach === 'whole' &&
    shape.dimensions.every(([, form], slot) => form === 'uses' || shape.axes.includes(slot));
  return { starts: box('starts'), ends: box('ends'), inside: box('inside'), suffices };
}
