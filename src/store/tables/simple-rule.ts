import type { RuleTest } from '../search/probes.js';
import { plainArray, type Column, type Parameters } from '../database/sql.js';

/** Further dimensions of a rule are left to the engine. */
const MOST_SETS = 32;

const ON_CELLS = [
  ['holds', (set: string) => `rule.allowed @> ${set}`],
  ['avoids', (set: string) => `NOT rule.allowed && ${set}`],
  ['meets', (set: string) => `rule.allowed && ${set}`],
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
export function ruleTestSql(
  tests: readonly RuleTest[],
  parameters: Parameters,
): { columns: Column<RuleTest>[]; passes: string } {
  const columns: Column<RuleTest>[] = [['shape', 'bigint', ({ shape }) => shape]];
  const conditions: string[] = [];

  for (const [part, condition] of ON_CELLS) {
    const numbers = new Map<string | undefined, number>();
    let most = 0;
    for (const test of tests) {
      const sets = test[part]?.slice(0, MOST_SETS) ?? [];
      for (const set of sets) if (!numbers.has(set)) numbers.set(set, numbers.size + 1);
      most = Math.max(most, sets.length);
    }
    if (most === 0) continue;
    const all = parameters.add([...numbers.keys()], 'int8multirange[]');
    for (let at = 0; at < most; at++) {
      columns.push([`${part}_${at}`, 'integer', (test) => numbers.get(test[part]?.[at])]);
      conditions.push(condition(`(${all})[test.${part}_${at}]`));
    }
  }

  for (const [part, operator] of ON_FLAGS) {
    const lists = [...new Set(tests.map((test) => test[part]))].filter((flags) => !!flags);
    if (lists.length === 0) continue;
    const cases = lists.map(
      (flags, at) => `WHEN ${at} THEN ${parameters.add(plainArray(flags), 'integer[]')}`,
    );
    columns.push([part, 'integer', (test) => test[part] && lists.indexOf(test[part])]);
    conditions.push(`rule.flags ${operator} CASE test.${part} ${cases.join(' ')} END`);
  }

  const passes = conditions.map((condition) => ` AND (${condition}) IS NOT FALSE`).join('');
  return { columns, passes: `rule.shape_id = test.shape${passes}` };
}
