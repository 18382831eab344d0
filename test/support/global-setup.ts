import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { startEmbedded } from '../../src/store/database/embedded/index.js';

/**
 * One PostgreSQL for the whole run, started only when a test asks for it by connecting to
 * `launcherPort`. The connection closes once the server is ready, or carries the reason why not.
 */
export default async function setup(project) {
  const folder = mkdtempSync(join(tmpdir(), 'odrl-test-'));
  let starting;
  const launcher = createServer((socket) => {
    starting ??= start(folder);
    socket.on('error', () => undefined);
    starting.then(
      () => socket.end(),
      (error) => socket.end(String(error)),
    );
  }).listen(0, '127.0.0.1');
  await once(launcher, 'listening');
  project.provide('postgres', { launcherPort: launcher.address().port, folder });

  return async () => {
    launcher.close();
    await (await starting?.catch(() => undefined))?.stop();
    rmSync(folder, { recursive: true, force: true });
  };
}

async function start(folder) {
  const embedded = await startEmbedded(folder);
  // Nothing here outlives the run. The tests of durability start servers of their own.
  const client = new pg.Client(embedded.url);
  await client.connect();
  await client.query('ALTER SYSTEM SET fsync = off');
  await client.query('SELECT pg_reload_conf()');
  await client.end();
  return embedded;
}
