import type { Sameness } from '../records.js';
import type { Sql } from '../database/sql.js';

/** `rank` is minus the size. A fingerprint that the group does not share is ''. */
export interface GroupRow {
  rank: number;
  fingerprint: string;
  terms: string;
}

const STATEMENT = `
SELECT rank, fingerprint, terms_fingerprint AS terms FROM duplicate_group
WHERE sameness = $1 AND (rank, fingerprint, terms_fingerprint) > ($2, $3, $4)
ORDER BY rank, fingerprint, terms_fingerprint LIMIT $5`;

/** Groups of two or more policies, largest first, from the maintained counts. */
export async function listGroups(sql: Sql, by: Sameness, after: GroupRow, limit: number) {
  const values = [by, after.rank, after.fingerprint, after.terms, limit];
  return (await sql.query<GroupRow>(STATEMENT, values)).rows;
}
