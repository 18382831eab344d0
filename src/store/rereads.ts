import { READER_REVISION } from '../odrl/index.js';
import { batches } from './batches.js';
import type { Db } from './database/sql.js';
import type { Submitted } from './submissions.js';
import { encodeDetails, saveReliance, type PolicyRow } from './tables/policy.js';
import { isChanging, readVocabularyState } from './tables/registry-state.js';
import { countUnread } from './tables/touched-policy.js';
import { checkInForce, markIfChanging } from './write/in-force.js';
import { replacePolicies, stillStored } from './write/operations.js';
import { POLICIES_PER_STATEMENT, type NewPolicy } from './write/policies.js';
import type { Write } from './write/writer.js';

// A policy is pending until today's reader has read or refused it. Each row says so for itself, so
// there is no progress to save, and no server owns the work.

/** Ordered, so that it reads one index entry whatever the planner expects. */
async function anyPending({ prisma }: Db): Promise<boolean> {
  const oldest = await prisma.policy.findFirst({
    select: { triedRevision: true },
    orderBy: { triedRevision: 'asc' },
  });
  return oldest !== null && oldest.triedRevision < READER_REVISION;
}

/** With those that a change of vocabulary waits for. It is above 0 until that change is in force. */
export async function countPending(db: Db, anyForReader: boolean): Promise<number> {
  const where = { triedRevision: { lt: READER_REVISION } };
  const forReader = anyForReader ? await db.prisma.policy.count({ where }) : 0;
  if (!isChanging(await readVocabularyState(db))) return forReader;
  return Math.max(1, forReader + (await countUnread(db)));
}

/** Only a server of an older version adds pending policies, so "none" is believed for this long. */
const QUIET_MS = 1000;

/** Whether any policy is pending, cheaply enough to ask before every search. */
export function watchPending(db: Db): () => Promise<boolean> {
  let quietUntil = 0;
  return async () => {
    if (performance.now() < quietUntil) return false;
    if (await anyPending(db)) return true;
    quietUntil = performance.now() + QUIET_MS;
    return false;
  };
}

export interface Reread {
  readonly stored: Submitted;
  /** Absent where today's reader refuses the submission. */
  readonly successor?: NewPolicy;
}

/** The ids of the policies, by what became of them. */
export type Settled = Record<'changed' | 'unchanged' | 'refused', string[]>;

/** Stores what reading again gave, but not for a policy that another write has dealt with since. */
export async function settle(write: Write, rereads: readonly Reread[]): Promise<Settled> {
  const settled: Settled = { changed: [], unchanged: [], refused: [] };
  checkInForce(
    write,
    rereads.flatMap(({ successor }) => successor ?? []),
  );
  const changed = [];
  const relying: [string, string][] = [];
  for (const { row, stored, successor } of await stillStored(write, rereads)) {
    if ((successor ? row.reader_revision : row.tried_revision) >= READER_REVISION) continue;
    const isChanged = successor && differs(row, stored, successor);
    if (isChanged) changed.push({ row, successor });
    else if (successor) relying.push([row.id, successor.reliance]);
    settled[isChanged ? 'changed' : successor ? 'unchanged' : 'refused'].push(row.id);
  }
  await replacePolicies(write, changed);
  for (const batch of batches(relying, POLICIES_PER_STATEMENT)) await saveReliance(write, batch);
  await markIfChanging(write, settled.unchanged);
  await mark(write, settled.unchanged, READER_REVISION);
  await mark(write, settled.refused);
  return settled;
}

function differs(row: PolicyRow, { submission }: Submitted, successor: NewPolicy): boolean {
  return (
    row.key !== successor.key ||
    row.fingerprint !== successor.entry.fingerprint ||
    row.terms_fingerprint !== successor.termsFingerprint ||
    row.details !== encodeDetails(successor.details) ||
    submission.uid !== successor.source.uid ||
    submission.position !== successor.source.position
  );
}

async function mark({ prisma }: Db, ids: readonly string[], readerRevision?: number) {
  const data = { readerRevision, triedRevision: READER_REVISION };
  for (const batch of batches(ids, POLICIES_PER_STATEMENT)) {
    await prisma.policy.updateMany({ where: { id: { in: batch.map(BigInt) } }, data });
  }
}
