import type { Lookup, LookupResult } from './probe-index.js';
import type { Probe } from './probes.js';
import type { KeyRoute } from './routes.js';
import type { IndexState } from './shape-cache.js';

/** What the streams of one statement have in common. */
export interface Round {
  /** No candidate beyond this id is wanted. */
  readonly upTo: number;
  /** The id that all streams together have the rows to get to. */
  readonly reach: number;
  /** The rows for each key of a route that this search has not yet used. */
  readonly limit: number;
  readonly areaLimit: number;
  /** No row has passed yet, so the areas may well be empty. */
  readonly isBarren: boolean;
  /** The id by which the page is likely to be full. */
  readonly end: number;
  /** The most rows that one stream may read in order. */
  readonly share: number;
}

interface Route {
  /** Absent for the route that lists every rule of the shape. */
  readonly keys?: KeyRoute;
  /** Ids passed over per row read, when last used. Infinity if it never was. */
  stride: number;
}

/** Routes of two kinds share the prefix of the flags, and differ in stride. */
const nameOf = ({ prefix, orUnflagged }: KeyRoute): number => (orUnflagged ? ~prefix : prefix);

/** Below this share of rows passing their test, a stream looks for a better route. */
const POOR_YIELD = 0.25;
/** Finding an area in the R-tree costs about as much as reading this many rows in order. */
const MANY_ROWS = 500;
/** The same for an area that is empty. */
const SOME_ROWS = 40;
/** Read beyond the estimate, so that a key that is nearly at its end gets there. */
const SPARE_ROWS = 4;

/** How far to trust a density that rests on so many rows. One among the first few says little. */
export const discounted = (passed: number) => (passed <= 1 ? 0 : (passed - 1) / passed);

/**
 * The meanings that pass one probe, in ascending order. Every route gives the same ones, so the
 * stream may change between routes, and its estimates decide only what that costs.
 */
export class Stream {
  /** Every candidate up to this id has been found. */
  position = 0;
  /** The most keys that one of its routes looks up. */
  readonly width: number;
  readonly #routes: Route[];
  /** Meanings read and passed, and the ids that they spread over. */
  readonly #seen = { examined: 0, passed: 0, covered: 0 };
  /** The routes whose strides are from this search. */
  readonly #used = new Set<Route>();
  /** The area is known to hold at least this many rules. */
  #areaExceeds = 0;

  constructor(
    private readonly probe: Probe,
    routes: readonly KeyRoute[],
    private readonly index: IndexState,
  ) {
    this.width = routes.reduce((most, { cells }) => Math.max(most, cells.length), 1);
    this.#routes = (routes.length > 0 ? routes : [undefined]).map((keys) => ({
      keys,
      stride: (keys && index.strides.get(nameOf(keys))) ?? Infinity,
    }));
  }

  /** An estimate of the rows that lie before the id `end`, on the fastest route. */
  rowsUntil(end: number): number {
    let rows = Infinity;
    for (const { stride } of this.#used) rows = Math.min(rows, (end - this.position) / stride);
    return rows;
  }

  get passed(): number {
    return this.#seen.passed;
  }

  /** Candidates per id, so far. */
  density(): number {
    return this.passed === 0 ? 0 : this.passed / this.#seen.covered;
  }

  plan({ end, reach, share, limit, areaLimit, isBarren }: Round): Lookup {
    const { test } = this.probe;
    const after = this.position;
    const rows = this.rowsUntil(end);
    // An area that proves too large has then cost no more than reading in order would.
    const areaRows = Math.ceil(Math.min(areaLimit, rows));
    const isFar = rows > (isBarren ? SOME_ROWS : MANY_ROWS);
    const area = isFar && this.#areaMayFit(areaRows) && this.probe.area?.();
    if (area) return { test, after, area, rows: areaRows };
    const route = this.#choose(rows <= share);
    const { keys, stride } = route;
    if (!this.#used.has(route)) return { test, after, keys, rows: limit };
    // However wrong the estimate, it reads a fair part of its share, so rounds stay few.
    const needed = Math.max((reach - after) / stride, share / 8);
    const forEachKey = Math.ceil(needed / Math.max(1, keys?.cells.length ?? 1));
    return { test, after, keys, rows: forEachKey + SPARE_ROWS };
  }

  /** Moves past what the planned lookup has read, and gives the candidates among it. */
  take(lookup: Lookup, result: LookupResult, { upTo }: Round): readonly number[] {
    if (lookup.area) {
      if (result.examined < lookup.rows) this.position = Infinity;
      else this.#areaExceeds = lookup.rows;
      return this.position === Infinity ? result.ids : [];
    }
    const reached = result.stoppedAt ?? upTo;
    const covered = Math.max(1, Math.min(reached, this.index.lastMeaningId) - this.position);
    this.#seen.examined += result.examined;
    this.#seen.passed += result.ids.length;
    this.#seen.covered += covered;
    this.position = reached;
    if (result.examined > 0 || reached === Infinity) {
      const route = this.#routes.find(({ keys }) => keys === lookup.keys)!;
      route.stride = covered / Math.max(1, result.examined);
      this.#used.add(route);
      if (route.keys) this.index.strides.set(nameOf(route.keys), route.stride);
    }
    return result.ids;
  }

  /** Whether, going by the rows seen so far, the area could be listed within the limit. */
  #areaMayFit(limit: number): boolean {
    if (!this.#yieldsPoorly() || this.#areaExceeds * 2 > limit) return false;
    if (this.#routes.some(({ stride }) => stride === Infinity)) return false;
    return discounted(this.passed) * this.density() * this.index.lastMeaningId < limit;
  }

  #yieldsPoorly(): boolean {
    return this.#seen.passed < this.#seen.examined * POOR_YIELD;
  }

  /** The fastest route. One not yet tried gets its turn when the yield is poor and the end is far. */
  #choose(isNearEnd: boolean): Route {
    const tried = this.#routes.filter(({ stride }) => stride < Infinity);
    const explores = tried.length === 0 || (this.#yieldsPoorly() && !isNearEnd);
    const choices = explores ? this.#routes : tried;
    return choices.reduce((best, route) => (route.stride > best.stride ? route : best));
  }
}
