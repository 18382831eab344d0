import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { countRules } from '../../src/engine/diagram/paths.js';
import { normaliseAsRules } from '../../src/engine/normalise.js';
import { createRegistry } from '../../src/registry/create-registry.js';
import { intervalSpan, nameCell } from '../../src/store/indexing/cells.js';
import { envelopeOf } from '../../src/engine/diagram/cover.js';
import { indexEntryOf, MAX_INDEXED_RULES, MAX_KEYS } from '../../src/store/indexing/entry.js';
import { MAX_TESTED_SPANS } from '../../src/store/search/cell-sets.js';
import { createStore } from '../../src/store/store.js';
import { arbitraryPolicy, arbitraryReading } from '../support/arbitraries.js';
import { atom, ex, name, named, number, odrl, policy, rule } from '../support/model.js';
import { judge } from '../support/oracle.js';
import { allPages, useRegistry } from '../support/registry.js';
import { normal, SEARCHES, storeAll } from './models.js';

const context = useRegistry();
const SEED = Number(process.env.SEED ?? 1);
const sample = <T>(arbitrary: fc.Arbitrary<T>, numRuns: number) =>
  fc.sample(arbitrary, { numRuns, seed: SEED });

const labelsOf = (index: number) => [`half-${index % 2}`, `seventh-${index % 7}`];
const LABELS = [[], [], ['half-0'], ['seventh-3'], ['half-1', 'seventh-2']];
const byNumber = (a: string, b: string) => Number(a) - Number(b);

/** Every search, in pages and with filters that vary, gives what a scan gives. Returns the hits. */
async function expectScans(stored, queries, options = {}) {
  const hits: Record<string, number> = {};
  // The rules of a shape are tested in memory if they are few, and otherwise in SQL.
  const stores = [context.database, ...[0, 0, 3].map((few) => createStore(context.database, few))];
  for (const [turn, query] of queries.entries()) {
    const registry = createRegistry(stores[turn % stores.length], options);
    const labels = LABELS[turn % LABELS.length];
    const first = [7, 50, 200][turn % 3];
    for (const [kind, { find, matches }] of Object.entries(SEARCHES)) {
      const expected = stored
        .filter((each) => labels.every((label) => each.labels.includes(label)))
        .filter((each) => matches(each.normal, query));
      const found = await allPages((after) =>
        find(registry, query, { first, after, filter: { labels } }),
      );
      expect(
        found.map((match) => match.policy.id).sort(byNumber),
        `${kind}, query ${turn}`,
      ).toEqual(expected.map(({ id }) => id));
      hits[kind] = (hits[kind] ?? 0) + found.length;
    }
  }
  for (const [kind, count] of Object.entries(hits)) expect(count, kind).toBeGreaterThan(0);
}

test.each([
  [['age', 'purpose']],
  [['count', 'dateTime', 'elapsedTime']],
  [['assignee', 'spatial', 'group']],
])('each search equals a scan over %j, also after deletions', async (operands) => {
  const normals = sample(fc.tuple(arbitraryPolicy(operands), arbitraryReading), 170).map(
    ([each, reading]) => normal(each, reading),
  );
  const stored = await storeAll(context.database, normals.slice(10), labelsOf);
  await expectScans(stored, normals.slice(0, 22));

  const deleted = stored.filter((_, index) => index % 5 === 0);
  for (const { id } of deleted) await context.registry.deletePolicy(id);
  const left = stored.filter((each) => !deleted.includes(each));
  await expectScans(left, normals.slice(10, 20));
});

test.each([[['age', 'purpose']], [['dateTime', 'spatial', 'group']]])(
  'each search equals a scan over %j where policies are stored in both forms',
  async (operands) => {
    const written = sample(fc.tuple(arbitraryPolicy(operands), arbitraryReading), 60);
    const normals = written.flatMap(([each, reading], at) => [
      ...(at % 4 === 0 ? [] : [normal(each, reading)]),
      ...(at % 4 === 1 ? [] : [normaliseAsRules(each, reading)]),
      // The same meaning under a third fingerprint.
      ...(at % 3 > 0 ? [] : [normaliseAsRules(withSpareRule(each), reading)]),
    ]);
    const stored = await storeAll(context.database, normals.slice(3), labelsOf);
    await expectScans(stored, normals.slice(0, 24));

    const frugal = {
      allowance: { candidates: 2, engineWork: 1 },
    };
    await expectScans(stored, normals.slice(3, 8), frugal);
  },
);

