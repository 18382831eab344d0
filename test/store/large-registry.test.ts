import fc from 'fast-check';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { createRegistry } from '../../src/registry/create-registry.js';
import { createTestDatabase } from '../support/database.js';
import { atom, ex, name, named, number, odrl, policy, rule } from '../support/model.js';
import { allPages } from '../support/registry.js';
import { normal, SEARCHES, storeAll } from './models.js';

// Enough policies that searches take several rounds, change routes and use the area index.

const between = (operand: string, low: number, high: number) => [
  atom(ex(operand), 'gteq', number(low)),
  atom(ex(operand), 'lt', number(high)),
];
const equal = (operand: string, value: unknown) => atom(ex(operand), 'eq', name(`v${value}`));
const permitting = (constraints, targets = []) =>
  normal(policy({ permissions: [rule({ actions: named(odrl('use')), targets, constraints })] }));

const normals = fc
  .sample(fc.noBias(fc.tuple(fc.nat(999), fc.nat(999), fc.nat(40))), { numRuns: 6000, seed: 1 })
  .map(([x, y, width], index) => {
    if (index % 4 === 0) return permitting(between('x', x, x + 1 + width), named(ex(`asset-${y}`)));
    if (index % 4 === 1)
      return permitting([equal('common', x % 2), equal('rare', y), equal('size', width)]);
    if (index % 4 === 2)
      return permitting([...between('x', x, x + 1 + width), ...between('y', y, y + 30)]);
    return permitting([atom(ex('x'), 'gteq', number(x)), atom(ex('y'), 'lt', number(y))]);
  });
const queries = [
  ...normals.slice(0, 8),
  permitting([...between('x', 20, 22), ...between('y', 980, 982)]),
  permitting([...between('x', 400, 500), ...between('y', 400, 500)]),
  permitting([atom(ex('x'), 'gteq', number(950)), atom(ex('y'), 'lt', number(100))]),
  permitting([equal('common', 0), equal('rare', 'none')]),
  permitting([]),
];
const labelsOf = (index: number) => ['all', `half-${index % 2}`, `few-${index % 499}`];
const FILTERS = [[], ['all'], ['few-1'], ['half-1', 'few-1']];

let database, registry, stored;
beforeAll(async () => {
  database = await createTestDatabase();
  registry = createRegistry(database);
  stored = await storeAll(database, normals, labelsOf);
  await database.primary.pool.query('ANALYZE');
});
afterAll(() => database.close());

test('each search equals a scan', async () => {
  for (const [turn, query] of queries.entries()) {
    for (const kind of ['containing', 'contained', 'overlapping']) {
      const { find, matches } = SEARCHES[kind];
      const matching = stored.filter((each) => matches(each.normal, query));
      for (const labels of [[], FILTERS[1 + (turn % 3)]]) {
        const request = { first: matching.length > 200 ? 1000 : 20, filter: { labels } };
        const found = await allPages((after) => find(registry, query, { ...request, after }));
        const expected = matching.filter((each) =>
          labels.every((label) => each.labels.includes(label)),
        );
        expect(
          found
            .map((match) => match.policy.id)
            .sort()
            .join(),
          `${kind} ${turn} ${labels}`,
        ).toBe(
          expected
            .map(({ id }) => id)
            .sort()
            .join(),
        );
      }
    }
  }
});

test('no search reads a large table from end to end', async () => {
  const { pool } = database.replica;
  const spy = vi.spyOn(pool, 'query');
  for (const query of queries) {
    for (const { find } of Object.values(SEARCHES)) {
      for (const labels of FILTERS) await find(registry, query, { first: 5, filter: { labels } });
    }
  }
  for (const labels of FILTERS) await registry.listPolicies({ first: 50, filter: { labels } });
  const { fingerprint, termsFingerprint } = (await registry.getPolicies([stored[0].id]))[0];
  for (const group of [{ fingerprint }, { termsFingerprint }, { fingerprint, termsFingerprint }]) {
    for (const labels of FILTERS) {
      await registry.groupPolicies(Array(50).fill({ ...group, filter: { labels } }), { first: 5 });
    }
  }
  const statements = new Map<string, unknown[]>(spy.mock.calls as never);
  spy.mockRestore();
  statements.set('SELECT * FROM meaning WHERE encoded = $1', ['']);

  const scanned: string[] = [];
  let plans = '';
  for (const [text, values] of statements) {
    const { rows } = await pool.query(`EXPLAIN ${text}`, values);
    const plan = rows.map((row) => row['QUERY PLAN']).join('\n');
    plans += plan;
    if (/Seq Scan on (?!shape|registry_state)/.test(plan)) scanned.push(text);
  }
  // The statement added above shows that a scan would be noticed.
  expect(scanned).toEqual(['SELECT * FROM meaning WHERE encoded = $1']);
  for (const index of [
    'rule_key_pkey',
    'simple_rule_area_idx',
    'policy_tag_tag_meaning_id_policy_id_idx',
  ]) {
    expect(plans).toContain(index);
  }
});
