import fc from 'fast-check';
import pg from 'pg';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { createRegistry } from '../../src/registry/create-registry.js';
import { DEFAULT_POOL, openStore } from '../../src/store/index.js';
import { LARGE_WRITE } from '../../src/store/write/writer.js';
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
// A large write stops at a gate for as long as a test holds its lock.
const [INSERTED, MEANINGS_DELETED] = [1, 2];

beforeAll(() =>
  context.database.primary.pool.query(`
    CREATE FUNCTION stop_at_gate() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      IF (SELECT count(*) FROM policy) >= ${LARGE_WRITE} THEN
        PERFORM pg_advisory_xact_lock_shared(TG_ARGV[0]::integer);
      END IF;
      RETURN NULL;
    END $$;
    CREATE TRIGGER gate AFTER INSERT ON policy EXECUTE FUNCTION stop_at_gate(${INSERTED});
    CREATE TRIGGER gate AFTER DELETE ON meaning EXECUTE FUNCTION stop_at_gate(${MEANINGS_DELETED})`),
);

async function connected() {
  const client = new pg.Client(context.database.url);
  await client.connect();
  return client;
}

/** Runs `meanwhile` in the middle of the large write, and gives that write's result. */
async function during(large, meanwhile, gate = INSERTED) {
  const keeper = await connected();
  await keeper.query(`SELECT pg_advisory_lock(${gate})`);
  const result = large();
  try {
    const waiters = `SELECT FROM pg_stat_activity WHERE pg_backend_pid() = ANY (pg_blocking_pids(pid))`;
    const isAtGate = async () => (await keeper.query(waiters)).rowCount > 0;
    await expect.poll(isAtGate, { timeout: 20_000, interval: 10 }).toBe(true);
    await meanwhile();
  } finally {
    await keeper.end();
  }
  return result;
}

/** One dataset with offers for so many counts, from `first` on. */
const offersFrom = (first, count = LARGE_WRITE) => ({
  document: catalogue({
    d: Array.from({ length: count }, (_, at) => offer(`${first + at}`, first + at)),
  }),
});
const register = (uid, count) => context.registry.register({ document: permit(uid, upTo(count)) });
const list = (filter?) =>
  allPages((after) => context.registry.listPolicies({ first: 100, after, filter }));
const uidsIn = async (name) => (await list({ catalogues: [name] })).map(({ uid }) => uid);

test('small writes commit in the middle of an import, and readers see the old catalogue', async () => {
  const { registry } = context;
  await registry.importCatalogue('north', offersFrom(1000, 2));
  const doomed = await register('doomed', 2000);
  let small;
  const imported = await during(
    () => registry.importCatalogue('north', offersFrom(0)),
    async () => {
      small = await register('small', 3000);
      expect(await registry.deletePolicy(doomed.policy.id)).toBe(true);
      await registry.importCatalogue('south', offersFrom(4000, 1));
      expect(await uidsIn('north')).toEqual(['urn:offer:1000', 'urn:offer:1001']);
      expect(await registry.statistics()).toMatchObject({ policies: 2 + 1 + 1 });
    },
  );
  expect(imported).toMatchObject({ added: LARGE_WRITE, removed: 2 });
  expect(await registry.statistics()).toMatchObject({ policies: LARGE_WRITE + 1 + 1 });
  // Whoever pages on from the small policy must still come to the offers.
  const [first] = await list({ catalogues: ['north'] });
  expect(Number(first.id)).toBeGreaterThan(Number(small.policy.id));
  expect(await differences(registry.verify())).toEqual([]);
});

test('a write that needs a meaning of the import waits for it, and lets others pass', async () => {
  const { registry } = context;
  let twin;
  await during(
    () => registry.importCatalogue('north', offersFrom(0)),
    async () => {
      twin = register('twin', 5);
      expect(await register('other', 3000)).toMatchObject({ created: true });
    },
  );
  expect(await twin).toMatchObject({ created: true });
  const counts = { policies: LARGE_WRITE + 2, distinctMeanings: LARGE_WRITE + 1 };
  expect(await registry.statistics()).toMatchObject(counts);
  expect(await differences(registry.verify())).toEqual([]);
});

test('a meaning goes when an import and a deletion each take one of its last two policies', async () => {
  const { registry } = context;
  await registry.importCatalogue('north', offersFrom(1000, 1));
  const { policy } = await register('twin', 1000);
  await during(
    () => registry.importCatalogue('north', offersFrom(0)),
    async () => expect(await registry.deletePolicy(policy.id)).toBe(true),
    MEANINGS_DELETED,
  );
  const { rowCount } = await context.database.primary.pool.query('SELECT FROM meaning');
  expect(rowCount).toBe(LARGE_WRITE);
  expect(await differences(registry.verify())).toEqual([]);
});

test('two imports of one catalogue are never mixed', async () => {
  const { registry } = context;
  await registry.importCatalogue('north', offersFrom(1000, 1));
  let small;
  await during(
    () => registry.importCatalogue('north', offersFrom(0)),
    () => void (small = registry.importCatalogue('north', offersFrom(2000, 1))),
  );
  await small;
  expect([1, LARGE_WRITE]).toContain((await uidsIn('north')).length);
  expect(await differences(registry.verify())).toEqual([]);
});

test('whatever is written beside an import, policies, index and counts stay in step', async () => {
  const { registry } = context;
  // The import drops the counts below 3, keeps those below 6, and adds the others.
  const count = fc.integer({ min: 0, max: 8 });
  const step = fc.oneof(fc.record({ add: count }), fc.record({ remove: fc.nat(3) }));
  const before = fc.array(count, { minLength: 4, maxLength: 4 });
  const property = fc.asyncProperty(
    before,
    fc.array(step, { minLength: 2, maxLength: 6 }),
    async (counts, steps) => {
      await empty(context.database);
      await registry.importCatalogue('north', offersFrom(0, 6));
      const stored = await Promise.all(counts.map((each, at) => register(`before-${at}`, each)));
      const writes = [];
      await during(
        () => registry.importCatalogue('north', offersFrom(3, LARGE_WRITE + 3)),
        async () => {
          for (const [at, { add, remove }] of steps.entries()) {
            const id = stored[remove]?.policy.id;
            writes.push(id ? registry.deletePolicy(id) : register(`beside-${at}`, add));
            // This one is behind it in the queue, so it has committed or has had to wait.
            await register(`behind-${at}`, 3000 + at);
          }
        },
      );
      await Promise.all(writes);
      const added = steps.filter((each) => 'add' in each).length;
      const removed = new Set(steps.flatMap(({ remove }) => remove ?? [])).size;
      const policies = LARGE_WRITE + 3 + counts.length + steps.length + added - removed;
      expect(await registry.statistics()).toMatchObject({ policies });
      expect(await differences(registry.verify())).toEqual([]);
    },
  );
  await fc.assert(property, { seed: 17, numRuns: 8, endOnFailure: true });
});

test('a wait for the write lock that times out is UNAVAILABLE', async () => {
  const { url } = context.database;
  const store = await openStore({ ...DEFAULT_POOL, dataDir: '', url, statementMs: 500 });
  onTestFinished(() => store.close());
  const registering = () => createRegistry(store).register({ document: permit('a') });
  const holder = await connected();
  await holder.query('BEGIN; SELECT FROM registry_state FOR UPDATE');
  const refusal = await registering().catch((error) => error);
  await holder.end();
  expect(refusal).toMatchObject({ code: 'UNAVAILABLE' });
  expect(await registering()).toMatchObject({ created: true });
});
