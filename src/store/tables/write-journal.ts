import { sql, type Db } from '../database/sql.js';
import type { GroupSize } from './duplicate-group.js';

/** What a staged write has to know of one that was committed meanwhile. */
export interface JournalEntry {
  /** The groups that it changed, with the sizes that it left. */
  readonly groups: readonly GroupSize[];
  readonly catalogues: readonly string[];
  readonly released: Record<'meaning' | 'document', readonly string[]>;
}

/** The one row that is no entry: it holds the last policy id that a staged restore needs. */
const RESERVATION = 'reservation';

/** `follows` is the version of the state that the write found. */
export async function addToJournal(db: Db, follows: string, entry: JournalEntry): Promise<void> {
  await db.query(sql`
    INSERT INTO write_journal (version, follows, entry)
    SELECT xmin::text, ${follows}, ${JSON.stringify(entry)} FROM registry_state WHERE id = 1
    ON CONFLICT (version) DO NOTHING`);
}

export async function reserveIds(db: Db, lastId: number): Promise<void> {
  await db.query(sql`
    INSERT INTO write_journal (version, follows, entry) VALUES (${RESERVATION}, '', ${lastId})
    ON CONFLICT (version) DO UPDATE SET entry = excluded.entry`);
}

export async function readReservedId(db: Db): Promise<number> {
  const [row] = await db.query<{ entry: string }>(
    sql`SELECT entry FROM write_journal WHERE version = ${RESERVATION}`,
  );
  return Number(row?.entry ?? 0);
}

/**
 * Empties the journal, and gives the writes between two versions of the state, in order.
 * Undefined where one left no entry, as that of an older server does not.
 */
export async function takeJournal(db: Db, from: string, to: string) {
  const rows = await db.query<{ version: string; follows: string; entry: string }>(
    sql`DELETE FROM write_journal RETURNING version, follows, entry`,
  );
  const after = new Map(rows.map((row) => [row.follows, row]));
  const entries: JournalEntry[] = [];
  for (let version = from; version !== to;) {
    const row = after.get(version);
    if (!row) return undefined;
    after.delete(version);
    entries.push(JSON.parse(row.entry) as JournalEntry);
    version = row.version;
  }
  return entries;
}
