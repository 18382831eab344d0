import { OdrlError, type Problem } from '../model/index.js';
import {
  isChanging,
  type Registration,
  type Reread,
  type Settled,
  type Submitted,
} from '../store/index.js';
import type { Context } from './context.js';
import type { AuditOptions } from './registry.js';
import { successorsOf } from './successors.js';

/** Small, because other writes wait for each batch. */
export const BATCH = { limit: 250, bytes: 8_000_000 };

/** Reads the pending policies again, one transaction a step. Any number may run, and stop anywhere. */
export async function* reread(
  context: Context,
  { batchSize: limit = BATCH.limit }: AuditOptions = {},
): AsyncIterable<Settled> {
  const { rereads } = context.store;
  for (let after = 0; ;) {
    const batch = await rereads.load({ ...BATCH, after, limit, only: 'pending' });
    if (batch.length === 0) return;
    yield await rereads.settle(await readAgain(context, batch));
    after = Number(batch.at(-1)!.policy.id);
  }
}

/** Halves a batch that fails as a whole, so that one policy that exhausts a worker holds up no other. */
export async function readAgain(context: Context, batch: readonly Submitted[]): Promise<Reread[]> {
  try {
    return withSuccessors(batch, await successorsOf(context, batch));
  } catch (error) {
    if (error instanceof OdrlError && error.code === 'UNAVAILABLE') throw error;
    if (batch.length === 1) return [{ stored: batch[0]! }];
    const half = batch.length >> 1;
    const first = await readAgain(context, batch.slice(0, half));
    return first.concat(await readAgain(context, batch.slice(half)));
  }
}

function withSuccessors(
  batch: readonly Submitted[],
  outcomes: Awaited<ReturnType<typeof successorsOf>>,
): Reread[] {
  return outcomes.map((outcome, at) => {
    return { stored: batch[at]!, successor: 'value' in outcome ? outcome.value : undefined };
  });
}

/** The same registrations, once the records that an older reader wrote have been read again. */
export async function upToDate(
  context: Context,
  registrations: readonly Registration[],
): Promise<readonly Registration[]> {
  const outdated = registrations.filter(({ policy }) => policy.isOutdated);
  if (outdated.length === 0) return registrations;
  const { rereads, policies } = context.store;
  const only = outdated.map(({ policy }) => Number(policy.id));
  for (let after = 0; ;) {
    const batch = await rereads.load({ ...BATCH, after, only });
    if (batch.length === 0) break;
    await rereads.settle(withSuccessors(batch, await successorsOf(context, batch)));
    after = Number(batch.at(-1)!.policy.id);
  }
  const current = new Map((await policies.get(only)).map((policy) => [policy.id, policy]));
  return registrations.map(({ policy, created }) => {
    return { policy: current.get(policy.id) ?? policy, created };
  });
}

const VOCABULARY_PENDING: Problem = {
  code: 'REREAD_PENDING',
  message:
    'A change of vocabulary is not yet in force, so these are the matches without it. It is once statistics.pendingRereads is 0.',
};

/** Ask before the search: what is not pending then is not pending during it. */
export async function searchWarnings({ store, inForce }: Context): Promise<Problem[]> {
  if (!(await store.rereads.anyPending())) {
    return isChanging((await inForce.get()).state) ? [VOCABULARY_PENDING] : [];
  }
  const message =
    'Stored policies are being read again after an upgrade, so matches may be missing or wrong. Search again when statistics.pendingRereads is 0.';
  return [{ code: 'REREAD_PENDING', message }];
}
