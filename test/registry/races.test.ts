import { expect, onTestFinished, test } from 'vitest';
import { createRegistry } from '../../src/registry/create-registry.js';
import { DEFAULT_POOL, openStore } from '../../src/store/index.js';
import { catalogue, differences, offer, permit, upTo, useRegistry } from '../support/registry.js';

const context = useRegistry();

/** Registries that share nothing but the database, as several servers do. */
async function servers(count: number) {
  const open = async () => {
    const database = await openStore({
      ...DEFAULT_POOL,
      dataDir: '',
      url: context.database.url,
    });
    onTestFinished(() => database.close());
    return createRegistry(database);
  };
  return Promise.all(Array.from({ length: count }, open));
}

test('of racing registrations of one document, exactly one creates it', async () => {
  const results = await Promise.all(
    (await servers(4)).map((each) => each.register({ document: permit('a') })),
  );
  expect(results.filter(({ created }) => created)).toHaveLength(1);
  expect(new Set(results.map(({ policy }) => policy.id)).size).toBe(1);
});

test('writes that share a transaction each get their own answer', async () => {
  const { registry } = context;
  const uids = ['a', 'b', 'a', 'c'];
  const results = await Promise.all(
    uids.map((uid) => registry.register({ document: permit(uid) })),
  );
  expect(results.map(({ policy }) => policy.uid.at(-1))).toEqual(uids);
  expect(results.map(({ created }) => created)).toEqual([true, true, false, true]);

  const ids = [...results.slice(0, 3).map(({ policy }) => policy.id), '999'];
  expect(await Promise.all(ids.map(registry.deletePolicy))).toEqual([true, true, false, false]);
  expect(await differences(registry.verify())).toEqual([]);
});

test('racing writes over a few meanings leave policies, index and counts in step', async () => {
  await Promise.all(
    (await servers(4)).map(async (registry, server) => {
      for (let round = 0; round < 12; round++) {
        const document = permit(`${server}-${round}`, upTo(round % 3));
        const { policy } = await registry.register({ document });
        const query = await registry.normalForm({ document });
        const { nodes } = await registry.findContaining(query, { first: 100 });
        expect(nodes.map((match) => match.policy.id)).toContain(policy.id);
        if (round < 11) await registry.deletePolicy(policy.id);

        const offers = [offer(`${server}-${round}`, round % 3), offer('fixed', server)];
        if (round % 4 === 2) await registry.deleteCatalogue('shared');
        else await registry.importCatalogue('shared', { document: catalogue({ d: offers }) });
      }
    }),
  );
  expect(await context.registry.statistics()).toMatchObject({ policies: 4 + 2, catalogues: 1 });
  expect(await differences(context.registry.verify())).toEqual([]);
});
