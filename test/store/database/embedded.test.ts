import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { startEmbedded } from '../../../src/store/database/embedded/index.js';
import { runSql } from '../../support/database.js';

// mkdtemp makes a folder that no other user can enter, as root's home is.
const parent = mkdtempSync(join(tmpdir(), 'odrl-embedded-'));
const dataDir = join(parent, "a user's data");
const postmasterPid = () =>
  parseInt(readFileSync(join(dataDir, 'postgres/postmaster.pid'), 'utf8'));
let embedded;

beforeAll(async () => {
  embedded = await startEmbedded(dataDir);
  await runSql(embedded.url, `CREATE TABLE note AS SELECT 'żółć' AS text`);
});

afterAll(async () => {
  await embedded?.stop();
  rmSync(parent, { recursive: true, force: true });
});

test('is UTF-8 and durable', async () => {
  const sql = `SELECT current_setting('server_encoding') AS encoding, current_setting('fsync') AS fsync,
                      current_setting('synchronous_commit') AS commit`;
  expect(await runSql(embedded.url, sql)).toEqual([
    { encoding: 'UTF8', fsync: 'on', commit: 'on' },
  ]);
});

test('is closed to other local users', async () => {
  const guess = Object.assign(new URL(embedded.url), { password: 'postgres' });
  await expect(runSql(guess.href, 'SELECT 1')).rejects.toThrow('password authentication failed');
  for (const name of ['.', 'postgres', 'password', 'url', 'postgres.log']) {
    expect(statSync(join(dataDir, name)).mode & 0o077, name).toBe(0);
  }
  expect(statSync(parent).mode & 0o777).toBe(0o700);
});

test('refuses a second server, and lets a command join', async () => {
  await expect(startEmbedded(dataDir)).rejects.toThrow(`(process ${process.pid}) is using`);
  const joined = await startEmbedded(dataDir, { exclusive: false });
  await joined.stop();
  expect(await runSql(joined.url, 'TABLE note')).toEqual([{ text: 'żółć' }]);
});

test('leaves alone a folder named postgres that it did not make', async () => {
  const foreign = join(parent, 'foreign', 'postgres');
  mkdirSync(foreign, { recursive: true });
  await expect(startEmbedded(join(parent, 'foreign'))).rejects.toThrow('is not ours');
  expect(statSync(foreign).uid).toBe(process.getuid());
});

test('restarts at the same URL after kill -9', async () => {
  const killed = postmasterPid();
  process.kill(killed, 'SIGKILL');
  await vi.waitFor(async () => {
    expect(postmasterPid()).not.toBe(killed);
    expect(await runSql(embedded.url, 'TABLE note')).toHaveLength(1);
  }, 60_000);
});

test('neither trusts nor signals a process that has taken over a recorded id', async () => {
  const pidFile = join(dataDir, 'postgres/postmaster.pid');
  const [, ...rest] = readFileSync(pidFile, 'utf8').split('\n');
  const { uid } = statSync(pidFile);
  await embedded.stop();
  const stranger = spawn('sleep', ['600'], { uid, cwd: '/' });
  try {
    writeFileSync(join(dataDir, 'lock.99'), `${stranger.pid} long ago`);
    writeFileSync(join(dataDir, 'postgres.process'), `${stranger.pid} long ago`);
    writeFileSync(pidFile, [stranger.pid, ...rest].join('\n'));
    embedded = await startEmbedded(dataDir);
    expect(await runSql(embedded.url, 'TABLE note')).toHaveLength(1);
    expect(stranger.signalCode).toBeNull();
  } finally {
    stranger.kill();
  }
});
