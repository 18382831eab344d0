import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openDatabase } from '../../../src/store/database/index.js';
import { DEFAULT_POOL, explainDatabaseError } from '../../../src/store/index.js';
import { createTestDatabase, runSql } from '../../support/database.js';

let database;
beforeAll(async () => (database = await createTestDatabase({ statementMs: 1000 })));
afterAll(() => database.close());

const refusalOf = (query) => query.then(() => 'no error', explainDatabaseError);

describe.each([
  ['the pool', (sql) => database.primary.pool.query(sql)],
  ['Prisma', (sql) => database.primary.prisma.$executeRawUnsafe(sql)],
])('through %s', (_name, run) => {
  test('a statement may run up to its time limit and no longer', async () => {
    expect(await refusalOf(run('SELECT pg_sleep(0.1)'))).toBe('no error');
    expect(await refusalOf(run('SELECT pg_sleep(1.1)'))).toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining('statementMs'),
    });
  });

  test('a lost connection is UNAVAILABLE, and the next query works', async () => {
    const refusal = await refusalOf(run('SELECT pg_terminate_backend(pg_backend_pid())'));
    expect(refusal.code).toBe('UNAVAILABLE');
    await expect.poll(() => refusalOf(run('SELECT 1'))).toBe('no error');
  });

  test('a fault of ours is not passed off as an outage', async () => {
    expect(await refusalOf(run('SELECT FROM nowhere'))).toBeUndefined();
  });
});

test('says why it cannot connect, without the password', async () => {
  const url = Object.assign(new URL(database.url), {
    password: 'hunter2',
    pathname: 'absent',
  }).href;
  const error = await openDatabase({ ...DEFAULT_POOL, dataDir: '', url }).catch((error) => error);
  expect(error.message).toMatch(/^Cannot use the database: /);
  expect(error.message).not.toContain('hunter2');
});

test('refuses a database that is not UTF-8', async () => {
  const name = `latin_${process.pid}_${Date.now()}`;
  await runSql(
    database.url,
    `CREATE DATABASE ${name} ENCODING LATIN1 LOCALE 'C' TEMPLATE template0`,
  );
  const url = Object.assign(new URL(database.url), { pathname: name }).href;
  await expect(openDatabase({ ...DEFAULT_POOL, dataDir: '', url })).rejects.toThrow(
    'UTF8 is needed',
  );
});
