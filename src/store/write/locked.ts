import { sql, type Db } from '../database/sql.js';
import { lockState, saveState } from '../tables/registry-state.js';
import { addToJournal, readReservedId, reserveIds } from '../tables/write-journal.js';
import { saveGroups } from './counts.js';
import { deleteReleased, startWrite, type Write } from './write.js';

export type Work<Result> = (write: Write) => Promise<Result>;

/**
 * Does a write under the lock. Beside a staged write it tells the journal what it did, and fails
 * rather than wait for a row of that write, which would hold up all the others.
 */
export async function underLock<Result>(db: Db, work: Work<Result>): Promise<Result> {
  const { version, isBesideStaged, state } = await lockState(db);
  const { lastPolicyId } = state;
  if (isBesideStaged) {
    await db.query(sql`SET LOCAL lock_timeout = '25ms'`);
    state.lastPolicyId = Math.max(lastPolicyId, await readReservedId(db));
  }
  const givenAfter = state.lastPolicyId;

  const write = startWrite(db, state);
  const result = await work(write);
  const groups = await saveGroups(write, write.groups.values());
  await deleteReleased(write);
  // A reservation ends with its restore, so only ids that were given count.
  if (state.lastPolicyId === givenAfter) state.lastPolicyId = lastPolicyId;
  await saveState(write, state);

  if (isBesideStaged && !write.isSweeping) {
    const { meaning, document } = write.released;
    const released = { meaning: [...meaning], document: [...document] };
    const entry = { groups, catalogues: [...write.catalogues], released };
    await addToJournal(db, version, entry);
  }
  return result;
}

/** Has later writes leave some policy ids to the staged one. Gives the last id before those. */
export async function reserve(db: Db, lastIdAfter: (lastGiven: number) => number): Promise<number> {
  const { lastPolicyId } = (await lockState(db)).state;
  await reserveIds(db, lastIdAfter(lastPolicyId));
  return lastPolicyId;
}
