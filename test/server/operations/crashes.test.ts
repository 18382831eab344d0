import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { identify } from '../../../src/store/database/embedded/process-identity.js';
import { runSql } from '../../support/database.js';
import { createFolder, startProcess } from '../../support/process.js';
import {
  childrenOf,
  expectFound,
  expectSound,
  killAll,
  PATIENTLY,
  postmasterOf,
  register,
  startWriting,
  statusOf,
} from './traffic.js';

const DATA_DIR = join(createFolder(), 'data');
let server;
beforeAll(async () => (server = await startProcess({ DATA_DIR })));
afterAll(() => server?.stop());

/** The server's children, and PostgreSQL's. */
const descendants = () => childrenOf(server.pid).flatMap((pid) => [pid, ...childrenOf(pid)]);

test('a second server on the same DATA_DIR is refused', async () => {
  await expect(startProcess({ DATA_DIR })).rejects.toThrow(
    `Another odrl-registry (process ${server.pid}) is using ${DATA_DIR}`,
  );
  expect(await statusOf(server, 'readyz')).toBe(200);
});

test.each([
  ['the server', () => [server.pid]],
  [
    'the server, leaving PostgreSQL running',
    () => [...childrenOf(server.pid).filter((pid) => pid !== postmasterOf(DATA_DIR)), server.pid],
  ],
  ['the server and all of PostgreSQL', () => [server.pid, ...descendants()]],
])('kill -9 of %s in mid-write loses nothing acknowledged', async (_victims, choose) => {
  const writing = startWriting(server);
  await writing.acknowledge(20);
  const earlier = descendants();
  killAll(choose());
  await writing.stop();

  server = await startProcess({ DATA_DIR });
  await expectFound(server, writing.acknowledged);
  expect(earlier.filter(identify)).toEqual([]);
});

test('kill -9 of PostgreSQL in mid-write is mended without a restart', async () => {
  const writing = startWriting(server);
  await writing.acknowledge(20);
  const postmaster = postmasterOf(DATA_DIR);
  killAll([postmaster, ...childrenOf(postmaster)]);
  await expect.poll(() => writing.failures.length, PATIENTLY).toBeGreaterThan(0);
  await writing.acknowledge(20);
  await writing.stop();

  expect(new Set(writing.failures)).toEqual(new Set(['UNAVAILABLE']));
  await expectFound(server, writing.acknowledged);
});

test('after all those kills, the index is exactly that of the policies', () => expectSound(server));

test('SIGTERM finishes the request in progress and leaves no process behind', async () => {
  const url = readFileSync(join(DATA_DIR, 'url'), 'utf8');
  const blocker = new pg.Client(url).on('error', () => undefined);
  await blocker.connect();
  await blocker.query('BEGIN; LOCK TABLE registry_state');
  const answer = register(server, 0);
  await expect
    .poll(() => runSql(url, 'SELECT FROM pg_locks WHERE NOT granted'), PATIENTLY)
    .not.toEqual([]);

  const processes = descendants();
  const exited = server.stop('SIGTERM');
  await expect.poll(() => statusOf(server, 'readyz').catch(() => 0), PATIENTLY).not.toBe(200);
  await blocker.end();

  expect((await answer).data.registerPolicy.created).toBe(true);
  expect(await exited).toBe(0);
  expect(processes.length).toBeGreaterThan(2);
  expect(processes.filter(identify)).toEqual([]);
});
