import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createRegistry } from '../../src/registry/create-registry.js';
import { DEFAULT_POOL, openStore } from '../../src/store/index.js';
import { createDatabaseUrl, runSql } from '../support/database.js';
import { elaboratePriceList, priceListDocument } from '../support/large-policies.js';
import { allPages, differences } from '../support/registry.js';
import { SEARCHES } from './models.js';

// The fixture holds a price list of 21, its rewording, and `elaboratePriceList`. It is never made again.
let url, database, registry, ids: string[];
beforeAll(async () => {
  url = await createDatabaseUrl();
  for (const name of ['storage-format-1', 'storage-format-1-rules']) {
    await runSql(url, readFileSync(new URL(`../fixtures/${name}.sql`, import.meta.url), 'utf8'));
  }
  database = await openStore({ ...DEFAULT_POOL, dataDir: '', url });
  registry = createRegistry(database);
  const all = await allPages((after) => registry.listPolicies({ first: 100, after }));
  ids = all.filter(({ fingerprint }) => fingerprint.startsWith('s1:')).map(({ id }) => id);
});
afterAll(() => database.close());

test('stored policies without a canonical form are found as they were', async () => {
  const [plain, reworded, elaborate] = ids;
  for (const [document, kind, expected] of [
    [priceListDocument(21), 'same meaning', [plain, reworded]],
    [priceListDocument(21), 'same terms', [plain]],
    [priceListDocument(3), 'containing', [plain, reworded]],
    [priceListDocument(22, { target: 'series' }), 'contained', [elaborate]],
    [priceListDocument(1, { target: 'series' }), 'overlapping', [elaborate]],
    [elaboratePriceList(), 'same both', [elaborate]],
  ] as const) {
    const query = await registry.normalForm({ document });
    const found = await allPages((after) =>
      SEARCHES[kind].find(registry, query, { first: 50, after }),
    );
    expect(
      found.map(({ policy }) => policy.id).filter((id) => ids.includes(id)),
      kind,
    ).toEqual(expected);
  }
  expect(await differences(registry.verify())).toEqual([]);
});

test('a reindex never takes a canonical form away', async () => {
  // As if a server with a far higher limit had once built its diagram.
  const [{ terms }] = await runSql(
    url,
    `UPDATE policy SET terms_fingerprint = overlay(terms_fingerprint PLACING 'v' FROM 1)
      WHERE id = $1 RETURNING encode(substr(terms_fingerprint, 4), 'hex') AS terms`,
    [ids[0]],
  );
  expect(await differences(registry.reindex())).toMatchObject([
    { policyId: ids[0], mended: false, message: expect.stringContaining('limit engineWork') },
  ]);
  expect((await registry.getPolicies([ids[0]]))[0].termsFingerprint).toBe(`v1:${terms}`);
});
