import type pg from 'pg';
import { OdrlError } from '../../model/index.js';
import { deleteUnused } from '../sql/delete-unused.js';
import { lockState, type State } from '../tables/registry-state.js';
import { saveState } from '../sql/save-state.js';
import type { Sql } from '../database/sql.js';
import { inTransaction } from '../transaction.js';

/** A transaction that holds the registry's one write lock. */
export interface Write {
  readonly sql: Sql;
  /** Saved at the end. */
  readonly state: State;
  /** Meanings and documents that have lost a policy. Those left with none go at the end. */
  readonly released: { readonly meanings: Set<string>; readonly documents: Set<string> };
}

// Every statement of a write is a lookup, but a table that has just grown still looks small to the
// planner. The last setting frees the lock of a server that has vanished.
const BEGIN = `BEGIN ISOLATION LEVEL READ COMMITTED;
  SET LOCAL enable_seqscan = off; SET LOCAL jit = off;
  SET LOCAL idle_in_transaction_session_timeout = '60s'`;

const MAX_WAIT_MS = 60_000;

/**
 * Writes take turns, across all servers, by locking one row. So they cannot deadlock or see each
 * other half done, counts stay exact, and ids become visible in order. Reads never wait.
 */
export class Writer {
  /** Writes wait here and not at the lock, where each would keep a connection from the readers. */
  #queue: Promise<unknown> = Promise.resolve();

  #waiting = 0;

  constructor(
    private readonly pool: pg.Pool,
    private readonly maxWaiting = 500,
  ) {}

  async run<Result>(work: (write: Write) => Promise<Result>): Promise<Result> {
    if (this.#waiting >= this.maxWaiting) throw busy();
    const deadline = Date.now() + MAX_WAIT_MS;
    const result = this.#queue.then(() => {
      this.#waiting--;
      if (Date.now() > deadline) throw busy();
      return inTransaction(this.pool, BEGIN, (sql) => underLock(sql, work));
    });
    this.#waiting++;
    this.#queue = Promise.allSettled([result]).then(() => undefined);
    return result;
  }
}

async function underLock<Result>(sql: Sql, work: (write: Write) => Promise<Result>) {
  const released = { meanings: new Set<string>(), documents: new Set<string>() };
  const write = { sql, state: await lockState(sql), released };
  const result = await work(write);
  await deleteUnused(sql, [...released.meanings], [...released.documents]);
  await saveState(sql, write.state);
  return result;
}

function busy(): OdrlError {
  return new OdrlError('UNAVAILABLE', 'The registry is busy with other writes. Try again shortly.');
}
