import { expect, test } from 'vitest';
import { createRegistry } from '../../src/registry/create-registry.js';
import { MATCHES } from '../../src/registry/decide.js';
import { outlinesOver, overlappingProbes, START } from '../../src/store/index.js';
import { createStore } from '../../src/store/store.js';
import { times } from '../support/large-policies.js';
import { atom, ex, named, number, odrl, policy, rule } from '../support/model.js';
import { allPages, constraint, differences, permit, useRegistry } from '../support/registry.js';
import { normal, storeAll } from './models.js';

const context = useRegistry();
const ask = async (text: string) => (await context.database.primary.pool.query(text)).rows;

const limiting = (operand: string, target?: string, limit = 1) =>
  normal(
    policy({
      permissions: [
        rule({
          actions: named(odrl('use')),
          targets: target ? named(ex(target)) : [],
          constraints: [atom(ex(operand), 'lt', number(limit))],
        }),
      ],
    }),
  );
const overlapping = async (query, registry = context.registry) =>
  (await allPages((after) => registry.findOverlapping(query, { first: 20, after }))).map(
    ({ policy }) => policy.id,
  );
const idsOf = (stored) => stored.map(({ id }) => id);

test('a shape goes with its last rule', async () => {
  const shapes = async () =>
    (await ask("SELECT 1 FROM shape WHERE definition LIKE '%own%'")).length;
  const stored = await storeAll(context.database, [limiting('own', 'a'), limiting('own', 'b')]);
  for (const [at, { id }] of stored.entries()) {
    await context.registry.deletePolicy(id);
    expect(await shapes()).toBe(1 - at);
  }
  const again = await storeAll(context.database, [limiting('own', 'c')]);
  expect(await overlapping(limiting('age'))).toEqual(idsOf(again));
});

test('a search makes probes only for those of many shapes that are near it', async () => {
  const stored = await storeAll(
    context.database,
    times(1000, (at) => limiting(`operand${at}`, `asset${at}`)),
  );
  const { meaning } = limiting('age', 'asset700');
  let probed = 0;
  const allowance = { indexRows: Infinity, candidates: Infinity, engineWork: Infinity };
  const { found, spent } = await createStore(context.database).search(
    {
      probes: (shapes) => ((probed += shapes.length), overlappingProbes(meaning, shapes)),
      near: () => outlinesOver(meaning),
      matches: (each, budget) => MATCHES.overlapping(each, meaning, budget),
      matchesAside: () => Promise.reject(new Error('Nothing here is large.')),
    },
    { first: 50, after: START, allowance },
  );
  expect(found.map(({ policy }) => policy.id)).toEqual([stored[700].id]);
  expect([probed, spent.indexRows, spent.candidates]).toEqual([1, 0, 1]);
  expect(await overlapping(limiting('age'))).toEqual(idsOf(stored));
});

test('a server sees what another adds, while a shape grows from rare to common', async () => {
  const other = createRegistry(createStore(context.database, 5));
  const stored = [];
  for (let round = 0; round < 5; round++) {
    const added = times(round, (at) => limiting('growing', undefined, 10 * round + at));
    stored.push(...(await storeAll(context.database, [...added, limiting(`new${round}`)])));
    const answers = await Promise.all(times(3, () => overlapping(limiting('age'), other)));
    expect(answers).toEqual(times(3, () => idsOf(stored)));
  }
});

test('a server sees the rules that a reindex by another mends', async () => {
  const document = permit('mended', { constraint: [constraint('count', 'lteq', 5)] });
  const { policy } = await context.registry.register({ document });
  await ask("UPDATE simple_rule SET allowed = '{}'");
  const other = createRegistry(createStore(context.database));
  expect(await overlapping(limiting('age'), other)).toEqual([]);
  expect(await differences(context.registry.reindex())).toMatchObject([{ mended: true }]);
  expect(await overlapping(limiting('age'), other)).toEqual([policy.id]);
});

test('a server sees other rules under ids that it knows, as in a restored database', async () => {
  await storeAll(context.database, [limiting('before', 'a')]);
  expect(await overlapping(limiting('age', 'b'))).toEqual([]);
  await ask(`DELETE FROM policy; DELETE FROM meaning; UPDATE registry_state SET policies = 0,
    distinct_meanings = 0, distinct_terms = 0, last_meaning_id = last_meaning_id - 1`);
  const after = await storeAll(context.database, [limiting('after', 'b')]);
  expect(await overlapping(limiting('age', 'b'))).toEqual(idsOf(after));
});

test('and other meanings, even where the newest is the same again', async () => {
  const { database } = context;
  const newest = limiting('newest', 'z');
  await storeAll(database, [limiting('size', 'y', 1), newest]);
  const containing = async (query) =>
    (await context.registry.findContaining(query, { first: 20 })).nodes.map(({ policy }) => policy);
  expect(await containing(limiting('size', 'y', 1))).toHaveLength(1);

  // Loading a dump gives the tables new files.
  await ask(`TRUNCATE meaning CASCADE; UPDATE registry_state SET policies = 0, distinct_terms = 0,
    last_meaning_id = last_meaning_id - 2, distinct_meanings = distinct_meanings - 2`);
  const [wider] = await storeAll(database, [limiting('size', 'y', 5), newest]);
  expect(idsOf(await containing(limiting('size', 'y', 3)))).toEqual([wider.id]);
});
