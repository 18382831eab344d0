import { POLICY_COLUMNS, type PolicyRow } from './fragments.js';
import type { Sql } from '../database/sql.js';

export interface SourceRow extends PolicyRow {
  key: string;
  document_id: string;
  source: string;
}

const COLUMNS = `${POLICY_COLUMNS}, encode(submission_key, 'hex') AS key, document_id, source`;

const LISTED = `SELECT ${COLUMNS} FROM policy WHERE id = ANY ($1::bigint[]) ORDER BY id`;

// The running total leaves out the row's own size, so the first policy is always returned.
const NEXT = `
SELECT ${COLUMNS} FROM (
  SELECT *, sum(octet_length(source)) OVER (ORDER BY id) - octet_length(source) AS before
  FROM (SELECT * FROM policy WHERE id > $1 ORDER BY id LIMIT $2) next
) policy
WHERE before < $3::float8 ORDER BY id`;

/**
 * Policies with what they were read from, by id: those listed, or the next after an id until their
 * sources come to `bytes`.
 */
export async function selectSources(
  sql: Sql,
  which: { ids: readonly number[] } | { after: number; limit: number; bytes: number },
): Promise<SourceRow[]> {
  const { rows } = await ('ids' in which
    ? sql.query<SourceRow>(LISTED, [which.ids])
    : sql.query<SourceRow>(NEXT, [which.after, which.limit, which.bytes]));
  return rows;
}
