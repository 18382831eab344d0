import { expect, test } from 'vitest';
import {
  allPages,
  catalogue,
  differences,
  offer,
  permit,
  upTo,
  useRegistry,
} from '../support/registry.js';

const context = useRegistry();
const load = (name, datasets) =>
  context.registry.importCatalogue(name, { document: catalogue(datasets) });
const list = (filter?) =>
  allPages((after) => context.registry.listPolicies({ first: 2, after, filter }));

test('an offer is a stored policy with its catalogue, dataset and provider', async () => {
  const { registry } = context;
  const broken = {
    '@id': 'urn:offer:broken',
    permission: [{ constraint: [{ leftOperand: 'count' }] }],
  };
  const result = await load('north', {
    d1: [offer('a', 1), offer('b', 1), broken],
    d2: [offer('c', 5)],
  });
  await load('south', { d1: [offer('d', 1)] });
  expect(result).toMatchObject({
    catalogue: { offerCount: 3 },
    added: 3,
    removed: 0,
    failed: [{ index: 2 }],
  });

  const [first] = await list({ catalogues: ['north'], dataset: 'urn:dataset:d1' });
  expect(first).toMatchObject({
    uid: 'urn:offer:a',
    catalogue: 'north',
    assigners: ['urn:provider'],
  });
  const document = JSON.parse((await registry.getDocumentJson([first.id]))[0]);
  expect((await registry.normalForm({ document })).meaning.fingerprint).toBe(first.fingerprint);

  const query = await registry.normalForm({ document: permit('q', upTo(1)) });
  const found = async (find, catalogues) =>
    (
      await allPages((after) =>
        find(query, { by: 'TERMS', first: 1, after, filter: { catalogues } }),
      )
    )
      .map(({ policy }) => policy.uid.at(-1))
      .sort()
      .join('');
  expect(await found(registry.findEquivalent, ['north', 'south'])).toBe('abd');
  expect(await found(registry.findContaining, ['north'])).toBe('abc');
  expect(await found(registry.findContained, ['south', 'none'])).toBe('d');
  expect(await found(registry.findOverlapping, ['north', 'south'])).toBe('abcd');
  expect(await differences(registry.verify())).toEqual([]);
});

test('an offer under a new id keeps its record, and the rest is replaced', async () => {
  await load('north', {
    d1: [offer('a', 1), offer('b', 1)],
    d2: [offer('c', 5), offer('same', 6)],
  });
  const [a, , , same] = await list();
  const result = await load('north', {
    d1: [offer('renamed', 1), offer('new', 2)],
    d2: [offer('same', 6)],
  });
  expect(result).toMatchObject({ added: 1, removed: 2, unchanged: 2 });
  expect(await context.registry.getCatalogue('north')).toEqual(result.catalogue);

  expect((await list()).slice(0, 2)).toEqual([{ ...a, uid: 'urn:offer:renamed' }, same]);
  expect(await list({ uid: 'urn:offer:a' })).toEqual([]);
  const [json] = await context.registry.getDocumentJson([a.id]);
  expect(JSON.parse(json)).toMatchObject({ '@id': 'urn:offer:renamed' });
  expect(await differences(context.registry.verify())).toEqual([]);
});

test('a failed import leaves the old catalogue whole', async () => {
  const { registry, database } = context;
  const { catalogue: record } = await load('north', { d1: [offer('a', 1)] });
  const before = await list();
  await expect(registry.importCatalogue('north', { document: '{' })).rejects.toMatchObject({
    code: 'SYNTAX_ERROR',
  });

  // This one fails late, after the old offers have been deleted.
  await database.primary.pool.query(
    'ALTER TABLE policy ADD CONSTRAINT full_up CHECK (false) NOT VALID',
  );
  await expect(load('north', { d1: [offer('b', 2)] })).rejects.toThrow('full_up');
  await database.primary.pool.query('ALTER TABLE policy DROP CONSTRAINT full_up');
  expect([await list(), await registry.getCatalogue('north')]).toEqual([before, record]);
});

test('catalogues are listed, counted and deleted with their offers', async () => {
  const { registry } = context;
  await load('b', { d1: [offer('a', 1), offer('b', 2)] });
  await load('a', { d1: [offer('c', 1)] });
  await registry.deletePolicy((await list())[0].id);
  expect(await allPages((after) => registry.listCatalogues({ first: 1, after }))).toMatchObject([
    { name: 'b', offerCount: 1 },
    { name: 'a', offerCount: 1 },
  ]);
  expect([await registry.deleteCatalogue('b'), await registry.deleteCatalogue('b')]).toEqual([
    true,
    false,
  ]);
  expect(await registry.statistics()).toMatchObject({ policies: 1, catalogues: 1 });
  expect(await differences(registry.verify())).toEqual([]);
});

test.each(['', ' ', 'a\u0000', 'x'.repeat(201)])(
  '%j is not the name of a catalogue',
  async (name) => {
    await expect(load(name, { d1: [offer('a', 1)] })).rejects.toMatchObject({
      code: 'BAD_USER_INPUT',
    });
    expect(await context.registry.getCatalogue(name)).toBeUndefined();
  },
);
