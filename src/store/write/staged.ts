import { isDeepStrictEqual } from 'node:util';
import type { Db } from '../database/sql.js';
import { insertShapes } from '../tables/meaning.js';
import { lockState, saveState, type State, type VersionedState } from '../tables/registry-state.js';
import { pruneShapes } from '../tables/shape.js';
import { takeJournal } from '../tables/write-journal.js';
import { saveGroups } from './counts.js';
import type { Work } from './locked.js';
import { deleteReleased, groupName, Overtaken, startWrite, type Write } from './write.js';

// A large write does its work in an open transaction, without the write lock, while small ones go on.
// It takes the lock only to count what they did meanwhile, and to commit. Until then nobody sees it,
// and a kill leaves nothing of it.

const IDS = ['lastPolicyId', 'lastMeaningId', 'lastDocumentId'] as const;
const COUNTS = ['policies', 'distinctMeanings', 'distinctTerms'] as const;

export interface Start extends VersionedState {
  /** How many ids of each kind are left to the writes that commit first, so that ids appear in order. */
  readonly gap: number;
  /** It takes the very next policy ids, and other writes have been told to go on after them. */
  readonly hasReserved: boolean;
}

/** Throws `Overtaken`, or the violation of a constraint, where another write has come in its way. */
export async function staged<Result>(db: Db, start: Start, work: Work<Result>): Promise<Result> {
  const base = { ...start.state };
  const ordered = IDS.filter((id) => id !== 'lastPolicyId' || !start.hasReserved);
  for (const id of ordered) base[id] += start.gap;
  const shapes = new Map<string, string>();
  const thinnedShapes = new Set<string>();
  const write: Write = { ...startWrite(db, { ...base }), staged: { shapes, thinnedShapes } };

  const result = await work(write);
  await deleteReleased(write);
  // No other write can count a meaning that it cannot see.
  const groups = [...write.groups.values()];
  await saveGroups(
    write,
    groups.filter(({ isNew }) => isNew),
  );
  const shared = groups.filter(({ isNew, change }) => !isNew && change !== 0);

  const { state: now, version } = await lockState(db);
  const journal = await takeJournal(db, start.version, version);
  const own = write.state;
  if (
    !journal ||
    !isDeepStrictEqual(settingsOf(now), settingsOf(base)) ||
    ordered.some((id) => own[id] > base[id] && now[id] > base[id]) ||
    journal.some(({ catalogues }) => catalogues.some((name) => write.catalogues.has(name)))
  ) {
    throw new Overtaken();
  }

  const released = { meaning: new Set<string>(), document: new Set<string>() };
  for (const entry of journal) {
    for (const group of entry.groups) {
      const changed = write.groups.get(groupName(group));
      if (changed) changed.before = group.size;
    }
    // Where each write took one of the last two policies, each saw the other's still there.
    for (const table of ['meaning', 'document'] as const) {
      for (const id of entry.released[table]) {
        if (write.released[table].has(id)) released[table].add(id);
      }
    }
  }
  await saveGroups(write, shared);
  await deleteReleased(write, released);
  await insertShapes(write, shapes);
  await pruneShapes(write, [...thinnedShapes]);

  for (const count of COUNTS) now[count] += own[count] - base[count];
  for (const id of IDS) if (own[id] > base[id]) now[id] = Math.max(now[id], own[id]);
  await saveState(db, now);
  return result;
}

/** All that is neither a count nor an id. The work may have relied on it. */
function settingsOf(state: State) {
  const changing: readonly string[] = [...IDS, ...COUNTS];
  return Object.entries(state).filter(([name]) => !changing.includes(name));
}