function withSpareRule(written) {
  const spare = written.permissions.slice(0, 1).map((each) => ({
    ...each,
    constraints: [...each.constraints, atom(ex('spare'), 'lt', number(1))],
  }));
  return { ...written, permissions: [...written.permissions, ...spare] };
}

test('the searches agree with the oracle, which shares no code with the engine', async () => {
  const policies = sample(arbitraryPolicy(['age']), 30);
  const stored = await storeAll(
    context.database,
    policies.map((each) => normal(each)),
  );
  const { reading } = stored[0];
  for (const query of policies.slice(0, 6)) {
    const verdicts = policies.map((each) => judge(each, query, reading));
    const expected = {
      'same meaning': ({ relation }) => relation === 'EQUIVALENT',
      containing: ({ relation }) => ['EQUIVALENT', 'CONTAINS'].includes(relation),
      'contained or empty': ({ relation }) => ['EQUIVALENT', 'CONTAINED_IN'].includes(relation),
      overlapping: ({ overlaps }) => overlaps,
    };
    for (const [kind, holds] of Object.entries(expected)) {
      const { nodes } = await SEARCHES[kind].find(context.registry, normal(query), { first: 50 });
      expect(nodes.map((match) => match.policy.id).sort(byNumber), kind).toEqual(
        stored.filter((_, index) => holds(verdicts[index])).map(({ id }) => id),
      );
    }
  }
});

const using = (...constraints) => rule({ actions: named(odrl('use')), constraints });
const permitting = (...permissions) => normal(policy({ permissions }));

test('policies with more rules than are indexed one by one', async () => {
  const step = (target: number, age: number) => ({
    ...using(atom(ex('age'), 'gteq', number(age))),
    targets: named(ex(`asset-${target}`)),
  });
  const staircases = sample(
    fc.tuple(fc.nat(4), fc.integer({ min: 1, max: 30 }), fc.nat(3)),
    50,
  ).map(([from, length, lift]) =>
    permitting(...Array.from({ length }, (_, at) => step(from + at, from + at + lift))),
  );
  const tangles = sample(arbitraryPolicy(['age', 'count', 'purpose', 'group']), 600)
    .map((each) => normal(each))
    .filter(({ meaning }) => countRules(meaning.permitted) > MAX_INDEXED_RULES)
    .slice(0, 20);
  expect(tangles.length).toBeGreaterThan(5);
  const normals = [...staircases, ...tangles, permitting(using())];
  const stored = await storeAll(context.database, normals, labelsOf);
  await expectScans(stored, [
    ...staircases.slice(0, 8),
    ...tangles.slice(0, 6),
    permitting(using()),
  ]);
});

test('a query too large to look at in full', async () => {
  const pairs = (count: number) =>
    Array.from({ length: count }, (_, at) =>
      using(atom(ex(`a${at}`), 'lt', number(1)), atom(ex(`b${at}`), 'lt', number(1))),
    );
  const tangle = permitting(...pairs(11));
  expect(envelopeOf(tangle.meaning.permitted, 2000).tight).toBe(false);
  const selling = rule({ actions: named(odrl('sell')) });
  const normals = [
    tangle,
    permitting(...pairs(2)),
    permitting(using()),
    permitting(selling, using()),
    permitting(selling),
  ];
  await expectScans(await storeAll(context.database, normals), [tangle, tangle]);
});

test('values that round to one key are told apart', async () => {
  const close = [
    ...['17.99999999999999999999', '18', '18.00000000000000000001', '18.00000000000000000002'],
    ...[
      '9007199254740992',
      '9007199254740993',
      '0',
      `0.${'0'.repeat(60)}1`,
      `-0.${'0'.repeat(60)}1`,
    ],
    ...[`1${'0'.repeat(350)}`, `2${'0'.repeat(350)}`, `-1${'0'.repeat(350)}`],
  ];
  const twins = ['costarring', 'liquid'];
  const cell = (at: string) => intervalSpan({ low: { at, inclusive: true } })[0];
  expect(cell(close[4])).toBe(cell(close[5]));
  expect(nameCell(twins[0])).toBe(nameCell(twins[1]));

  const normals = [
    ...close.flatMap((at) =>
      ['eq', 'neq', 'lt', 'lteq', 'gt', 'gteq'].map((operator) =>
        atom(ex('size'), operator, number(at)),
      ),
    ),
    ...twins.flatMap((text) =>
      ['eq', 'neq'].map((operator) => atom(ex('kind'), operator, name(text))),
    ),
  ].map((each) => permitting(using(each)));
  const stored = await storeAll(context.database, normals, labelsOf);
  await expectScans(stored, [
    ...normals.slice(-4),
    ...normals.slice(0, -4).filter((_, at) => at % 5 < 2),
  ]);
});

