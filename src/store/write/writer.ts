import { OdrlError } from '../../model/index.js';
import { batches } from '../batches.js';
import { transactions, type SchemaPool } from '../database/connection.js';
import type { Db } from '../database/sql.js';
import { deleteUnused } from '../tables/policy.js';
import { lockState, saveState, type State } from '../tables/registry-state.js';
import { pruningShapes } from '../tables/shape.js';

/** A transaction that holds the registry's one write lock. */
export interface Write extends Db {
  /** Saved at the end. */
  readonly state: State;
  /** Meanings and documents that have lost a policy. Those left with none go at the end. */
  readonly released: Record<'meaning' | 'document', Set<string>>;
}

// Every statement of a write is a lookup, but a table that has just grown still looks small to the
// planner. The last setting frees the lock of a server that has vanished.
const BEGIN = `BEGIN ISOLATION LEVEL READ COMMITTED;
  SET LOCAL enable_seqscan = off; SET LOCAL jit = off;
  SET LOCAL idle_in_transaction_session_timeout = '60s'`;

const MAX_WAIT_MS = 60_000;
const LARGEST_SHARE = 100;
const IDS_PER_DELETE = 5000;

/**
 * Writes take turns, across all servers, by locking one row. So they cannot deadlock or see each
 * other half done, counts stay exact, and ids become visible in order. Reads never wait.
 */
export class Writer {
  /** Writes wait here and not at the lock, where each would keep a connection from the readers. */
  #queue: Promise<unknown> = Promise.resolve();
  #waiting = 0;
  readonly #inTransaction;

  constructor(
    primary: SchemaPool,
    private readonly maxWaiting = 500,
  ) {
    this.#inTransaction = transactions(primary, BEGIN);
  }

  async run<Result>(work: (write: Write) => Promise<Result>): Promise<Result> {
    if (this.#waiting >= this.maxWaiting) throw busy();
    const deadline = Date.now() + MAX_WAIT_MS;
    const result = this.#queue.then(() => {
      this.#waiting--;
      if (Date.now() > deadline) throw busy();
      return this.#inTransaction((db) => underLock(db, work));
    });
    this.#waiting++;
    this.#queue = Promise.allSettled([result]).then(() => undefined);
    return result;
  }

  /** Lets small writes of one kind share a transaction while they wait. `work` answers each in order. */
  shared<Item, Result>(work: (write: Write, items: readonly Item[]) => Promise<Result[]>) {
    let open: { readonly items: Item[]; readonly results: Promise<Result[]> } | undefined;
    const start = () => {
      const items: Item[] = [];
      const close = () => {
        if (open?.items === items) open = undefined;
      };
      const results = this.run((write) => {
        close();
        return work(write, items);
      });
      return { items, results: results.finally(close) };
    };
    return async (item: Item): Promise<Result> => {
      if (!open || open.items.length >= LARGEST_SHARE) open = start();
      const place = open.items.push(item) - 1;
      return (await open.results)[place]!;
    };
  }
}

async function underLock<Result>(db: Db, work: (write: Write) => Promise<Result>) {
  const released = { meaning: new Set<string>(), document: new Set<string>() };
  const write = { ...db, state: await lockState(db), released };
  const result = await work(write);
  for (const table of ['meaning', 'document'] as const) {
    for (const ids of batches([...released[table]], IDS_PER_DELETE)) {
      const remove = () => deleteUnused(write, table, ids);
      await (table === 'meaning' ? pruningShapes(write, ids, remove) : remove());
    }
  }
  await saveState(write, write.state);
  return result;
}

function busy(): OdrlError {
  return new OdrlError('UNAVAILABLE', 'The registry is busy with other writes. Try again shortly.');
}
