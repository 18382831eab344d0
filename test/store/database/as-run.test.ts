import { randomUUID } from 'node:crypto';
import { afterEach, describe, expect, test } from 'vitest';
import { createRegistry } from '../../../src/registry/index.js';
import { migrate } from '../../../src/store/database/migrate.js';
import { DEFAULT_POOL, explainDatabaseError, openStore } from '../../../src/store/index.js';
import { createDatabaseUrl, runSql } from '../../support/database.js';
import { catalogue, differences, offer, permit, upTo } from '../../support/registry.js';

const opened = [];
afterEach(() => Promise.all(opened.splice(0).map((store) => store.close())));

function changed(url: string, parameters: Record<string, string>, parts = {}): string {
  const result = Object.assign(new URL(url), parts);
  for (const [name, value] of Object.entries(parameters)) result.searchParams.set(name, value);
  return result.href;
}

async function open(url: string, readUrl?: string) {
  const warnings: string[] = [];
  const log = { warn: (_details, message) => warnings.push(message) };
  const store = await openStore({ ...DEFAULT_POOL, dataDir: '', url, readUrl }, { log });
  opened.push(store);
  return { ...createRegistry(store), warnings };
}

const OFFERS = { document: catalogue({ a: [offer('1', 1)] }) };
const counts = (registry) =>
  registry.statistics().then(({ policies, catalogues }) => [policies, catalogues]);
const nameOf = (url: string) => new URL(url).pathname.slice(1);

describe('schemas', () => {
  test('each has a registry of its own, however it is named', async () => {
    const url = await createDatabaseUrl();
    await runSql(url, 'CREATE SCHEMA pathed');
    const registries = await Promise.all([
      open(url),
      open(changed(url, { schema: 'one' })),
      open(changed(url, { schema: "Tenant's two, \\ $user", options: '-c work_mem=8MB' })),
      open(changed(url, { options: '-c search_path=pathed,public' })),
    ]);
    for (const [at, registry] of registries.entries()) {
      for (let n = 0; n <= at; n++) await registry.importCatalogue(`c${n}`, OFFERS);
    }
    for (const [at, registry] of registries.entries()) {
      expect(await counts(registry)).toEqual([at + 1, at + 1]);
      expect(await differences(registry.verify())).toEqual([]);
    }
    expect(await counts(await open(changed(url, { schema: 'later' })))).toEqual([0, 0]);
  });

  test('searches read the same schema on the replica', async () => {
    const url = await createDatabaseUrl();
    const registry = await open(changed(url, { schema: 'one' }), url);
    const document = permit('a');
    await registry.register({ document });
    const found = await registry.findContaining(await registry.normalForm({ document }), {
      first: 5,
    });
    expect(found.nodes).toHaveLength(1);
  });

  /** As release 0.1.0 left it, whatever schema its URL named. */
  async function filledByRelease() {
    const url = await createDatabaseUrl();
    await migrate(url);
    await runSql(url, `INSERT INTO catalogue VALUES (1, 'old', now(), 0)`);
    return url;
  }

  test('a registry from when the parameter was ignored stays in use, until it is moved', async () => {
    const url = await filledByRelease();
    const named = changed(url, { schema: 'mine' });
    await runSql(url, 'CREATE SCHEMA mine');
    await migrate(changed(url, { options: '-c search_path=mine' }));
    const registry = await open(named);
    expect(await counts(registry)).toEqual([0, 1]);
    expect(registry.warnings).toEqual([expect.stringMatching(/"public".*Remove schema=/)]);
    await open(url);
    expect(await counts(await open(named))).toEqual([0, 1]);

    await runSql(url, 'DROP SCHEMA mine CASCADE; ALTER SCHEMA public RENAME TO mine');
    const moved = await open(named);
    expect([await counts(moved), moved.warnings]).toEqual([[0, 1], []]);
  });

  test('one that was upgraded without the parameter is not shared with a newcomer', async () => {
    const url = await filledByRelease();
    await open(url);
    const newcomer = await open(changed(url, { schema: 'new' }));
    expect(await counts(newcomer)).toEqual([0, 0]);
    expect(newcomer.warnings).toEqual([expect.stringMatching(/empty registry.*"public"/)]);
  });
});

test('the time zone, date style and number style of the database change nothing', async () => {
  const url = await createDatabaseUrl();
  const settings = [
    `TimeZone = 'Asia/Kathmandu'`,
    `DateStyle = 'SQL, DMY'`,
    'extra_float_digits = -5',
    'bytea_output = escape',
    'default_transaction_isolation = serializable',
  ];
  await runSql(url, settings.map((each) => `ALTER DATABASE ${nameOf(url)} SET ${each}`).join(';'));
  const registry = await open(url);
  const { importedAt } = (await registry.importCatalogue('c', OFFERS)).catalogue;
  const { policy } = await registry.register({ document: permit('a', upTo(123456789.123)) });

  expect((await registry.getCatalogue('c')).importedAt).toEqual(importedAt);
  const stored = 'SELECT (extract(epoch FROM imported_at) * 1000)::bigint AS ms FROM catalogue';
  expect(await runSql(url, stored)).toEqual([{ ms: String(importedAt.getTime()) }]);
  expect(await registry.getPolicies([policy.id])).toEqual([policy]);
  expect(await differences(registry.verify())).toEqual([]);
});

test('what keeps it from a database is said in one line, with the fix', async () => {
  const url = await createDatabaseUrl();
  const username = `guest_${randomUUID().slice(0, 8)}`;
  await runSql(url, `CREATE ROLE ${username} LOGIN PASSWORD 'hunter2'`);
  const guest = changed(url, {}, { username, password: 'hunter2' });
  async function expectRefusal(given: string, fix: RegExp, readUrl?: string) {
    const { code, message } = await open(given, readUrl).catch((error) => error);
    expect({ code, message }).toEqual({ code: 'UNAVAILABLE', message: expect.stringMatching(fix) });
    expect(message).not.toMatch(/\n|hunter/);
  }

  const wrong = changed(guest, {}, { password: 'hunter3' });
  await expectRefusal(wrong, /Check the user and password in DATABASE_URL/);
  await expectRefusal(changed(guest, {}, { password: '' }), /Check the user and password/);
  await expectRefusal(changed(url, {}, { pathname: 'absent' }), /"absent".*CREATE DATABASE/);
  await expectRefusal(changed(url, { options: '-c search_path=absent' }), /CREATE SCHEMA/);
  await expectRefusal(changed(url, { schema: 'a"b' }), /Choose another/);
  await expectRefusal(changed(url, { sslrootcert: 'absent.pem' }), /absent.pem.*sslrootcert/);
  await expectRefusal(guest, /permission denied for schema public.*grant/);
  await expectRefusal(changed(guest, { schema: 'own' }), /permission denied for database.*grant/);
  await expectRefusal(url, /password in READ_DATABASE_URL/, wrong);
  await expectRefusal(guest, /permission denied for table.*grant/);

  await runSql(url, `GRANT SELECT ON ALL TABLES IN SCHEMA public TO ${username}`);
  const reader = await open(guest);
  expect(await differences(reader.verify())).toEqual([]);
  const refusal = await reader.register({ document: permit('a') }).catch(explainDatabaseError);
  expect(refusal).toMatchObject({ code: 'UNAVAILABLE', message: expect.stringMatching(/rights/) });
});
