import { tagOf } from '../tables/policy-tag.js';
import type { Sql } from '../database/sql.js';

const STATEMENT = `
SELECT newest.policy_id AS id FROM unnest($1::bigint[]) wanted (tag), LATERAL (
  SELECT policy_id FROM policy_tag t WHERE t.tag >= wanted.tag AND t.tag <= wanted.tag
  ORDER BY t.tag DESC, t.policy_id DESC LIMIT 1
) newest`;

/** The id of the newest policy with each of the uids, where there is one. */
export async function selectNewest(sql: Sql, uids: readonly string[]): Promise<number[]> {
  const { rows } = await sql.query<{ id: string }>(STATEMENT, [
    uids.map((uid) => tagOf('uid', uid)),
  ]);
  return rows.map(({ id }) => Number(id));
}
