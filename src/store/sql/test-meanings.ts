import type { RuleTest } from '../search/probes.js';
import { ruleTestSql } from '../tables/simple-rule.js';
import { Parameters, plainArray, tableOf, type Sql } from '../database/sql.js';

/** Those of the meanings that have a rule that passes one of the tests. */
export async function testMeanings(
  sql: Sql,
  ids: readonly number[],
  tests: readonly RuleTest[],
): Promise<number[]> {
  if (ids.length === 0) return [];
  const parameters = new Parameters();
  const { columns, passes } = ruleTestSql(tests, parameters);
  const { rows } = await sql.query<{ id: string }>(
    `WITH rule AS MATERIALIZED (
      SELECT found.* FROM unnest(${parameters.add(plainArray(ids), 'bigint[]')}) listed (id), LATERAL (
        SELECT meaning_id, shape_id, allowed, flags FROM simple_rule WHERE meaning_id = listed.id OFFSET 0
      ) found
    )
    SELECT DISTINCT meaning_id AS id FROM rule, ${tableOf('test', tests, columns, parameters)}
    WHERE ${passes}
    ORDER BY id`,
    parameters.values,
  );
  return rows.map(({ id }) => Number(id));
}
