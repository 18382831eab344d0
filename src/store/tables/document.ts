import type { Sql } from '../database/sql.js';

// The running total leaves out the row's own size, so the first document is always returned.
const STATEMENT = `
SELECT id, content FROM (
  SELECT id, content, sum(octet_length(content)) OVER (ORDER BY place) - octet_length(content) AS before
  FROM unnest($1::bigint[]) WITH ORDINALITY wanted (wanted_id, place),
    LATERAL (SELECT * FROM document WHERE id = wanted_id OFFSET 0) document
) sized
WHERE before < $2::float8`;

/** The JSON of documents by id, taken in the order given until they come to `bytes`. */
export async function selectDocuments(sql: Sql, ids: readonly string[], bytes: number) {
  const { rows } = await sql.query<{ id: string; content: string }>(STATEMENT, [
    [...new Set(ids)],
    bytes,
  ]);
  return new Map(rows.map(({ id, content }) => [id, content]));
}
