import { probeIndex } from './probe-index.js';
import type { Db } from '../database/sql.js';
import type { Probe } from './probes.js';
import type { IndexState } from './shape-cache.js';
import type { RareSearch } from './rare-rules.js';
import { discounted, Stream, type Round } from './stream.js';

/** Ascending ids of meanings. No candidate up to `horizon` is missing; at the end it is Infinity. */
export interface Candidates {
  readonly ids: readonly number[];
  readonly horizon: number;
  /** Index rows read to find them. */
  readonly examined: number;
}

const FIRST_ROUND_ROWS = 256;
const LARGEST_ROUND_ROWS = 4096;
const ROUND_GROWTH = 4;
/** The area index is unordered, so it helps only if it is read to the end. It gets more rows. */
const AREA_FACTOR = 12;
/** Where thousands of shapes would each look up many keys, they list their rules instead. */
const KEYS_PER_STATEMENT = 24_000;
const FEW_KEYS = 2;
/** One call returns what it has once it has read this many rows. */
const ROWS_PER_CALL = 20_000;

/** Merges the probes' index entries into one list by meaning id, reading as little as it can. */
export class Merge {
  readonly #streams: Stream[];
  #found: number[] = [];
  #roundRows = FIRST_ROUND_ROWS;

  constructor(
    private readonly db: Db,
    probes: readonly Probe[],
    private readonly rare: RareSearch,
    private readonly index: IndexState,
  ) {
    const mostKeys = Math.max(FEW_KEYS, KEYS_PER_STATEMENT / probes.length);
    this.#streams = probes.map((probe) => {
      const routes = probe.routes.filter(({ cells }) => cells.length <= mostKeys);
      return new Stream(probe, routes, index);
    });
  }

  /** Up to `wanted` candidates after the id `after`. The first call always gets beyond it. */
  async next(after: number, wanted: number): Promise<Candidates> {
    // No goal lies beyond the last of these, unless they are all that are left.
    const found = new Set([...this.#found, ...this.rare.next(after, wanted)]);
    this.#found = [...found].filter((id) => id > after).sort((a, b) => a - b);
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
    const reads = streams.reduce((sum, stream) => sum + stream.width, 0);
    const limit = Math.min(Math.max(2, Math.ceil(this.#roundRows / reads)), 2 * wanted);
    const areaLimit = AREA_FACTOR * share;
    const reach = reachOf(streams, end, this.#roundRows);
    const isBarren = streams.every(({ passed }) => passed === 0);
    const round: Round = { upTo: goal, end, reach, share, limit, areaLimit, isBarren };
    this.#roundRows = Math.min(LARGEST_ROUND_ROWS, this.#roundRows * ROUND_GROWTH);

    const lookups = streams.map((stream) => stream.plan(round));
    const results = await probeIndex(this.db, lookups, goal);
    const found = new Set(this.#found);
    for (const [at, stream] of streams.entries()) {
      for (const id of stream.take(lookups[at]!, results[at]!, round)) found.add(id);
    }
    this.#found = [...found].sort((a, b) => a - b);
    return results.reduce((sum, { examined }) => sum + examined, 0);
  }
}

/** The id by which these streams should have given `wanted` more candidates, going by their past. */
function likelyEnd(streams: readonly Stream[], wanted: number): number {
  let start = Infinity;
  let density = 0;
  let passed = 0;
  for (const stream of streams) {
    start = Math.min(start, stream.position);
    density += stream.density();
    passed += stream.passed;
  }
  return start + wanted / (discounted(passed) * density);
}

/** About the furthest id, up to `end`, that so many rows take all of these streams to. */
function reachOf(streams: readonly Stream[], end: number, rows: number): number {
  const measured = streams.filter((stream) => stream.rowsUntil(end) < Infinity);
  const rowsUntil = (id: number) =>
    measured.reduce((sum, stream) => sum + Math.max(0, stream.rowsUntil(id)), 0);
  let [near, far] = [streams.reduce((least, { position }) => Math.min(least, position), end), end];
  if (rowsUntil(far) <= rows) return far;
  for (let step = 0; step < 16; step++) {
    const middle = (near + far) / 2;
    if (rowsUntil(middle) <= rows) near = middle;
    else far = middle;
  }
  return near;
}
