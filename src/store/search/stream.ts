import type { Bounds, Lookup, LookupResult } from './probe-index.js';
import type { Probe } from './probes.js';
import type { KeyRoute } from './routes.js';
import type { IndexState } from './shape-cache.js';

/** What the streams of one statement have in common. */
export interface Round extends Bounds {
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

  /** Candidates per id, so far. One row that passes among the first few says little. */
  density(): number {
    const { passed, covered } = this.#seen;
    return passed <= 1 ? 0 : (passed - 1) / covered;
  }

  plan({ end, share, areaLimit }: Round): Lookup {
    const { test } = this.probe;
    const after = this.position;
    const rows = this.rowsUntil(end);
    const area = rows > MANY_ROWS && this.#areaMayFit(areaLimit) && this.probe.area?.();
    return area ? { test, after, area } : { test, after, keys: this.#choose(rows <= share).keys };
  }

  /** Moves past what the planned lookup has read, and gives the candidates among it. */
  take(lookup: Lookup, result: LookupResult, { upTo, areaLimit }: Round): readonly number[] {
    if (lookup.area) {
      if (result.examined < areaLimit) this.position = Infinity;
      else this.#areaExceeds = areaLimit;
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
    return this.density() * this.index.lastMeaningId < limit;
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
