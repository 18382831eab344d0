import { batches } from '../batches.js';
import type { Sql } from '../database/sql.js';

const IDS_PER_STATEMENT = 5000;

/** Deletes those of the meanings and documents that no policy has. Index rows go with a meaning. */
export async function deleteUnused(
  sql: Sql,
  meaningIds: readonly string[],
  documentIds: readonly string[],
): Promise<void> {
  for (const [table, ids] of [
    ['meaning', meaningIds],
    ['document', documentIds],
  ] as const) {
    for (const batch of batches(ids, IDS_PER_STATEMENT)) {
      await sql.query(
        `DELETE FROM ${table} WHERE id = ANY ($1::bigint[])
          AND (SELECT true FROM policy WHERE ${table}_id = ${table}.id LIMIT 1) IS NULL`,
        [batch],
      );
    }
  }
}
