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
    `SELECT DISTINCT listed.id
    FROM unnest($1::bigint[]) listed (id),
      LATERAL (SELECT * FROM simple_rule WHERE meaning_id = listed.id OFFSET 0) rule,
      jsonb_to_recordset($2::jsonb) AS test (${columns})
    WHERE ${passes}
    ORDER BY listed.id`,
    [ids, JSON.stringify(tests)],
  );
  return rows.map(({ id }) => Number(id));
}
