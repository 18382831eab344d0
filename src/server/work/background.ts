import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyBaseLogger } from 'fastify';
import { OdrlError, unwrap } from '../../model/index.js';
import { createRegistry, type Registry, type RunJob } from '../../registry/index.js';
import type { Store } from '../../store/index.js';
import type { WorkLimits } from './limits.js';
import type { WorkerPool } from './pool.js';

/** An older server may still be writing, and a database that was away may be back. */
const LOOK_AGAIN_MS = 10_000;
const GIVE_WAY_MS = 2000;
const PROGRESS_MS = 5000;

/** Reads pending policies again, on one worker at most. `wake` has it look for them at once. */
export function rereadInBackground(
  store: Store,
  pool: WorkerPool,
  limits: WorkLimits,
  log: FastifyBaseLogger,
): { wake: () => void; stop: () => Promise<void> } {
  const stopping = new AbortController();
  let waking = new AbortController();
  const { signal } = stopping;
  // An answer that has changed threads has lost its type, which the job's name gives back.
  const run = (async (name, input) =>
    unwrap(await pool.run({ name, input }, limits.workerMs, signal))) as RunJob;
  const registry = createRegistry(store, { limits, run });

  async function watch(): Promise<void> {
    while (!signal.aborted) {
      waking = new AbortController();
      try {
        await catchUp(registry, log, signal);
      } catch (err) {
        if (!signal.aborted)
          log.warn({ err }, 'Looking for policies to read again was interrupted.');
      }
      await pause(LOOK_AGAIN_MS, waking.signal);
    }
  }
  const watching = watch();
  return {
    wake: () => waking.abort(),
    stop() {
      stopping.abort(new OdrlError('UNAVAILABLE', 'The server is stopping.'));
      waking.abort();
      return watching;
    },
  };
}

async function catchUp(registry: Registry, log: FastifyBaseLogger, signal: AbortSignal) {
  const totals = { changed: 0, unchanged: 0, refused: 0, forVocabularies: 0 };
  const progress = async () => {
    const { pendingRereads } = await registry.statistics();
    return { pendingRereads, ...totals };
  };
  const start = await progress();
  if (start.pendingRereads === 0) return;
  log.info(start, 'Reading stored policies again.');

  let loggedAt = performance.now();
  for await (const { changed, unchanged, refused } of registry.reread()) {
    totals.changed += changed.length;
    totals.unchanged += unchanged.length;
    totals.refused += refused.length;
    for (const policyId of refused) {
      log.warn({ policyId }, 'A policy can no longer be read, and stays as it was. Run verify.');
    }
    // Another server got there first. Letting it draw ahead saves reading everything twice.
    if (changed.length + unchanged.length + refused.length === 0) await pause(GIVE_WAY_MS, signal);
    if (signal.aborted) return;
    if (performance.now() - loggedAt < PROGRESS_MS) continue;
    log.info(await progress(), 'Still reading stored policies again.');
    loggedAt = performance.now();
  }
  for await (const { read, refused } of registry.applyChange()) {
    for (const policyId of refused ?? []) {
      log.warn(
        { policyId },
        'A policy cannot be read under the new vocabularies, and stays as it was. Run verify.',
      );
    }
    if (refused) log.info('A change of vocabulary is in force.');
    else if (read === 0) await pause(GIVE_WAY_MS, signal);
    totals.forVocabularies += read;
    if (signal.aborted) return;
  }
  log.info(await progress(), 'Stored policies have been read again.');
}

const pause = (ms: number, signal: AbortSignal) =>
  sleep(ms, undefined, { signal, ref: false }).catch(() => undefined);
