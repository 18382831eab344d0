import { afterEach, beforeEach, expect, test } from 'vitest';
import { allowanceOf } from '../../src/core/index.js';
import { DEFAULT_LIMITS, limitExceeded, OdrlError } from '../../src/model/index.js';
import { createRegistry, runJob, type Registry } from '../../src/registry/index.js';
import { DEFAULT_POOL, openStore, type Store } from '../../src/store/index.js';
import { createTestDatabase, runSql } from '../support/database.js';
import { fixture, loadDump, MISREAD } from '../support/fixtures.js';
import { allPages, differences, permit } from '../support/registry.js';

const { catalogues } = JSON.parse(fixture('misread.json'));
let url: string, store: Store, registry: Registry;

beforeEach(async () => {
  url = await loadDump('misread.sql');
  store = await openStore({ ...DEFAULT_POOL, dataDir: '', url });
  registry = createRegistry(store);
});
afterEach(() => store.close());

const all = (from = registry) => allPages((after) => from.listPolicies({ first: 500, after }));
const get = async (id: string) => (await registry.getPolicies([id]))[0]!;
const documentOf = async (id: string) => JSON.parse((await registry.getDocumentJson([id]))[0]!);
const pending = async () => (await registry.statistics()).pendingRereads;
const refusals = async () => (await differences(registry.verify())).map((each) => each.policyId);

async function reread(by = registry, batchSize?: number) {
  const done = { changed: [] as string[], unchanged: [] as string[], refused: [] as string[] };
  for await (const step of by.reread({ batchSize })) {
    for (const fate of ['changed', 'unchanged', 'refused'] as const) done[fate].push(...step[fate]);
  }
  return done;
}

/** A registry that calls `before` with the documents of each job. */
const intercepted = (before: (documents: string) => unknown) =>
  createRegistry(store, {
    async run(name, input) {
      await before(JSON.stringify(input));
      return runJob(name, input, allowanceOf({ limits: DEFAULT_LIMITS }));
    },
  });

test('what the release misread becomes what it would be if it were stored today', async () => {
  const before = await all();
  const documents = await runSql(url, 'SELECT id, document_id FROM policy ORDER BY id');
  expect((await get(MISREAD.daily)).fingerprint).toBe((await get(MISREAD.annual)).fingerprint);
  expect(await pending()).toBe(MISREAD.policies);
  expect(await registry.searchWarnings()).toMatchObject([{ code: 'REREAD_PENDING' }]);

  const done = await reread();
  expect(done.changed).toEqual(expect.arrayContaining([MISREAD.child, MISREAD.german]));
  expect(done.refused).toEqual([MISREAD.refused]);
  expect(await pending()).toBe(0);
  expect(await registry.searchWarnings()).toEqual([]);
  expect(await refusals()).toEqual([MISREAD.refused]);
  expect(await reread()).toEqual({ changed: [], unchanged: [], refused: [] });

  const after = await all();
  const kept = ({ id, registeredAt, labels }) => ({ id, registeredAt, labels });
  expect(after.map(kept)).toEqual(before.map(kept));
  expect(await runSql(url, 'SELECT id, document_id FROM policy ORDER BY id')).toEqual(documents);
  expect(await get(MISREAD.refused)).toEqual(before.find(({ id }) => id === MISREAD.refused));
  expect((await get(MISREAD.daily)).fingerprint).not.toBe((await get(MISREAD.annual)).fingerprint);

  const fresh = await createTestDatabase();
  try {
    const today = createRegistry(fresh);
    const inputs = new Map<string, object>();
    for (const { id, catalogue, labels, reading } of before) {
      if (catalogue !== undefined || id === MISREAD.refused) continue;
      const input = { document: await documentOf(id), labels, reading };
      inputs.set(JSON.stringify(input), input);
    }
    await today.registerAll([...inputs.values()]);
    for (const [name, document] of Object.entries(catalogues)) {
      await today.importCatalogue(name, { document });
    }
    const contents = (policies) =>
      policies.map((policy) => ({ ...policy, id: undefined, registeredAt: undefined }));
    const expected = contents(await all(today));
    const actual = contents(after.filter(({ id }) => id !== MISREAD.refused));
    expect(actual).toHaveLength(expected.length);
    // A child is registered after the rest of its batch.
    const order = (a, b) => String(a.uid).localeCompare(String(b.uid));
    expect(actual.sort(order)).toEqual(expected.sort(order));
  } finally {
    await fresh.close();
  }

  const document = await documentOf(MISREAD.renamed);
  expect(await registry.register({ document })).toMatchObject({
    created: false,
    policy: { id: MISREAD.renamed, uid: 'http://example.org/policy' },
  });
  const again = await registry.importCatalogue('north', { document: catalogues.north });
  expect(again).toMatchObject({ added: 0, removed: 0, unchanged: 4 });
});

