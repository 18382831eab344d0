import type pg from 'pg';
import { OdrlError } from '../../model/index.js';
import { raw, sql, type Db } from './sql.js';

/** A state of the registry that several requests read, through any server. */
export interface Moment {
  /** Every write changes it. */
  readonly version: string;
  /** The id of a PostgreSQL snapshot, which lasts while some connection holds it. */
  readonly snapshot: string;
}

type InSnapshot = <Result>(work: (db: Db) => Promise<Result>) => Promise<Result>;

interface Held {
  readonly connection: Promise<{ client: pg.PoolClient; snapshot: string }>;
  /** Those who have begun and not finished. */
  readers: number;
  /** Whether anyone has come back for more. */
  isFollowed: boolean;
  timer?: NodeJS.Timeout;
}

/** Each takes a connection, and keeps PostgreSQL from clearing away old rows. */
const MOST_HELD = 4;
const IDLE_MS = 300_000;
/** The last page may have to be asked for again. */
const FINISHED_MS = 10_000;
const SNAPSHOT_ID = /^[\dA-F]+(-[\dA-F]+){2}$/;
const SNAPSHOT_GONE = /^(42704|22023|55000|0A000)$/;

const enter = (snapshot: string) => `SET TRANSACTION SNAPSHOT '${snapshot}'`;

/** Holds the snapshots of reads that take several requests. Readers of one version share one. */
export class Moments {
  readonly #held = new Map<string, Held>();

  constructor(
    private readonly pool: pg.Pool,
    private readonly inSnapshot: InSnapshot,
  ) {}

  /** Reads at `moment`, or else now. While there is `more`, it gives the moment to go on at. */
  async read<Page extends { readonly more: boolean }>(
    moment: Moment | undefined,
    work: (db: Db) => Promise<Page>,
  ): Promise<{ page: Page; moment?: Moment }> {
    const readIn = (snapshot?: string) =>
      this.inSnapshot(async (db) => {
        if (snapshot) await db.query(raw(enter(snapshot)));
        const version = await versionOf(db);
        if (moment && version !== moment.version) throw expired();
        const page = await work(db);
        if (page.more) snapshot ??= await this.#hold(db, version);
        this.#count(version, { isFirst: !moment, isLast: !page.more });
        return { page, moment: page.more && snapshot ? { version, snapshot } : undefined };
      });

    if (!moment || !SNAPSHOT_ID.test(moment.snapshot)) return readIn();
    return readIn(moment.snapshot).catch((error: pg.DatabaseError) => {
      if (!SNAPSHOT_GONE.test(error.code ?? '')) throw error;
      // If nothing has been written since, the present will do.
      return readIn();
    });
  }

  async close(): Promise<void> {
    for (const version of this.#held.keys()) this.#drop(version);
    await this.pool.end();
  }

  /** A snapshot of what `db` sees that outlasts its transaction. */
  async #hold(db: Db, version: string): Promise<string> {
    let held = this.#held.get(version);
    if (!held) {
      if (this.#held.size >= MOST_HELD) this.#makeRoom();
      const connection = this.#copy(db);
      const own = (held = { connection, readers: 0, isFollowed: false });
      this.#held.set(version, own);
      const forget = () => this.#held.get(version) === own && this.#drop(version);
      connection.then(({ client }) => client.on('error', forget), forget);
    }
    return (await held.connection).snapshot;
  }

  async #copy(db: Db) {
    const exportSnapshot = 'SELECT pg_export_snapshot() AS id';
    const [original] = await db.query<{ id: string }>(raw(exportSnapshot));
    const client = await this.pool.connect();
    try {
      // The time limit frees the snapshot of a server that has vanished.
      await client.query(`BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; ${enter(original!.id)};
        SET LOCAL idle_in_transaction_session_timeout = ${2 * IDLE_MS}`);
      const { rows } = await client.query<{ id: string }>(exportSnapshot);
      return { client, snapshot: rows[0]!.id };
    } catch (error) {
      client.release(true);
      throw error;
    }
  }

  #count(version: string, { isFirst, isLast }: Record<'isFirst' | 'isLast', boolean>): void {
    const held = this.#held.get(version);
    if (!held || (isFirst && isLast)) return;
    held.readers = isFirst ? held.readers + 1 : Math.max(held.readers - +isLast, +!isLast);
    held.isFollowed ||= !isFirst;
    clearTimeout(held.timer);
    held.timer = setTimeout(() => this.#drop(version), held.readers > 0 ? IDLE_MS : FINISHED_MS);
    held.connection.then(({ client }) => client.query('SELECT')).catch(() => undefined);
  }

  #makeRoom(): void {
    const all = [...this.#held];
    const spare =
      all.find(([, { readers, timer }]) => timer && readers === 0) ??
      all.find(([, { isFollowed }]) => !isFollowed);
    if (!spare) {
      throw new OdrlError('UNAVAILABLE', `${MOST_HELD} exports are running. Try again shortly.`);
    }
    this.#drop(spare[0]);
  }

  #drop(version: string): void {
    const held = this.#held.get(version);
    this.#held.delete(version);
    clearTimeout(held?.timer);
    held?.connection.then(({ client }) => client.release(true)).catch(() => undefined);
  }
}

/** The transaction that last saved the state, which every write does. */
async function versionOf(db: Db): Promise<string> {
  const [state] = await db.query<{ version: string }>(
    sql`SELECT xmin::text AS version FROM registry_state`,
  );
  return state!.version;
}

function expired(): OdrlError {
  const message = `The snapshot of this export is gone, after a restart or ${IDLE_MS / 60_000} minutes without a request. Begin it again.`;
  return new OdrlError('EXPORT_EXPIRED', message, 'after');
}
