import { probeIndex, type Lookup, type LookupResult } from '../sql/probe-index.js';
import type { Sql } from '../sql/sql.js';
import type { Probe } from './probes.js';
import type { KeyRoute } from './routes.js';
import type { IndexState } from './shapes.js';

/** Ascending ids of meanings. No candidate up to `horizon` is missing; at the end it is Infinity. */
export interface Candidates {
  readonly ids: readonly number[];
  readonly horizon: number;
  /** Index rows read to find them. */
  readonly examined: number;
}

interface Stream {
  readonly probe: Probe;
  /** Each route lists the same matches in the same order, so the stream may change between them. */
  readonly routes: Route[];
  /** Every candidate up to this id has been found. */
  position: number;
  /** Meanings listed and passed, and the ids that they spread over, on ordered routes. */
  examined: number;
  passed: number;
  covered: number;
  /** The greatest stride of a route in this search; 0 before the first. */
  stride: number;
  /** The area index is known to hold more rules for this probe than this. */
  areaExceeds: number;
}

interface Route {
  /** Absent for the route that lists every rule of the shape. */
  readonly keys?: KeyRoute;
  /** Ids passed over per row read, when last used. Infinity if it never was. */
  stride: number;
}

const FIRST_ROUND_ROWS = 256;
const LARGEST_ROUND_ROWS = 4096;
const ROUND_GROWTH = 4;
/** The area index is unordered, so it helps only if it is read to the end. It gets more rows. */
const AREA_FACTOR = 6;
/** Below this share of rows passing their test, a stream looks for a better route. */
const POOR_YIELD = 0.25;
/** One call returns what it has once it has read this many rows. */
const ROWS_PER_CALL = 20_000;

/** Merges the probes' index entries into one list by meaning id, reading as little as it can. */
export class Merge {
  readonly #streams: Stream[];
  #found: number[] = [];
  #roundRows = FIRST_ROUND_ROWS;

  constructor(
    private readonly sql: Sql,
    probes: readonly Probe[],
    private readonly index: IndexState,
  ) {
    this.#streams = probes.map((probe) => ({
      probe,
      routes: (probe.routes.length > 0 ? probe.routes : [undefined]).map((keys) => ({
        keys,
        stride: (keys && index.strides.get(keys.prefix)) ?? Infinity,
      })),
      position: 0,
      examined: 0,
      passed: 0,
      covered: 0,
      stride: 0,
      areaExceeds: 0,
    }));
  }

  /** Up to `wanted` candidates after the id `after`. The first call always gets beyond it. */
  async next(after: number, wanted: number): Promise<Candidates> {
    this.#found = this.#found.filter((id) => id > after);
    for (const stream of this.#streams) stream.position = Math.max(stream.position, after);

    let examined = 0;
    for (;;) {
      const goal = this.#found[wanted - 1] ?? Infinity;
      const behind = this.#streams.filter(({ position }) => position < goal);
      if (behind.length === 0 || examined >= ROWS_PER_CALL) {
        const horizon = behind.reduce((least, { position }) => Math.min(least, position), goal);
        return { ids: this.#found.filter((id) => id <= horizon), horizon, examined };
      }
      examined += await this.#advance(behind, goal, wanted);
    }
  }

  /** One statement that moves the streams forwards, though not beyond `goal`. */
  async #advance(streams: readonly Stream[], goal: number, wanted: number): Promise<number> {
    const share = Math.max(2, Math.ceil(this.#roundRows / streams.length));
    const end = Math.min(goal, this.index.lastMeaningId, likelyEnd(streams, wanted));
    const needed = streams.reduce((most, stream) => Math.max(most, rowsUntil(end, stream)), 0);
    const enough = this.#roundRows === FIRST_ROUND_ROWS ? 2 * wanted : Math.ceil(2 * needed) + 8;
    const bounds = { upTo: goal, limit: Math.min(share, enough), areaLimit: AREA_FACTOR * share };
    this.#roundRows = Math.min(LARGEST_ROUND_ROWS, this.#roundRows * ROUND_GROWTH);

    const routes = streams.map((stream) => chooseRoute(stream, rowsUntil(end, stream) <= share));
    const lookups = streams.map((stream, at): Lookup => {
      const { test } = stream.probe;
      const isLong = rowsUntil(end, stream) * 2 > bounds.areaLimit;
      const byArea = isLong && this.#areaMayFit(stream, bounds.areaLimit);
      const area = byArea && stream.probe.area?.();
      return { test, after: stream.position, ...(area ? { area } : { keys: routes[at]!.keys }) };
    });
    const results = await probeIndex(this.sql, lookups, bounds);

    const found = new Set(this.#found);
    for (const [at, stream] of streams.entries()) {
      const result = results[at]!;
      for (const id of result.ids) found.add(id);
      if (!lookups[at]!.area) this.#record(stream, routes[at]!, result, goal);
      else if (result.stoppedAt === undefined) stream.position = Infinity;
      else stream.areaExceeds = bounds.areaLimit;
    }
    this.#found = [...found].sort((a, b) => a - b);
    return results.reduce((sum, { examined }) => sum + examined, 0);
  }

  /** Whether, going by the rows seen so far, the area index could list all matches at once. */
  #areaMayFit(stream: Stream, limit: number): boolean {
    if (!yieldsPoorly(stream) || stream.areaExceeds * 2 > limit) return false;
    if (stream.routes.some(({ stride }) => stride === Infinity)) return false;
    // One row that passes among the first few says little, so it is not counted.
    return ((stream.passed - 1) / stream.covered) * this.index.lastMeaningId < limit;
  }

  #record(stream: Stream, route: Route, result: LookupResult, goal: number): void {
    const reached = result.stoppedAt ?? goal;
    const covered = Math.max(1, Math.min(reached, this.index.lastMeaningId) - stream.position);
    stream.examined += result.examined;
    stream.passed += result.ids.length;
    stream.covered += covered;
    stream.position = reached;
    if (result.examined === 0 && reached < Infinity) return;
    route.stride = covered / Math.max(1, result.examined);
    stream.stride = Math.max(stream.stride, route.stride);
    if (route.keys) this.index.strides.set(route.keys.prefix, route.stride);
  }
}

/** The id by which these streams should have given `wanted` more candidates, going by their past. */
function likelyEnd(streams: readonly Stream[], wanted: number): number {
  let start = Infinity;
  let density = 0;
  for (const { position, passed, covered } of streams) {
    start = Math.min(start, position);
    if (passed > 0) density += passed / covered;
  }
  return start + wanted / density;
}

/** An estimate of the rows that lie between a stream and the id `end`, on its fastest route. */
function rowsUntil(end: number, { position, stride }: Stream): number {
  return stride === 0 ? Infinity : (end - position) / stride;
}

function yieldsPoorly({ passed, examined }: Stream): boolean {
  return passed < examined * POOR_YIELD;
}

/** The fastest route. One not yet tried gets its turn when the yield is poor and the end is far. */
function chooseRoute(stream: Stream, isNearEnd: boolean): Route {
  const tried = stream.routes.filter(({ stride }) => stride < Infinity);
  const explores = tried.length === 0 || (yieldsPoorly(stream) && !isNearEnd);
  const choices = explores ? stream.routes : tried;
  return choices.reduce((best, route) => (route.stride > best.stride ? route : best));
}