test('a search that runs out of work returns short pages and loses nothing', async () => {
  const normals = sample(arbitraryPolicy(['age', 'purpose']), 80).map((each) => normal(each));
  const stored = await storeAll(context.database, normals, labelsOf);
  const frugal = { allowance: { candidates: 5, indexRows: 1 } };
  await expectScans(stored, normals.slice(0, 6), frugal);

  const page = await createRegistry(context.database, frugal).findOverlapping(permitting(rule()), {
    first: 50,
  });
  expect(page.nodes.length).toBeLessThan(50);
  expect(page.pageInfo.hasNextPage).toBe(true);
});

test('a query with more names and ranges than are tested in SQL', async () => {
  const all = Array.from({ length: 2 * MAX_TESTED_SPANS }, (_, at) => at);
  const listing = (members: number[]) => [
    permitting({ ...using(), targets: named(...members.map((at) => ex(`asset-${at}`))) }),
    permitting(using(atom(ex('size'), 'isAnyOf', ...members.map((at) => number(at * at))))),
  ];
  const some = all.filter((at) => at % 40 === 0).map((at) => [at]);
  const normals = [all, [...all, -0.5], all.slice(1), [0.5], ...some].flatMap(listing);
  await expectScans(await storeAll(context.database, normals), listing(all));
});

test('a policy with more names than may have keys', async () => {
  const partners = (from: number, count: number) =>
    atom(
      ex('partner'),
      'isAnyOf',
      ...Array.from({ length: count }, (_, at) => name(`p${from + at}`)),
    );
  const either = (at: number) => ({
    type: 'or',
    operands: ['a', 'b'].map((side) => atom(ex(side + at), 'lt', number(1))),
  });
  const [many, few, other] = [partners(0, MAX_KEYS / 8), partners(7, 1), partners(-1, 1)].map(
    (list) => permitting(using(list, ...[0, 1, 2, 3].map(either))),
  );
  expect(indexEntryOf(many.meaning)).toMatchObject({ rules: { length: 16 }, keys: [] });
  const stored = await storeAll(context.database, [many, few, other]);
  await expectScans(stored, [few, few]);
  await expectScans(stored, [many, many]);
});

test('a cursor passes no meaning that was registered during its request', async () => {
  const is = (operand: string, value: number) => atom(ex(operand), 'eq', number(value));
  const rare = (at: number) => permitting(using(is('a', at)));
  const common = (at: number, d: number) => permitting(using(is('b', at), is('c', 0), is('d', d)));
  const misses = Array.from({ length: 600 }, (_, at) => common(at, 0));
  const stored = await storeAll(context.database, [rare(0), ...misses]);

  // The stream of the rare shape ends in the first round, while the other goes on.
  const { pool } = context.database.replica;
  const query = pool.query.bind(pool);
  const spy = vi.spyOn(pool, 'query').mockImplementation(async (text, values) => {
    const result = await query(text, values);
    if (!text.includes('examined')) return result;
    spy.mockRestore();
    stored.push(...(await storeAll(context.database, [rare(1), common(1, 1)])));
    return result;
  });
  onTestFinished(() => spy.mockRestore());

  const registry = createRegistry(createStore(context.database, 0));
  const find = (after?) =>
    registry.findOverlapping(permitting(using(is('d', 1))), { first: 50, after });
  const first = await find();
  const second = await find(first.pageInfo.endCursor);
  expect([...first.nodes, ...second.nodes].map((match) => match.policy.id)).toEqual(
    [stored[0], ...stored.slice(-2)].map(({ id }) => id),
  );
});
