import { batches } from '../batches.js';
import type { Db } from '../database/sql.js';
import type { GroupKey } from '../tables/duplicate-group.js';
import { deleteUnused } from '../tables/policy.js';
import type { State } from '../tables/registry-state.js';
import { pruningShapes } from '../tables/shape.js';

/** A transaction that holds the registry's one write lock, or is staged and takes it at its end. */
export interface Write extends Db {
  /** Saved at the end. */
  readonly state: State;
  /** Meanings and documents that have lost a policy. Those left with none go at the end. */
  readonly released: Record<'meaning' | 'document', Set<string>>;
  /** The groups whose sizes it changes. They are written at the end. */
  readonly groups: Map<string, GroupChange>;
  /** The catalogues that it changes. */
  readonly catalogues: Set<string>;
  /** Set by a write that changes more than the above tell. */
  isSweeping?: boolean;
  /** Present while it is staged. Unrelated policies share shapes, so those wait for the lock. */
  readonly staged?: { readonly shapes: Map<string, string>; readonly thinnedShapes: Set<string> };
}

export interface GroupChange extends GroupKey {
  before: number;
  change: number;
  /** Its meaning arrives with this write. */
  readonly isNew: boolean;
}

export const groupName = ({ fingerprint, terms }: GroupKey) => `${fingerprint} ${terms}`;

export function startWrite(db: Db, state: State): Write {
  const released = { meaning: new Set<string>(), document: new Set<string>() };
  return { ...db, state, released, groups: new Map(), catalogues: new Set() };
}

/** Another write has changed what a staged one built on. */
export class Overtaken extends Error {}

const IDS_PER_DELETE = 5000;

export async function deleteReleased(
  write: Write,
  released: Record<'meaning' | 'document', Iterable<string>> = write.released,
): Promise<void> {
  for (const table of ['meaning', 'document'] as const) {
    for (const ids of batches([...released[table]], IDS_PER_DELETE)) {
      const remove = () => deleteUnused(write, table, ids);
      if (table === 'document') await remove();
      else await pruningShapes(write, ids, remove, write.staged?.thinnedShapes);
    }
  }
}
