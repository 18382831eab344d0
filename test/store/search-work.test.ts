import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { MATCHES } from '../../src/registry/decide.js';
import { containingProbes, overlappingProbes } from '../../src/store/index.js';
import { START } from '../../src/store/search/search.js';
import { leadWithRarest, tagFilter, tagOf } from '../../src/store/tables/policy-tag.js';
import { createStore } from '../../src/store/store.js';
import { createTestDatabase } from '../support/database.js';
import { atom, ex, name, named, number, odrl, policy, rule } from '../support/model.js';
import { normal, storeAll } from './models.js';

// What a search reads and decides. These are counts, so they do not depend on the machine.

const searchOf = (probesOf, matches) => (query) => ({
  probes: (shapes) => probesOf(query, shapes),
  matches: (stored, budget) => matches(stored, query, budget),
});
const containing = searchOf(containingProbes, MATCHES.containing);
const overlapping = searchOf(overlappingProbes, MATCHES.overlapping);

const between = (operand: string, low: number, high: number) => [
  atom(ex(operand), 'gteq', number(low)),
  atom(ex(operand), 'lt', number(high)),
];
const partner = (id: number) => atom(ex('partner'), 'eq', name(`partner-${id}`));
const permitting = (...rules) =>
  normal(
    policy({
      permissions: rules.map((constraints) => rule({ actions: named(odrl('use')), constraints })),
    }),
  );
const times = (count: number, make) => Array.from({ length: count }, (_, at) => make(at));

/** Shapes that every overlap search has to probe, so that each stream gets few rows a round. */
const bystanders = times(150, (at) => permitting([partner(-1), ...between(`other-${at}`, 0, 1)]));
/** Each partner has four periods, and a quarter of all periods hold any one day. */
const periods = times(2000, (at) =>
  permitting([
    partner(at >> 2),
    ...between('day', 1000 * (at % 4), 1000 * (at % 4) + 500 + (at >> 2)),
  ]),
);
const narrowPairs = times(100, (at) =>
  permitting(
    [...between('x', 0, 10), ...between('y', 0, 10)],
    [...between('x', 20, 30), ...between('y', 0, 11 + at)],
  ),
);
const widePair = permitting(
  [...between('x', 0, 5), ...between('y', 0, 100)],
  [...between('x', 5, 10), ...between('y', 0, 200)],
);
const boxes = times(6000, (at) =>
  permitting([...between('u', at, at + 2), ...between('v', at % 50, 60)]),
);

const withDuty = (at: number) =>
  normal(
    policy({
      permissions: [
        rule({
          actions: named(odrl('use')),
          constraints: [atom(ex('tier'), 'eq', name('gold'))],
          duties: at < 0 ? [] : [rule({ actions: named(ex(`duty-${at}`)) })],
        }),
      ],
    }),
  );
const ownDuties = times(2000, (at) => withDuty(at === 1500 ? -1 : at));

/** Twenty shapes of a middling size, in which one key lists every rule. */
const seasons = times(3000, (at) =>
  permitting([
    atom(ex('crop'), 'eq', name('rye')),
    ...between('week', at, at + 2),
    ...between(`yield-${at % 20}`, 0, 1),
  ]),
);

let database;
beforeAll(async () => {
  // No shape counts as rare, since these tests are about the lookups in SQL.
  const opened = await createTestDatabase();
  database = { ...opened, ...createStore(opened, 0) };
  await storeAll(
    database,
    [...ownDuties, ...periods, ...bystanders, ...narrowPairs, widePair, ...boxes, ...seasons],
    (index) => (index === 7 ? ['all', 'rare'] : ['all']),
  );
  await database.primary.pool.query('VACUUM ANALYZE');
});
afterAll(() => database.close());

async function run(question) {
  const allowance = { indexRows: Infinity, candidates: Infinity, engineWork: Infinity };
  const { found, spent } = await database.search(question, {
    first: 50,
    after: START,
    allowance,
  });
  return { fingerprints: found.map(({ meaning }) => meaning.fingerprint), ...spent };
}
const fingerprintsOf = (...normals) => normals.map(({ meaning }) => meaning.fingerprint);

