import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { PrismaClient } from '../generated/client.js';
import { Moments } from './moments.js';
import type { DatabaseLog, DatabaseSettings } from './settings.js';
import type { Db, Sql } from './sql.js';

/** One PostgreSQL server. Prisma and raw SQL draw on the same pool. */
export type Connection = Awaited<ReturnType<typeof connect>>;

const OLDEST_POSTGRESQL = 15;
/** Covers both opening a connection and waiting for a free one. */
const CONNECT_MS = 10_000;
const PING_MS = 2000;
export const PROTOCOL_VIOLATION = '08P01';
const SNAPSHOT = 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY';
/** Prisma takes every time for UTC, and the driver reads only ISO dates and needs every digit. */
const PIN_FORMATS = `SELECT set_config(name, value, false)
  FROM (VALUES ('TimeZone', 'UTC'), ('DateStyle', 'ISO, MDY'), ('extra_float_digits', '1'))
    pinned (name, value)
  WHERE current_setting(name) <> value`;

export async function connect(
  url: string,
  schema: string,
  { poolSize, statementMs }: DatabaseSettings,
  log?: DatabaseLog,
) {
  const base = { connectionString: url, application_name: 'odrl-registry', keepAlive: true };
  const timeLimit = await negotiateTimeLimit(base, statementMs);
  if (timeLimit.statement_timeout === undefined) {
    log?.warn({}, 'A pooler refuses statement_timeout: set it on the database role as well.');
  }
  const pool = createPool({
    ...base,
    ...timeLimit,
    max: poolSize,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool awaits it
    onConnect: (client) => client.query(PIN_FORMATS),
    connectionTimeoutMillis: CONNECT_MS,
    // A server that has vanished cannot enforce its own time limit.
    query_timeout: statementMs + 1000,
  });
  // Probes have their own connection, so that a busy server is not taken for a broken one.
  const probes = createPool({
    ...base,
    max: 1,
    connectionTimeoutMillis: PING_MS,
    query_timeout: PING_MS,
  });
  const prisma = prismaOn(pool, schema);
  const snapshot = transactions({ pool, schema }, SNAPSHOT);
  const moments = new Moments(
    createPool({ ...base, connectionTimeoutMillis: CONNECT_MS, query_timeout: CONNECT_MS }),
    snapshot,
  );
  return {
    pool,
    schema,
    prisma,
    query: queryOn(pool),
    /** Several reads that see the same moment. */
    snapshot,
    moments,
    async ping() {
      await probes.query('SELECT 1');
    },
    async close() {
      await prisma.$disconnect();
      await Promise.all([pool.end(), probes.end(), moments.close()]);
    },
  };
}

/** A pool whose connections find the tables in `schema`. Prisma has to be told its name. */
export interface SchemaPool {
  readonly pool: pg.Pool;
  readonly schema: string;
}

const prismaOn = (pool: pg.Pool, schema: string) =>
  new PrismaClient({ adapter: new PrismaPg(pool, { schema }) });

function queryOn(connection: pg.Pool | pg.PoolClient): Db['query'] {
  return async <Row extends object>(statement: Sql) => {
    const parameters: unknown[] = [];
    return (await connection.query<Row>(statement.render(parameters), parameters)).rows;
  };
}

/**
 * Runs transactions, each committed if its `work` succeeds. `begin` opens one, and its settings end
 * with it. Prisma's own would carry the hand-written statements too, at several times their cost.
 */
export function transactions({ pool, schema }: SchemaPool, begin: string) {
  const idle: ReturnType<typeof borrower>[] = [];
  return async <Result>(work: (db: Db) => Promise<Result>): Promise<Result> => {
    const client = await pool.connect();
    const { prisma, lent } = idle.pop() ?? borrower(schema);
    Object.assign(lent, { query: client.query.bind(client) });
    try {
      await client.query(begin);
      const result = await work({ prisma, query: queryOn(client) });
      await client.query('COMMIT');
      client.release();
      return result;
    } catch (error) {
      // Closing the connection rolls back, also where a statement is stuck or the server is gone.
      client.release(true);
      throw error;
    } finally {
      lent.query = refuse;
      idle.push({ prisma, lent });
    }
  };
}

const refuse = () => Promise.reject(new Error('Prisma has left the transaction.'));

/** A Prisma client whose pool has no connections, and is lent that of a transaction. */
function borrower(schema: string) {
  const lent = Object.assign(new pg.Pool(), { query: refuse, connect: refuse });
  return { lent, prisma: prismaOn(lent, schema) };
}

/** A lost connection fails its query and leaves the pool; unheard, it would end the process. */
function createPool(config: pg.PoolConfig): pg.Pool {
  const ignore = () => undefined;
  return new pg.Pool(config).on('error', ignore).on('connect', (client) => {
    client.on('error', ignore);
  });
}

/** Poolers refuse start-up parameters that they cannot carry from one connection to the next. */
async function negotiateTimeLimit(
  base: pg.ClientConfig,
  statementMs: number,
): Promise<{ statement_timeout?: number }> {
  const timeLimit = { statement_timeout: statementMs };
  try {
    await withClient({ ...base, ...timeLimit }, () => Promise.resolve());
    return timeLimit;
  } catch (error) {
    if ((error as pg.DatabaseError).code !== PROTOCOL_VIOLATION) throw error;
    return {};
  }
}

/** Does `work` on a connection of its own. */
export async function withClient<Result>(
  to: string | pg.ClientConfig,
  work: (client: pg.Client) => Promise<Result>,
): Promise<Result> {
  const config = typeof to === 'string' ? { connectionString: to } : to;
  const client = new pg.Client({ ...config, connectionTimeoutMillis: CONNECT_MS });
  client.on('error', () => undefined);
  try {
    await client.connect();
    return await work(client);
  } finally {
    await client.end();
  }
}

export async function checkServer(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ major: number; encoding: string }>(
    `SELECT current_setting('server_version_num')::int / 10000 AS major,
            current_setting('server_encoding') AS encoding`,
  );
  const { major, encoding } = rows[0]!;
  if (major < OLDEST_POSTGRESQL) {
    throw new Error(`it is PostgreSQL ${major}, and ${OLDEST_POSTGRESQL} or later is needed`);
  }
  if (encoding !== 'UTF8') throw new Error(`its encoding is ${encoding}, and UTF8 is needed`);
}
