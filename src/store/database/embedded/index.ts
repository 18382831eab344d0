import { once } from 'node:events';
import { mkdirSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { OdrlError } from '../../../model/index.js';
import type { DatabaseLog } from '../settings.js';
import { ensureCluster, USER } from './cluster.js';
import { readIfPresent, writePrivate } from './files.js';
import { prepareInstallation } from './installation.js';
import { lockFolder } from './lock.js';
import { startPostmaster, type Postmaster } from './postmaster.js';

export interface EmbeddedDatabase {
  readonly url: string;
  stop(): Promise<void>;
}

const START_ATTEMPTS = 10;
const RETRY_MS = 500;

/**
 * Runs PostgreSQL in `dataDir`, on a free loopback port behind a random password, and starts it
 * again whenever it dies. Unless `exclusive`, joins the one that another process runs there.
 */
export async function startEmbedded(
  dataDir: string,
  { exclusive = true, log }: { exclusive?: boolean; log?: DatabaseLog } = {},
): Promise<EmbeddedDatabase> {
  const urlFile = join(dataDir, 'url');
  const lock = takeDataDir(dataDir);
  if ('heldBy' in lock) {
    const url = exclusive ? undefined : readIfPresent(urlFile);
    if (url) return { url, stop: () => Promise.resolve() };
    throw new OdrlError(
      'UNAVAILABLE',
      `Another odrl-registry (process ${lock.heldBy}) is using ${dataDir}. Stop it, or set another DATA_DIR.`,
    );
  }

  const cleanUps: (() => unknown)[] = [lock.release];
  async function stop(): Promise<void> {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  }
  try {
    rmSync(urlFile, { force: true });
    const installation = prepareInstallation(dataDir);
    cleanUps.push(() => installation.remove());
    const password = await ensureCluster(dataDir, installation);
    let port = 0;
    // The port may be taken meanwhile, and the processes of a killed run need a moment to end.
    const first = await retry(async () => {
      port = await findFreePort();
      return startPostmaster(dataDir, installation, port);
    });
    cleanUps.push(
      supervise(first, (signal) => startPostmaster(dataDir, installation, port, signal), log),
    );
    const url = `postgresql://${USER}:${password}@127.0.0.1:${port}/postgres?sslmode=disable`;
    writePrivate(urlFile, url);
    cleanUps.push(() => rmSync(urlFile, { force: true }));
    return { url, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

function takeDataDir(dataDir: string) {
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    return lockFolder(dataDir);
  } catch (error) {
    throw new OdrlError('UNAVAILABLE', `Cannot use DATA_DIR: ${(error as Error).message}.`);
  }
}

async function retry<T>(attempt: () => Promise<T>): Promise<T> {
  for (let count = 1; ; count++) {
    try {
      return await attempt();
    } catch (error) {
      if (count === START_ATTEMPTS) throw error;
      await sleep(RETRY_MS);
    }
  }
}

/** Restarts PostgreSQL whenever it ends. Returns the function that stops it for good. */
function supervise(
  first: Postmaster,
  restart: (signal: AbortSignal) => Promise<Postmaster>,
  log?: DatabaseLog,
) {
  const stopping = new AbortController();
  const stopRequested = once(stopping.signal, 'abort');
  async function watch(): Promise<void> {
    let current = first;
    for (;;) {
      await Promise.race([current.ended, stopRequested]);
      if (stopping.signal.aborted) return current.stop();
      log?.warn({}, 'The embedded database has stopped, and is being restarted.');
      try {
        current = await restart(stopping.signal);
      } catch (error) {
        if (stopping.signal.aborted) return;
        log?.warn({ err: error }, 'The embedded database did not restart.');
        await sleep(RETRY_MS);
      }
    }
  }
  const watching = watch();
  return () => {
    stopping.abort();
    return watching;
  };
}

export async function findFreePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
