import { POLICY_COLUMNS, type PolicyRow } from './fragments.js';
import type { Sql } from './sql.js';

export interface SourceRow extends PolicyRow {
  key: string;
  document_id: string;
  source: string;
}

/** Policies with what they were read from, by id: those listed, or the next after an id. */
export async function selectSources(
  sql: Sql,
  which: { ids: readonly number[] } | { after: number; limit: number },
): Promise<SourceRow[]> {
  const [condition, values] =
    'ids' in which
      ? ['id = ANY ($1::bigint[]) ORDER BY id', [which.ids]]
      : ['id > $1 ORDER BY id LIMIT $2', [which.after, which.limit]];
  const { rows } = await sql.query<SourceRow>(
    `SELECT ${POLICY_COLUMNS}, encode(submission_key, 'hex') AS key, document_id, source
    FROM policy WHERE ${condition}`,
    values,
  );
  return rows;
}
