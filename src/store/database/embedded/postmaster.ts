import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, renameSync, rmSync, statSync } from 'node:fs';
import { totalmem } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { OdrlError } from '../../../model/index.js';
import { clusterOf } from './cluster.js';
import { readIfPresent, unlessRefused, writePrivate } from './files.js';
import type { Installation } from './installation.js';
import { identify, isRunning } from './process-identity.js';

/** One run of PostgreSQL's main process. */
export interface Postmaster {
  readonly ended: Promise<void>;
  stop(): Promise<void>;
}

const POLL_MS = 20;
const SHUTDOWN_MS = 60_000;
const LARGEST_LOG_BYTES = 10 * 1024 * 1024;
const CONFIGURATION = [
  'listen_addresses=127.0.0.1',
  'unix_socket_directories=',
  // Statements hold users' documents.
  'log_min_error_statement=panic',
  'log_checkpoints=off',
  // Hashes scatter each write over the indexes, which outgrow the defaults of these two.
  `shared_buffers=${bufferMegabytes()}MB`,
  'max_wal_size=4GB',
];

/** A sixteenth of the memory, from PostgreSQL's default up to 1 GB. It is taken as it is used. */
function bufferMegabytes(): number {
  const bytes = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.min(Math.max(Math.floor(bytes / 2 ** 24), 128), 1024);
}

/** Resolves once PostgreSQL accepts connections, which after a crash means once it has recovered. */
export async function startPostmaster(
  dataDir: string,
  installation: Installation,
  port: number,
  signal?: AbortSignal,
): Promise<Postmaster> {
  const cluster = clusterOf(dataDir);
  const identityFile = join(dataDir, 'postgres.process');
  const logFile = join(dataDir, 'postgres.log');
  const readPidFile = () => (readIfPresent(join(cluster, 'postmaster.pid')) ?? '').split('\n');

  const orphan = readIfPresent(identityFile);
  if (orphan) await shutDown(orphan, cluster, installation);

  const log = openLog(logFile);
  const options = [...CONFIGURATION, `port=${port}`].flatMap((setting) => ['-c', setting]);
  // The last postmaster is gone, but its id may be a zombie's or a stranger's. This tells PostgreSQL
  // to disregard that id, and still to check that no process of the last run is attached.
  const env = { PG_GRANDPARENT_PID: String(parseInt(orphan ?? '0')) };
  const child = installation.run('postgres', cluster, options, {
    stdio: ['ignore', log, log],
    env,
  });
  closeSync(log);
  await once(child, 'spawn');
  const pid = child.pid!;
  const watchdog = startWatchdog(pid);
  const identity = identify(pid) ?? '';
  let running = true;
  const ended = once(child, 'exit').then(async () => {
    running = false;
    if (watchdog?.kill('SIGKILL')) await once(watchdog, 'exit');
  });
  async function stop(): Promise<void> {
    await shutDown(identity, cluster, installation);
    await ended;
    if (child.exitCode === 0) rmSync(identityFile, { force: true });
  }

  try {
    if (identity) writePrivate(identityFile, identity);
    for (;;) {
      await sleep(POLL_MS, undefined, { signal });
      const lines = readPidFile();
      if (!running) {
        const lastWords = readIfPresent(logFile)?.trim().split('\n').slice(-4).join('\n');
        throw new OdrlError('UNAVAILABLE', `The embedded database did not start:\n${lastWords}`);
      }
      if (Number(lines[0]) === pid && /^(ready|standby)/.test(lines[7] ?? '')) break;
    }
  } catch (error) {
    // Left behind, PostgreSQL or its watchdog would keep this process from ending.
    await stop();
    throw error;
  }
  return { ended, stop };
}

/**
 * A fast shutdown: open transactions are rolled back and a checkpoint is written. One that is stuck
 * becomes an immediate one, after which the next start recovers.
 */
async function shutDown(identity: string, cluster: string, installation: Installation) {
  if (!isRunning(identity)) return;
  if (process.platform === 'win32') {
    await once(installation.run('pg_ctl', cluster, ['stop'], { stdio: 'ignore' }), 'exit');
    return;
  }
  const send = (signal: NodeJS.Signals) =>
    unlessRefused('ESRCH', () => process.kill(parseInt(identity), signal));
  send('SIGINT');
  const impatience = setTimeout(() => isRunning(identity) && send('SIGQUIT'), SHUTDOWN_MS);
  while (isRunning(identity)) await sleep(POLL_MS);
  clearTimeout(impatience);
}

/** Its input closes when this process ends, however it ends, and then it stops PostgreSQL. */
function startWatchdog(pid: number) {
  if (process.platform === 'win32') return undefined;
  return spawn('/bin/sh', ['-c', `read _; kill -INT ${pid}`], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
  });
}

function openLog(path: string): number {
  if (existsSync(path) && statSync(path).size > LARGEST_LOG_BYTES) renameSync(path, `${path}.old`);
  return openSync(path, 'a', 0o600);
}
