import { createHash, randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import pg from 'pg';
import { OdrlError } from '../../model/index.js';

export interface Migration {
  readonly name: string;
  readonly sql: string;
}

/** The lock and the table are those of Prisma Migrate, so either tool can follow the other. */
export const MIGRATION_LOCK = 72707369;
const CREATE_HISTORY = `CREATE TABLE _prisma_migrations (
  id varchar(36) PRIMARY KEY,
  checksum varchar(64) NOT NULL,
  finished_at timestamptz,
  migration_name varchar(255) NOT NULL,
  logs text,
  rolled_back_at timestamptz,
  started_at timestamptz NOT NULL DEFAULT now(),
  applied_steps_count integer NOT NULL DEFAULT 0
)`;

interface Applied {
  readonly name: string;
  readonly checksum: string;
  readonly finished: boolean;
}

export async function readMigrations(): Promise<Migration[]> {
  const folder = new URL('../../../prisma/migrations/', import.meta.url);
  const entries = await readdir(folder, { withFileTypes: true });
  const names = entries.filter((entry) => entry.isDirectory()).map((entry) => entry.name);
  return Promise.all(
    names.sort().map(async (name) => {
      const sql = await readFile(new URL(`${name}/migration.sql`, folder), 'utf8');
      // Git may rewrite line ends on checkout, which must not change the checksum.
      return { name, sql: sql.replaceAll('\r\n', '\n') };
    }),
  );
}

/**
 * Applies the migrations that the database lacks, and returns their names. Each is one transaction
 * that holds the lock and reads the history afresh, so racing servers and transaction poolers are safe.
 */
export async function migrate(url: string, migrations?: readonly Migration[]): Promise<string[]> {
  migrations ??= await readMigrations();
  const client = new pg.Client(url).on('error', () => undefined);
  await client.connect();
  try {
    const applied: string[] = [];
    for (;;) {
      await client.query('BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL statement_timeout = 0');
      await client.query(`SELECT pg_advisory_xact_lock(${MIGRATION_LOCK})`);
      const next = findNext(migrations, await readHistory(client));
      if (next) await apply(client, next);
      await client.query('COMMIT');
      if (!next) return applied;
      applied.push(next.name);
    }
  } finally {
    await client.end();
  }
}

async function readHistory(client: pg.Client): Promise<Applied[]> {
  const existing = await client.query(
    `SELECT FROM pg_tables WHERE schemaname = current_schema() AND tablename = '_prisma_migrations'`,
  );
  if (existing.rowCount === 0) await client.query(CREATE_HISTORY);
  const { rows } = await client.query<Applied>(
    `SELECT migration_name AS name, checksum, finished_at IS NOT NULL AS finished
     FROM _prisma_migrations WHERE rolled_back_at IS NULL`,
  );
  return rows;
}

function findNext(migrations: readonly Migration[], history: Applied[]): Migration | undefined {
  for (const { name, checksum, finished } of history) {
    const known = migrations.find((migration) => migration.name === name);
    if (!known) {
      throw refusal(`is from a newer version of odrl-registry (it has migration ${name})`);
    }
    if (!finished) throw refusal(`has the unfinished migration ${name}`);
    if (checksum !== checksumOf(known)) throw refusal(`has a different migration named ${name}`);
  }
  return migrations.find(({ name }) => !history.some((applied) => applied.name === name));
}

async function apply(client: pg.Client, migration: Migration): Promise<void> {
  await client.query(migration.sql);
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, clock_timestamp(), 1)`,
    [randomUUID(), checksumOf(migration), migration.name],
  );
}

function checksumOf({ sql }: Migration): string {
  return createHash('sha256').update(sql).digest('hex');
}

function refusal(fault: string): OdrlError {
  return new OdrlError('UNAVAILABLE', `The database ${fault}, so this version cannot use it.`);
}
