import type { RuleTest } from '../search/probes.js';
import { ruleTestSql } from './fragments.js';
import type { Sql } from './sql.js';

/** Those of the meanings that have a rule that passes one of the tests. */
export async function testMeanings(
  sql: Sql,
  ids: readonly number[],
  tests: readonly RuleTest[],
): Promise<number[]> {
  if (ids.length === 0) return [];
  const { columns, passes } = ruleTestSql(tests);
  const { rows } = await sql.query<{ id: string }>(
    `WITH rule AS MATERIALIZED (
      SELECT found.* FROM unnest($1::bigint[]) listed (id), LATERAL (
        SELECT meaning_id, shape_id, allowed, flags FROM simple_rule WHERE meaning_id = listed.id OFFSET 0
      ) found
    )
    SELECT DISTINCT meaning_id AS id FROM rule, jsonb_to_recordset($2::jsonb) AS test (${columns})
    WHERE ${passes}
    ORDER BY id`,
    [ids, JSON.stringify(tests)],
  );
  return rows.map(({ id }) => Number(id));
}
