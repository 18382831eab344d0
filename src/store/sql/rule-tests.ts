import type { RuleTest } from '../search/probes.js';
import { plainArray, type Column, type Parameters } from './sql.js';

/** Further dimensions of a rule are left to the engine. */
const MOST_MEETS = 32;

/**
 * The columns that carry tests to a row called `test`, and whether the simple rule called `rule`
 * passes it. Hundreds of tests repeat a few sets of cells, so each set is sent and parsed once.
 */
export function ruleTestSql(
  tests: readonly RuleTest[],
  parameters: Parameters,
): { columns: Column<RuleTest>[]; passes: string } {
  const columns: Column<RuleTest>[] = [['shape', 'bigint', ({ shape }) => shape]];
  const conditions = ['rule.shape_id = test.shape'];

  /** Numbers the distinct values of one part. A test that lacks the part has NULL, and passes. */
  function numbered<Value>(name: string, valueOf: (test: RuleTest) => Value | undefined): Value[] {
    const numbers = new Map<Value | undefined, number>();
    for (const test of tests) {
      const value = valueOf(test);
      if (value !== undefined && !numbers.has(value)) numbers.set(value, numbers.size + 1);
    }
    if (numbers.size > 0) columns.push([name, 'integer', (test) => numbers.get(valueOf(test))]);
    return [...numbers.keys()] as Value[];
  }

  function onCells(
    name: string,
    operator: string,
    cellsOf: (test: RuleTest) => string | undefined,
  ) {
    const sets = numbered(name, cellsOf);
    if (sets.length === 0) return;
    const all = parameters.add(sets, 'int8multirange[]');
    conditions.push(`(rule.allowed ${operator} (${all})[test.${name}]) IS NOT FALSE`);
  }

  function onFlags(name: 'may_need' | 'must_need', operator: string) {
    const cases = numbered(name, (test) => test[name]).map(
      (flags, at) => `WHEN ${at + 1} THEN ${parameters.add(plainArray(flags), 'integer[]')}`,
    );
    if (cases.length === 0) return;
    conditions.push(
      `(rule.flags ${operator} CASE test.${name} ${cases.join(' ')} END) IS NOT FALSE`,
    );
  }

  onCells('holds', '@>', ({ holds }) => holds);
  onCells('within', '<@', ({ within }) => within);
  const meets = tests.reduce((most, test) => Math.max(most, test.meets?.length ?? 0), 0);
  for (let at = 0; at < Math.min(meets, MOST_MEETS); at++) {
    onCells(`meets_${at}`, '&&', (test) => test.meets?.[at]);
  }
  onFlags('may_need', '<@');
  onFlags('must_need', '@>');
  return { columns, passes: conditions.join(' AND ') };
}
