import type { Sql } from '../database/sql.js';

const STATEMENT = `
WITH keys AS (DELETE FROM rule_key WHERE meaning_id = ANY ($1::bigint[]))
DELETE FROM simple_rule WHERE meaning_id = ANY ($1::bigint[])`;

export async function deleteIndexRows(sql: Sql, meaningIds: readonly number[]): Promise<void> {
  await sql.query(STATEMENT, [meaningIds]);
}