test('a pending policy is read by today’s reader when it is named, registered or imported again', async () => {
  const { daily, annual, german } = MISREAD;
  const [document, old] = [await documentOf(daily), await get(daily)];
  const { fingerprint } = (await registry.normalForm({ document })).meaning;
  expect(fingerprint).not.toBe(old.fingerprint);
  expect((await registry.normalForm({ id: daily })).meaning.fingerprint).toBe(fingerprint);

  expect(await registry.register({ document, labels: ['other'] })).toMatchObject({
    created: false,
    policy: { id: daily, fingerprint, labels: ['rate', 'other'], registeredAt: old.registeredAt },
  });
  const inputs = [{ document: await documentOf(annual) }, { document: await documentOf(german) }];
  const { registered } = await registry.registerAll(inputs);
  expect(new Set(registered.map(({ policy }) => policy.termsFingerprint)).size).toBe(4);
  expect(registered.map(({ created }) => created)).toEqual([false, false, false, false]);
  await registry.importCatalogue('north', { document: catalogues.north });
  expect(await pending()).toBe(MISREAD.policies - 9);
});

test('racing readers settle each policy once, and undo no write that came between', async () => {
  const twin = { document: await documentOf(MISREAD.renamed) };
  let between: Promise<unknown> | undefined;
  const late = intercepted(
    () =>
      (between ??= Promise.all([registry.deletePolicy(MISREAD.daily), registry.register(twin)])),
  );
  const first = late.reread({ batchSize: 20 })[Symbol.asyncIterator]();
  const runs = [(await first.next()).value];
  runs.push(...(await Promise.all([reread(late, 100), reread(registry, 70)])));

  const ids = runs.flatMap((run) => [...run.changed, ...run.unchanged, ...run.refused]);
  expect(ids).toHaveLength(MISREAD.policies - 1);
  expect(new Set(ids).size).toBe(ids.length);
  expect(await get(MISREAD.daily)).toBeUndefined();
  expect(await get(MISREAD.renamed)).toMatchObject({ uid: 'http://example.org/policy' });
  expect(await refusals()).toEqual([MISREAD.refused]);
});

test('a policy that exhausts a worker holds up no other, and an outage refuses none', async () => {
  const away = intercepted(() => Promise.reject(new OdrlError('UNAVAILABLE', 'Busy.')));
  await expect(reread(away)).rejects.toThrow('Busy.');
  expect(await pending()).toBe(MISREAD.policies);

  const small = intercepted((documents) => {
    if (documents.includes('urn:policy:annual')) throw limitExceeded('workerMemoryMb', 1, 'This');
  });
  expect((await reread(small)).refused).toEqual([MISREAD.annual, MISREAD.refused]);
  expect(await pending()).toBe(0);
  await differences(registry.reindex());
  expect(await refusals()).toEqual([MISREAD.refused]);
});

test('a policy and a parent are found by uid where their place in the document has shifted', async () => {
  await runSql(url, 'UPDATE policy SET reader_revision = 2, tried_revision = 2');
  const document = [permit('x', { action: 'print' }), permit('y', { action: 'sell' })];
  const { registered } = await registry.registerAll([
    { document },
    { document: permit('z', { action: 'read' }, { inheritFrom: 'urn:policy:y' }) },
  ]);
  const ids = registered.map(({ policy }) => policy.id);
  const before = await registry.getPolicies(ids);
  await runSql(
    url,
    `UPDATE policy SET reader_revision = 1, tried_revision = 1,
      source = replace(source, '"position":1', '"position":0') WHERE id = ANY ($1)`,
    [ids],
  );
  await reread();
  expect(await registry.getPolicies(ids)).toEqual(before);
});

test('verify compares clauses', async () => {
  await registry.registerAll([{ document: await documentOf(MISREAD.german) }]);
  await runSql(
    url,
    `UPDATE policy SET details = (details::jsonb - 'clauses')::text WHERE id = $1`,
    [MISREAD.german],
  );
  expect(await differences(registry.verify())).toContainEqual({
    policyId: MISREAD.german,
    message: 'It differs from its submission in: clauses.',
    mended: false,
  });
});

test('a group is still described when its example can no longer be read', async () => {
  const { termsFingerprint } = await get(MISREAD.refused);
  await runSql(url, `UPDATE document SET content = '"{"'`);
  expect(await registry.describeGroups([{ count: 2, termsFingerprint }])).toEqual([
    expect.stringContaining('can no longer be read'),
  ]);
});

test('a backup that the release wrote is read by today’s reader', async () => {
  const fresh = await createTestDatabase();
  try {
    const copy = createRegistry(fresh);
    const { failed } = await copy.restoreRecords(fixture('misread.ndjson').trim().split('\n'));
    expect(failed).toMatchObject([{ problem: { code: 'UNRESOLVED_PARENT' } }]);
    expect(await copy.statistics()).toMatchObject({ policies: 70, pendingRereads: 0 });

    await reread();
    const restored = await all(copy);
    const reading = ({ id, fingerprint, termsFingerprint, clauses, assigners }) => ({
      id,
      fingerprint,
      termsFingerprint,
      clauses,
      assigners,
    });
    const upgraded = await registry.getPolicies(restored.map(({ id }) => id));
    expect(restored.map(reading)).toEqual(upgraded.map(reading));
  } finally {
    await fresh.close();
  }
});
