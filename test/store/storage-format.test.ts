import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { normalise } from '../../src/engine/normalise.js';
import { createRegistry } from '../../src/registry/create-registry.js';
import { DEFAULT_POOL, openStore } from '../../src/store/index.js';
import { createDatabaseUrl, runSql } from '../support/database.js';
import { allPages, differences } from '../support/registry.js';
import { SEARCHES } from './models.js';

// The two fixtures are what a user's database holds after an upgrade. They are never made again.
const fixture = (type: string) =>
  readFileSync(new URL(`../fixtures/storage-format-1.${type}`, import.meta.url), 'utf8');
const expected = JSON.parse(fixture('json'));

let database, registry;
beforeAll(async () => {
  const url = await createDatabaseUrl();
  await runSql(url, fixture('sql'));
  database = await openStore({ ...DEFAULT_POOL, dataDir: '', url });
  registry = createRegistry(database);
});
afterAll(() => database.close());

test('a database in storage format 1 gives the same answers', async () => {
  expect(await registry.statistics()).toEqual(expected.statistics);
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
