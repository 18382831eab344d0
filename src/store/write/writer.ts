import { setTimeout as sleep } from 'node:timers/promises';
import { transactions, type SchemaPool } from '../database/connection.js';
import { busy, isBlocked, isClash } from '../database/errors.js';
import type { Db } from '../database/sql.js';
import { readState, takeStagingTurn } from '../tables/registry-state.js';
import { reserve, underLock, type Work } from './locked.js';
import { staged } from './staged.js';
import { Overtaken, type Write } from './write.js';

export type { Write };

// Every statement of a write is a lookup, but a table that has just grown still looks small to the
// planner. The last setting frees the lock of a server that has vanished.
const BEGIN = `BEGIN ISOLATION LEVEL READ COMMITTED;
  SET LOCAL enable_seqscan = off; SET LOCAL jit = off;
  SET LOCAL idle_in_transaction_session_timeout = '60s'`;

const MAX_WAIT_MS = 60_000;
const LARGEST_SHARE = 100;
/** The size, in ordinary policies, from which a write is staged. */
export const LARGE_WRITE = 200;
/** A write this many times smaller than the one being staged does not wait for it. */
const FAR_SMALLER = 20;
const STAGED_ATTEMPTS = 3;
const SMALLEST_GAP = 500;
const FIRST_PAUSE_MS = 20;
const LONGEST_PAUSE_MS = 2000;

export interface Extent {
  /** In ordinary policies. */
  readonly size: number;
  /** For a write that chooses its policy ids: the last that it would take, or 0 if it has no wish. */
  readonly lastIdAfter?: (lastGiven: number) => number;
}

/**
 * Writes commit in turn, across all servers, by locking one row. So they cannot see each other half
 * done, counts stay exact, and ids become visible in order. Reads never wait.
 */
export class Writer {
  /** Writes wait here and not at a lock, where each would keep a connection from the readers. */
  readonly #queues = { locked: Promise.resolve(), staged: Promise.resolve() };
  #waiting = 0;
  #staging?: { readonly size: number; readonly ended: Promise<unknown> };
  readonly #inTransaction;

  constructor(
    primary: SchemaPool,
    private readonly maxWaiting = 500,
  ) {
    this.#inTransaction = transactions(primary, BEGIN);
  }

  /** Under the lock. A write that needs a row of a staged one lets others pass, and tries again. */
  async run<Result>(work: Work<Result>): Promise<Result> {
    const deadline = Date.now() + MAX_WAIT_MS;
    for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(3 * pause, LONGEST_PAUSE_MS)) {
      try {
        return await this.#inTurn('locked', () => this.#locked(work), deadline);
      } catch (error) {
        if (!isBlocked(error)) throw error;
      }
      this.#waiting++;
      const paused = sleep(pause);
      await Promise.race([paused, this.#staging?.ended ?? paused]);
      this.#waiting--;
    }
  }

  /** Staged if it is large. One that keeps being overtaken takes the lock after all. */
  async sized<Result>(extent: Extent, work: Work<Result>): Promise<Result> {
    const { size } = extent;
    if (size < LARGE_WRITE || size * FAR_SMALLER <= (this.#staging?.size ?? 0))
      return this.run(work);
    return this.#inTurn('staged', async () => {
      for (let attempt = 0; attempt < STAGED_ATTEMPTS; attempt++) {
        const gap = Math.max(size, SMALLEST_GAP) * 10 ** attempt;
        const result = this.#inTransaction((db) => this.#stage(db, extent, gap, work));
        this.#staging = { size, ended: Promise.allSettled([result]) };
        try {
          return await result;
        } catch (error) {
          if (!(error instanceof Overtaken || isClash(error))) throw error;
        } finally {
          this.#staging = undefined;
        }
      }
      return this.run(work);
    });
  }

  /** Lets small writes of one kind share a transaction while they wait. `work` answers each in order. */
  shared<Item, Result>(work: (write: Write, items: readonly Item[]) => Promise<Result[]>) {
    let open: { readonly items: Item[]; readonly results: Promise<Result[]> } | undefined;
    const start = () => {
      const items: Item[] = [];
      const close = () => {
        if (open?.items === items) open = undefined;
      };
      const results = this.#inTurn('locked', () =>
        this.#locked((write) => {
          close();
          return work(write, items);
        }),
      );
      return { items, results: results.finally(close) };
    };
    return async (item: Item): Promise<Result> => {
      if (!open || open.items.length >= LARGEST_SHARE) open = start();
      const place = open.items.push(item) - 1;
      try {
        return (await open.results)[place]!;
      } catch (error) {
        if (!isBlocked(error)) throw error;
        // Only the one that needs a row of the staged write should wait for it.
        return (await this.run((write) => work(write, [item])))[0]!;
      }
    };
  }

  #locked<Result>(work: Work<Result>): Promise<Result> {
    return this.#inTransaction((db) => underLock(db, work));
  }

  async #stage<Result>(db: Db, { lastIdAfter }: Extent, gap: number, work: Work<Result>) {
    await takeStagingTurn(db);
    const start = await readState(db);
    const hasReserved = !!lastIdAfter?.(start.state.lastPolicyId);
    if (lastIdAfter && hasReserved) {
      // Others have to see the reservation now, so it is a write of its own.
      start.state.lastPolicyId = await this.#inTurn('locked', () =>
        this.#inTransaction((other) => reserve(other, lastIdAfter)),
      );
    }
    return staged(db, { ...start, gap, hasReserved }, work);
  }

  async #inTurn<Result>(
    queue: 'locked' | 'staged',
    task: () => Promise<Result>,
    deadline = Date.now() + MAX_WAIT_MS,
  ): Promise<Result> {
    if (this.#waiting >= this.maxWaiting) throw busy();
    const result = this.#queues[queue].then(() => {
      this.#waiting--;
      if (Date.now() > deadline) throw busy();
      return task();
    });
    this.#waiting++;
    this.#queues[queue] = Promise.allSettled([result]).then(() => undefined);
    return result;
  }
}
