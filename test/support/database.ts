import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import pg from 'pg';
import { inject } from 'vitest';
import { openDatabase } from '../../src/store/database/index.js';
import { DEFAULT_POOL } from '../../src/store/index.js';
import { createStore } from '../../src/store/store.js';

/** The URL of a new, empty database. TEST_DATABASE_URL names a server to use instead of ours. */
export async function createDatabaseUrl(): Promise<string> {
  const url = new URL(process.env.TEST_DATABASE_URL ?? (await startSharedServer()));
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await runSql(url.href, `CREATE DATABASE ${name}`);
  url.pathname = name;
  return url.href;
}

/** The store of a new, migrated database, with its connections. Close it when done. */
export async function createTestDatabase(overrides = {}) {
  const url = await createDatabaseUrl();
  const database = await openDatabase({ ...DEFAULT_POOL, dataDir: '', url, ...overrides });
  return { ...database, ...createStore(database), url };
}

/** The rows of one statement, on a connection of its own. */
export async function runSql(url: string, sql: string, values?: unknown[]) {
  const client = new pg.Client(url).on('error', () => undefined);
  await client.connect();
  try {
    return (await client.query(sql, values)).rows;
  } finally {
    await client.end();
  }
}

async function startSharedServer(): Promise<string> {
  const { launcherPort, folder } = inject('postgres');
  const failure = await text(connect(launcherPort, '127.0.0.1'));
  if (failure) throw new Error(failure);
  return readFileSync(join(folder, 'url'), 'utf8');
}
