import {
  joined,
  plainArray,
  raw,
  sql,
  tableOf,
  type Column,
  type Db,
  type Sql,
} from '../database/sql.js';
import type { RuleTest } from '../search/probes.js';

/** Further dimensions of a rule are left to the engine. */
const MOST_SETS = 32;

const ON_CELLS = [
  ['holds', sql`rule.allowed @>`],
  ['avoids', sql`NOT rule.allowed &&`],
  ['meets', sql`rule.allowed &&`],
] as const;

const ON_FLAGS = [
  ['may_need', '<@'],
  ['must_need', '@>'],
] as const;

/**
 * The columns that carry tests to a row called `test`, and whether the simple rule called `rule`
 * passes it. Hundreds of tests repeat a few sets, so each set is sent once and a column holds its
 * number. A test that lacks a part has NULL there, and passes.
 */
export function ruleTestSql(tests: readonly RuleTest[]) {
  const columns: Column<RuleTest>[] = [['shape', 'bigint', ({ shape }) => shape]];
  const conditions: Sql[] = [];

  for (const [part, condition] of ON_CELLS) {
    const numbers = new Map<string | undefined, number>();
    let most = 0;
    for (const test of tests) {
      const sets = test[part]?.slice(0, MOST_SETS) ?? [];
      for (const set of sets) if (!numbers.has(set)) numbers.set(set, numbers.size + 1);
      most = Math.max(most, sets.length);
    }
    if (most === 0) continue;
    const all = sql`(${[...numbers.keys()]}::int8multirange[])`;
    for (let at = 0; at < most; at++) {
      columns.push([`${part}_${at}`, 'integer', (test) => numbers.get(test[part]?.[at])]);
      conditions.push(sql`${condition} ${all}[${raw(`test.${part}_${at}`)}]`);
    }
  }

  for (const [part, operator] of ON_FLAGS) {
    const lists = [...new Set(tests.map((test) => test[part]))].filter((flags) => !!flags);
    if (lists.length === 0) continue;
    const cases = lists.map(
      (flags, at) => sql`WHEN ${raw(at)} THEN ${plainArray(flags, 'integer')}`,
    );
    columns.push([part, 'integer', (test) => test[part] && lists.indexOf(test[part])]);
    conditions.push(
      sql`rule.flags ${raw(`${operator} CASE test.${part}`)} ${joined(cases, ' ')} END`,
    );
  }

  const passes = conditions.map((condition) => sql`AND (${condition}) IS NOT FALSE`);
  return { columns, passes: sql`rule.shape_id = test.shape ${joined(passes, ' ')}` };
}

/** Those of the meanings that have a rule that passes one of the tests. */
export async function testMeanings(db: Db, ids: readonly number[], tests: readonly RuleTest[]) {
  if (ids.length === 0 || tests.length === 0) return [];
  const { columns, passes } = ruleTestSql(tests);
  const rows = await db.query<{ id: string }>(sql`
    WITH rule AS MATERIALIZED (
      SELECT found.* FROM unnest(${plainArray(ids)}) listed (id), LATERAL (
        SELECT meaning_id, shape_id, allowed, flags FROM simple_rule WHERE meaning_id = listed.id OFFSET 0
      ) found
    )
    SELECT DISTINCT meaning_id AS id FROM rule, ${tableOf('test', tests, columns)}
    WHERE ${passes} ORDER BY id`);
  return rows.map(({ id }) => Number(id));
}