test('a key with few rows is read to its end, though its first rows fail', async () => {
  const query = permitting([partner(400), ...between('day', 3000, 3001)]);
  const question = overlapping(query.meaning);
  const withPartner = (shapes) => shapes.filter(({ definition }) => definition.includes('partner'));
  const probes = (shapes) => question.probes(withPartner(shapes));
  const { fingerprints, indexRows } = await run({ ...question, probes });
  expect(fingerprints).toEqual(fingerprintsOf(periods[1603]));
  expect(indexRows).toBe(4);
});

test('where no row passes, the empty areas of middling shapes end the search', async () => {
  const query = permitting([atom(ex('crop'), 'eq', name('rye')), ...between('week', -9, -8)]);
  const question = overlapping(query.meaning);
  const withCrop = (shapes) => shapes.filter(({ definition }) => definition.includes('crop'));
  const probes = (shapes) => question.probes(withCrop(shapes));
  const { fingerprints, indexRows } = await run({ ...question, probes });
  expect(fingerprints).toEqual([]);
  expect(indexRows).toBeLessThan(seasons.length / 2);
});

test('a meaning of several rules is a candidate only if one holds a whole edge of the query', async () => {
  const query = permitting([...between('x', 1, 9), ...between('y', 1, 50)]);
  const { fingerprints, candidates } = await run(containing(query.meaning));
  expect(fingerprints).toEqual(fingerprintsOf(widePair));
  expect(candidates).toBe(1);
});

test('rules of ranges alone are listed from the R-tree, without reading the table', async () => {
  const { pool } = database.replica;
  const spy = vi.spyOn(pool, 'query');
  const query = permitting([...between('u', 2500, 2501), ...between('v', 55, 56)]);
  const { fingerprints, indexRows } = await run(containing(query.meaning));
  const reads = spy.mock.calls.filter(([text]) => text.includes('examined'));
  spy.mockRestore();

  expect(fingerprints).toEqual(fingerprintsOf(boxes[2499], boxes[2500]));
  // The shape's rules start at a late id, which makes the first read overrate its stride.
  expect(reads.length).toBeLessThanOrEqual(3);
  expect(indexRows).toBeLessThan(boxes.length / 2);
  const [text, values] = reads.at(-1);
  const { rows } = await pool.query(`EXPLAIN ${text}`, values);
  expect(JSON.stringify(rows)).toContain('Index Only Scan using simple_rule_area_idx');
});

test('policies that each have a duty of their own are not read one by one', async () => {
  const { fingerprints, indexRows } = await run(containing(ownDuties[700].meaning));
  expect(fingerprints).toEqual(fingerprintsOf(ownDuties[700], ownDuties[1500]));
  expect(indexRows).toBeLessThan(ownDuties.length / 4);
});

test('a long list of names is sent once, not once for each shape', async () => {
  const { pool } = database.replica;
  const spy = vi.spyOn(pool, 'query');
  const names = times(20_000, (at) => name(`partner-${at - 1}`));
  const inAll = times(150, (at) => between(`other-${at}`, 0, 1)).flat();
  const query = permitting([atom(ex('partner'), 'isAnyOf', ...names), ...inAll]);
  for (const question of [containing, overlapping]) await run(question(query.meaning));
  const sizes = spy.mock.calls.map(([, values]) => JSON.stringify(values).length);
  spy.mockRestore();
  expect(Math.max(...sizes)).toBeLessThan(200_000);
});

test('a filter is led by its rarest tag', async () => {
  const led = (filter) => leadWithRarest(database.replica, tagFilter(filter));
  const [all, rare] = ['all', 'rare'].map((label) => tagOf('label', label));
  expect(await led({ labels: ['all', 'rare'] })).toEqual({
    lead: [rare],
    narrow: true,
    rest: { all: [all] },
  });
  expect(await led({ labels: ['all'], catalogues: ['none'] })).toEqual({
    lead: [tagOf('catalogue', 'none')],
    narrow: true,
    rest: { all: [all] },
  });
});
