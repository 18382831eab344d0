import type { Candidates } from '../search/merge.js';
import type { Sql } from '../database/sql.js';

const STATEMENT = `
SELECT found.* FROM unnest($1::bigint[]) lead (tag), LATERAL (
  SELECT count(*)::integer AS examined, array_agg(DISTINCT meaning_id) AS ids
  FROM (
    SELECT meaning_id FROM policy_tag t
    WHERE (t.tag, t.meaning_id) > (lead.tag, $2) AND t.tag <= lead.tag
    ORDER BY t.tag, t.meaning_id LIMIT $3
  ) entry
) found
WHERE examined > 0`;

/** The next meanings that have a policy with one of the tags, from about `rows` index rows. */
export async function listTaggedMeanings(
  sql: Sql,
  tags: readonly string[],
  after: number,
  rows: number,
): Promise<Candidates> {
  const limit = Math.ceil(rows / Math.max(1, tags.length));
  const result = await sql.query<{ examined: number; ids: string[] }>(STATEMENT, [
    tags,
    after,
    limit,
  ]);
  let horizon = Infinity;
  let examined = 0;
  for (const row of result.rows) {
    examined += row.examined;
    if (row.examined === limit) horizon = Math.min(horizon, Number(row.ids.at(-1)));
  }
  const ids = [...new Set(result.rows.flatMap((row) => row.ids.map(Number)))];
  return { ids: ids.filter((id) => id <= horizon), horizon, examined };
}
