import type { Sql } from '../database/sql.js';

const STATEMENT = `
SELECT policy_id AS id, array_agg(tag || ' ' || meaning_id) AS tags
FROM policy_tag WHERE policy_id = ANY ($1::bigint[]) GROUP BY policy_id`;

/** The tag rows of each policy, as "tag meaningId". */
export async function selectTags(sql: Sql, policyIds: readonly string[]) {
  const { rows } = await sql.query<{ id: string; tags: string[] }>(STATEMENT, [policyIds]);
  return new Map(rows.map(({ id, tags }) => [id, tags]));
}
