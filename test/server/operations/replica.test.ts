import { cpSync, chmodSync, writeFileSync, appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { clusterOf, ensureCluster, USER } from '../../../src/store/database/embedded/cluster.js';
import { findFreePort } from '../../../src/store/database/embedded/index.js';
import { prepareInstallation } from '../../../src/store/database/embedded/installation.js';
import { startPostmaster } from '../../../src/store/database/embedded/postmaster.js';
import { runSql } from '../../support/database.js';
import { createFolder, startProcess } from '../../support/process.js';
import { expectFound, find, PATIENTLY, register, startWriting, statusOf } from './traffic.js';

const installation = prepareInstallation(createFolder());
let primary, replica, server;

/** A PostgreSQL that stays down until it is started again, at the same URL. */
async function startPostgres(folder, password) {
  const port = await findFreePort();
  let postmaster = await startPostmaster(folder, installation, port);
  return {
    url: `postgresql://${USER}:${password}@127.0.0.1:${port}/postgres`,
    start: async () => (postmaster = await startPostmaster(folder, installation, port)),
    stop: () => postmaster.stop(),
  };
}

beforeAll(async () => {
  const [original, copy] = [createFolder(), createFolder()];
  const password = await ensureCluster(original, installation);
  // A copy of a stopped cluster serves as the base backup.
  cpSync(clusterOf(original), clusterOf(copy), { recursive: true });
  chmodSync(clusterOf(copy), 0o700);
  primary = await startPostgres(original, password);
  writeFileSync(join(clusterOf(copy), 'standby.signal'), '');
  appendFileSync(
    join(clusterOf(copy), 'postgresql.conf'),
    `primary_conninfo = '${primary.url}'\nwal_retrieve_retry_interval = 100ms\n`,
  );
  installation.own(clusterOf(copy));
  replica = await startPostgres(copy, password);
  server = await startProcess({ DATABASE_URL: primary.url, READ_DATABASE_URL: replica.url });
});

afterAll(async () => {
  await server?.stop();
  await replica?.stop();
  await primary?.stop();
  installation.remove();
});

async function replicaCatchesUp() {
  const [{ lsn }] = await runSql(primary.url, 'SELECT pg_current_wal_flush_lsn() AS lsn');
  const sql = 'SELECT FROM pg_last_wal_replay_lsn() AS replayed WHERE replayed >= $1';
  await expect.poll(() => runSql(replica.url, sql, [lsn]), PATIENTLY).toHaveLength(1);
}

test('searches go to the replica and lag with it, while a policy is read back at once', async () => {
  await replicaCatchesUp();
  await runSql(replica.url, 'SELECT pg_wal_replay_pause()');
  await expect
    .poll(() => runSql(replica.url, 'SELECT pg_get_wal_replay_pause_state() AS state'), PATIENTLY)
    .toEqual([{ state: 'paused' }]);
  const { policy } = (await register(server, 0)).data.registerPolicy;
  const { data } = await server.request('query($id: ID!) { policy(id: $id) { uid } }', policy);
  expect(data.policy.uid).toBe('urn:policy:0');
  expect(await find(server, 0)).toEqual([]);

  await runSql(replica.url, 'SELECT pg_wal_replay_resume()');
  await replicaCatchesUp();
  await expectFound(server, [0]);
});

test('a search waits for the replica to see a switch of vocabularies, and gives no answer from before it', async () => {
  await runSql(replica.url, 'SELECT pg_wal_replay_pause()');
  await expect
    .poll(() => runSql(replica.url, 'SELECT pg_get_wal_replay_pause_state() AS state'), PATIENTLY)
    .toEqual([{ state: 'paused' }]);
  await server.request(
    'mutation { putVocabulary(name: "places", input: { builtIn: PLACES }) { name } }',
  );
  const found = find(server, 0);
  expect(await Promise.race([found, sleep(300, 'waiting')])).toBe('waiting');
  await runSql(replica.url, 'SELECT pg_wal_replay_resume()');
  expect(await found).toHaveLength(1);
});

test('a restart of the primary under load is UNAVAILABLE, and then all is well', async () => {
  const writing = startWriting(server);
  await writing.acknowledge(20);
  await primary.stop();
  expect((await register(server, 0)).errors[0].extensions.code).toBe('UNAVAILABLE');
  await expect.poll(server.log).toMatch(/ECONNREFUSED.*The database failed a request/);
  expect([await statusOf(server, 'readyz'), await statusOf(server, 'healthz')]).toEqual([503, 200]);

  await primary.start();
  await writing.acknowledge(20);
  await writing.stop();
  expect(await statusOf(server, 'readyz')).toBe(200);
  expect(new Set(writing.failures)).toEqual(new Set(['UNAVAILABLE']));
  await replicaCatchesUp();
  await expectFound(server, writing.acknowledged);
});

test('while the replica is away, searches are UNAVAILABLE and writes go on', async () => {
  await replica.stop();
  const { data } = await register(server, 1_000_000);
  const { errors } = await server.request(
    'query($id: ID!) { findOverlappingPolicies(policy: { id: $id }) { nodes { policy { id } } } }',
    data.registerPolicy.policy,
  );
  expect(errors[0].extensions.code).toBe('UNAVAILABLE');
  expect(await statusOf(server, 'readyz')).toBe(503);

  await replica.start();
  await replicaCatchesUp();
  await expectFound(server, [1_000_000]);
  expect(await statusOf(server, 'readyz')).toBe(200);
});
