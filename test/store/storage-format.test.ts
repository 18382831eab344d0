import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { normalise } from '../../src/engine/normalise.js';
import { createRegistry } from '../../src/registry/create-registry.js';
import { DEFAULT_POOL, openStore } from '../../src/store/index.js';
import { fixture, loadDump } from '../support/fixtures.js';
import { allPages, differences } from '../support/registry.js';
import { ex, permits, set, where } from '../vocabulary/support.js';
import { SEARCHES } from './models.js';

// The fixtures are what a user's database holds at an upgrade. They are never made again.
const expected = JSON.parse(fixture('storage-format-1.json'));

let database, registry;
beforeAll(async () => {
  const url = await loadDump('storage-format-1.sql');
  database = await openStore({ ...DEFAULT_POOL, dataDir: '', url });
  registry = createRegistry(database);
});
afterAll(() => database.close());

test('a database in storage format 1 gives the same answers', async () => {
  expect(await registry.statistics()).toEqual({ ...expected.statistics, pendingRereads: 16 });
  for (const { query, filter, answers } of expected.searches) {
    // Reading the stored submission again makes today's code compute every key that is looked up.
    const { policy, reading } = await registry.resolve({ id: query });
    const normal = normalise(policy, reading);
    for (const [kind, ids] of Object.entries(answers)) {
      const found = await allPages((after) =>
        SEARCHES[kind].find(registry, normal, { first: 50, after, filter }),
      );
      const sorted = found.map(({ policy }) => Number(policy.id)).sort((a, b) => a - b);
      expect(sorted, `${kind} for policy ${query}`).toEqual(ids);
    }
  }
});

test('it needs no reindex, and knows a document that it holds', async () => {
  expect(await differences(registry.verify())).toEqual([]);
  const document = JSON.parse((await registry.getDocumentJson(['1']))[0]);
  expect(await registry.register({ document })).toMatchObject({
    created: false,
    policy: { id: '1' },
  });
});

test('a database in storage format 2 opens whole', async () => {
  const url = await loadDump('storage-format-2.sql');
  const store = await openStore({ ...DEFAULT_POOL, dataDir: '', url });
  onTestFinished(() => store.close());
  const opened = createRegistry(store);
  const { statistics, policies } = JSON.parse(fixture('storage-format-2.json'));
  expect(await opened.statistics()).toMatchObject(statistics);
  const { nodes } = await opened.listPolicies({ first: 100 });
  expect(JSON.parse(JSON.stringify(nodes))).toMatchObject(policies.nodes);
  expect(await differences(opened.verify())).toEqual([]);
  for (const { id } of nodes) {
    const { policy, reading } = await opened.resolve({ id });
    const found = await opened.findContaining(normalise(policy, reading), { first: 100 });
    expect(found.nodes.map(({ policy }) => policy.id)).toContain(id);
  }
});

test('a database in storage format 3 opens with its vocabularies, and finishes the change that waits', async () => {
  const url = await loadDump('storage-format-3.sql');
  const store = await openStore({ ...DEFAULT_POOL, dataDir: '', url });
  onTestFinished(() => store.close());
  const opened = createRegistry(store);
  const containing = async (place: string) => {
    const query = await opened.normalForm({ document: set(permits(where('eq', place))) });
    const { nodes } = await opened.findContaining(query, { first: 100 });
    return nodes.map(({ policy }) => policy.uid).sort();
  };
  expect(await containing('DE-BY')).toEqual([ex('Bavaria'), ex('DACH'), ex('EU')]);
  expect(await differences(opened.verify())).toEqual([]);

  const steps = opened.applyChange()[Symbol.asyncIterator]();
  while (!(await steps.next()).done);
  expect(await containing('Munich')).toEqual([ex('Bavaria'), ex('DACH'), ex('EU'), ex('Munich')]);
  // The policy for LI is found by the reliance that is stored.
  await opened.putVocabulary('alps', { document: 'name,broader\nLI,DACH' });
  expect((await opened.statistics()).pendingRereads).toBe(1);
  expect(await differences(opened.verify())).toEqual([]);
});
