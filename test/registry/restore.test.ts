import { describe, expect, onTestFinished, test } from 'vitest';
import { createRegistry } from '../../src/registry/create-registry.js';
import { openStore, DEFAULT_POOL } from '../../src/store/index.js';
import {
  allPages,
  catalogue,
  differences,
  empty,
  offer,
  permit,
  upTo,
  useRegistry,
} from '../support/registry.js';

const context = useRegistry();
const load = (datasets, name = 'north') =>
  context.registry.importCatalogue(name, { document: catalogue(datasets) });
const exported = () =>
  allPages<string>((after) => context.registry.exportRecords({ first: 50, after }));
const list = () => allPages((after) => context.registry.listPolicies({ first: 50, after }));
const withoutIds = (policies) => policies.map((policy) => ({ ...policy, id: undefined }));
const restore = (lines) => context.registry.restoreRecords(lines);

function edited(line: string, edit): string {
  const record = JSON.parse(line);
  edit(record.policies[0]);
  return JSON.stringify(record);
}

test('offers that only their catalogue shows to be policies are verified and restored', async () => {
  const bare = { '@id': 'urn:bare', 'dct:title': 'No terms yet' };
  const heir = { '@id': 'urn:heir', inheritFrom: 'urn:offer:a' };
  const pair = { ...offer('pair', 2), '@included': [offer('inner', 3)] };
  const { added } = await load({ d: [bare, { assigner: 'urn:ann' }, offer('a', 1), heir, pair] });
  expect(added).toBe(5);
  await context.registry.register({ document: permit('child', {}, { inheritFrom: 'urn:bare' }) });
  expect(await differences(context.registry.verify())).toEqual([]);

  const [before, lines] = [await list(), await exported()];
  await empty(context.database);
  expect((await restore(lines)).failed).toEqual([]);
  expect(withoutIds(await list())).toEqual(withoutIds(before));
});

test('a backup is not merged into another import of its catalogue', async () => {
  await load({ d: [offer('same', 1), offer('old', 2)] });
  const lines = await exported();
  await load({ d: [offer('same', 1), offer('new', 3)] });
  const before = await list();

  const problem = { code: 'CATALOGUE_DIFFERS', message: expect.stringContaining('Delete') };
  const outcome = {
    restored: 0,
    unchanged: 1,
    failed: [0, 2].map((index) => ({ index, problem })),
  };
  expect(await restore(lines)).toMatchObject(outcome);
  expect(await restore([lines[2]])).toMatchObject({ failed: [{ problem }] });
  const undated = lines.slice(1).map((line) => edited(line, (p) => delete p.offer.importedAt));
  expect(await restore([lines[0], ...undated])).toMatchObject(outcome);
  expect(await list()).toEqual(before);

  await context.registry.deleteCatalogue('north');
  for (const line of [lines[0], ...undated]) expect((await restore([line])).restored).toBe(1);
  expect(await restore(lines)).toEqual({ restored: 0, unchanged: 3, failed: [] });
});

test("an offer's key cannot take the place of another record", async () => {
  const document = permit('mine');
  await context.registry.register({ document });
  await load({ d: [offer('s', 5)] }, 'south');
  const { rows } = await context.database.primary.pool.query(
    `SELECT encode(submission_key, 'hex') AS key FROM policy`,
  );
  await empty(context.database);
  await load({ d: [offer('a', 1), offer('b', 2)] });
  const [first, ...offers] = await exported();
  const forged = offers.map((line, at) => edited(line, (p) => (p.offer.key = rows[at].key)));
  await empty(context.database);

  expect((await restore([first, ...forged])).restored).toBe(3);
  expect((await context.registry.register({ document })).created).toBe(true);
  await load({ d: [offer('s', 5)] }, 'south');
  expect(await list()).toHaveLength(4);
  expect(await differences(context.registry.verify())).toEqual([]);

  const twin = edited(offers[1], (p) => (p.offer.key = rows[0].key));
  expect((await restore([twin])).failed).toMatchObject([{ problem: { code: 'BAD_USER_INPUT' } }]);
});

describe('an export', () => {
  const page = (after?, registry = context.registry) => registry.exportRecords({ first: 1, after });
  const rest = ({ pageInfo }, registry?) =>
    allPages<string>((after) => page(after ?? pageInfo.endCursor, registry));
  async function anotherServer() {
    const store = await openStore({ ...DEFAULT_POOL, dataDir: '', url: context.database.url });
    onTestFinished(() => store.close());
    return { ...createRegistry(store), close: store.close };
  }

  test('shows the moment of its first page, through any server', async () => {
    await load({ d: [offer('a', 1), offer('b', 2), offer('c', 3)] });
    const lines = await exported();
    const first = await page();
    await load({ d: [offer('x', 7)] });
    await context.registry.register({ document: permit('later') });
    expect([...first.nodes, ...(await rest(first, await anotherServer()))]).toEqual(lines);
    expect([...first.nodes, ...(await rest(first))]).toEqual(lines);
  });

  test('outlives its server only while nothing is written', async () => {
    await load({ d: [offer('a', 1), offer('b', 2)] });
    const stopped = await anotherServer();
    const first = await page(undefined, stopped);
    await stopped.close();
    expect([...first.nodes, ...(await rest(first))]).toEqual(await exported());
    await load({ d: [offer('c', 3)] });
    await expect(rest(first)).rejects.toMatchObject({ code: 'EXPORT_EXPIRED' });
  });

  test('is not ended by others that are begun and left', async () => {
    await load({ d: [offer('a', 1), offer('b', 2), offer('c', 3)] });
    const lines = await exported();
    const second = await page((await page()).pageInfo.endCursor);
    for (let count = 10; count < 18; count++) {
      await load({ d: [offer('x', count)] });
      await page();
    }
    expect(await rest(second)).toEqual(lines.slice(2));
    const { rowCount } = await context.database.primary.pool.query(
      `SELECT FROM pg_stat_activity WHERE datname = current_database() AND state = 'idle in transaction'`,
    );
    expect(rowCount).toBeLessThanOrEqual(4);
  });

  test('ends with a cursor that gives what is added later', async () => {
    await context.registry.register({ document: permit('a') });
    const last = await page();
    await context.registry.register({ document: permit('b') });
    expect(await rest(last)).toEqual((await exported()).slice(1));
  });
});

test('the ids that follow a huge one restore too, and cannot use up the rest', async () => {
  await context.registry.register({ document: permit('a', upTo(1)) });
  const [line] = await exported();
  await empty(context.database);
  await restore([edited(line, (p) => (p.id = '9'.repeat(14)))]);
  await context.registry.register({ document: permit('b') });
  const lines = await exported();
  await empty(context.database);
  const largest = edited(lines[1], (p) => (p.id = '9'.repeat(15)));
  expect(await restore([largest, lines[0]])).toMatchObject({ restored: 2, failed: [] });
  expect((await list()).map(({ id }) => id)).toEqual(['100000000000001', '100000000000002']);
});
