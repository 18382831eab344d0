import type { RuleTest } from '../search/probes.js';
import { PASSES_TEST, TEST_COLUMNS } from './fragments.js';
import type { Sql } from './sql.js';

const STATEMENT = `
SELECT DISTINCT listed.id
FROM unnest($1::bigint[]) listed (id),
  LATERAL (SELECT * FROM simple_rule WHERE meaning_id = listed.id OFFSET 0) rule,
  jsonb_to_recordset($2::jsonb) AS test (${TEST_COLUMNS})
WHERE ${PASSES_TEST}
ORDER BY listed.id`;

/** Those of the meanings that have a rule that passes one of the tests. */
export async function testMeanings(
  sql: Sql,
  ids: readonly number[],
  tests: readonly RuleTest[],
): Promise<number[]> {
  if (ids.length === 0) return [];
  const { rows } = await sql.query<{ id: string }>(STATEMENT, [ids, JSON.stringify(tests)]);
  return rows.map(({ id }) => Number(id));
}
