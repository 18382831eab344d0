// CRASH_ROUNDS=200 npx vitest run test/server/operations/crash-rounds.test.ts
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { createRegistry } from '../../../src/registry/create-registry.js';
import { startEmbedded } from '../../../src/store/database/embedded/index.js';
import { openDatabase } from '../../../src/store/database/index.js';
import { DEFAULT_POOL } from '../../../src/store/index.js';
import { createStore } from '../../../src/store/store.js';
import { LARGE_WRITE } from '../../../src/store/write/writer.js';
import { runSql } from '../../support/database.js';
import { seeded, times } from '../../support/large-policies.js';
import { createFolder, startProcess } from '../../support/process.js';
import { catalogue, differences, offer } from '../../support/registry.js';
import { childrenOf, killAll, PATIENTLY, policy, postmasterOf, register } from './traffic.js';

const ROUNDS = Number(process.env.CRASH_ROUNDS ?? 3);
const BULK = `mutation($inputs: [RegisterPolicyInput!]!) { registerPolicies(inputs: $inputs) { failed { index } } }`;
const RESTORE = `mutation($records: [String!]!) { restoreRecords(records: $records) { failed { index } } }`;
const IMPORT = `mutation($document: Document!) {
  importCatalogue(name: "c", input: { document: $document }) { failed { index } }
}`;
const IS_STAGING = `SELECT FROM pg_locks WHERE locktype = 'advisory' AND mode = 'ExclusiveLock' AND granted`;
/** Makes some policies look as if an older reader had misread them. */
const MISREAD = `BEGIN; SELECT FROM registry_state FOR UPDATE;
  UPDATE policy SET reader_revision = 1, tried_revision = 1,
    details = replace(details, 'urn:old:', 'urn:misread:') WHERE id <= 40;
  COMMIT`;

const OLD = times(40, (n) => ({ document: policy(n, `urn:old:${n}`) }));

/** Each version renames every offer, and changes the terms of half. */
const offersOf = (version: number) =>
  times(LARGE_WRITE, (n) => offer(`${version}:${n}`, n % 2 ? n : 1000 * version + n));

/** A server on a PostgreSQL that is restarted when it dies, and a second view of their data. */
async function setUp() {
  const dataDir = createFolder();
  const postgres = await startEmbedded(dataDir);
  const env = { DATABASE_URL: postgres.url, LOG_LEVEL: 'error' };
  const rig = { server: await startProcess(env) };
  const database = await openDatabase({ ...DEFAULT_POOL, dataDir: '', url: postgres.url });
  const store = { ...database, ...createStore(database) };
  onTestFinished(async () => {
    await rig.server.stop('SIGKILL');
    await store.close();
    await postgres.stop();
  });
  const isUp = async () => !(await rig.server.request('{ statistics { policies } }')).errors;
  const kill = {
    server: () => rig.server.stop('SIGKILL'),
    PostgreSQL() {
      const postmaster = postmasterOf(dataDir);
      killAll([postmaster, ...childrenOf(postmaster)]);
    },
  };
  const recover = {
    server: async () => (rig.server = await startProcess(env)),
    PostgreSQL: () => expect.poll(isUp, { ...PATIENTLY, interval: 100 }).toBe(true),
  };
  return Object.assign(rig, { url: postgres.url, store, kill, recover });
}

/** A write either succeeds, is refused as UNAVAILABLE, or gets no answer. */
async function isAcknowledged(request: Promise<{ data; errors }>): Promise<boolean> {
  const answer = await request.catch(() => undefined);
  if (!answer) return false;
  if (answer.errors) expect(answer.errors).toMatchObject([{ extensions: { code: 'UNAVAILABLE' } }]);
  else expect(Object.values<{ failed? }>(answer.data)[0].failed ?? []).toEqual([]);
  return !answer.errors;
}

test(
  `${ROUNDS} kills in mid-write lose nothing acknowledged, and leave nothing half done`,
  async () => {
    const rig = await setUp();
    const { store, url } = rig;
    const registry = createRegistry(store);
    const below = seeded(17);
    await registry.registerAll(OLD);
    const template = JSON.parse((await registry.exportRecords({ first: 1 })).nodes[0]);
    const list = (filter: object) => store.policies.list({ filter, after: 0, limit: 1e6 });

    const singles: string[] = [];
    const batches = new Map<string, boolean>();
    const tally: Record<string, number> = {};
    const count = (what: string) => (tally[what] = (tally[what] ?? 0) + 1);
    let next = OLD.length;
    let offered: string[] = [];
    let longestDelay = 200;

    for (let round = 1; round <= ROUNDS; round++) {
      const { server } = rig;
      // A server takes far longer to start than PostgreSQL to recover.
      const victim = round % 4 === 2 ? 'server' : 'PostgreSQL';
      const fresh = () => times(LARGE_WRITE, () => policy(next++));
      const large = {
        import: () => server.request(IMPORT, { document: catalogue({ d: offersOf(round) }) }),
        bulk() {
          const inputs = fresh().map((document) => ({ document, labels: [`bulk ${round}`] }));
          return server.request(BULK, { inputs });
        },
        restore() {
          const records = fresh().map((document, at) => {
            const own = { id: String(1e6 * round + at), labels: [`restore ${round}`] };
            const policies = [{ ...template.policies[0], ...own }];
            return JSON.stringify({ ...template, document, policies });
          });
          return server.request(RESTORE, { records });
        },
      };
      const kind = Object.keys(large)[(round - 1) % 3];

      let isKilled = false;
      async function repeat(what: string, write: () => Promise<boolean>) {
        while (!isKilled) count(`${what}: ${(await write()) ? 'acknowledged' : 'cut off'}`);
      }
      const clients = Promise.all([
        repeat('registration', async () => {
          const n = next++;
          const isStored = await isAcknowledged(register(server, n));
          if (isStored) singles.push(`urn:policy:${n}`);
          await sleep(10);
          return isStored;
        }),
        // A restarted server reads them again by itself, and registering them again does so at once.
        repeat('re-read', async () => {
          await runSql(url, MISREAD).catch(() => undefined);
          return isAcknowledged(server.request(BULK, { inputs: OLD }));
        }),
      ]);
      let hasEnded = false;
      const writing = isAcknowledged(large[kind]()).finally(() => (hasEnded = true));
      while (!hasEnded && (await store.primary.pool.query(IS_STAGING)).rowCount === 0)
        await sleep(5);
      await sleep(below(Math.ceil(longestDelay)));
      isKilled = true;
      await rig.kill[victim]();
      const [acknowledged] = await Promise.all([writing, clients]);
      // The kills gather around the commit, however fast the machine is.
      longestDelay *= acknowledged ? 0.8 : 1.15;
      await rig.recover[victim]();

      let isStored: boolean;
      if (kind === 'import') {
        const uids = (await list({ catalogues: ['c'] })).map(({ uid }) => uid).sort();
        const imported = offersOf(round).map((each) => each['@id']);
        isStored = uids.includes(imported[0]);
        if (isStored) offered = imported.sort();
        expect(uids, `round ${round}`).toEqual(offered);
      } else {
        const { length } = await list({ labels: [`${kind} ${round}`] });
        expect([0, LARGE_WRITE], `round ${round}`).toContain(length);
        batches.set(`${kind} ${round}`, (isStored = length > 0));
      }
      if (acknowledged) expect(isStored, `round ${round}`).toBe(true);
      count(`${kind}: ${acknowledged ? 'acknowledged' : isStored ? 'cut off, stored' : 'cut off'}`);
      count(`kills of ${victim}`);
      if (round % 10 === 0) process.stderr.write(`Round ${round}: ${JSON.stringify(tally)}\n`);
    }

    for await (const { refused } of registry.reread()) expect(refused).toEqual([]);
    const all = await list({});
    const uids = new Set(all.map(({ uid }) => uid));
    const expected = [...singles, ...offered, ...OLD.map(({ document }) => document.uid)];
    expect(singles.length).toBeGreaterThan(0);
    expect(expected.filter((uid) => !uids.has(uid))).toEqual([]);
    for (const [label, isStored] of batches) {
      expect(await list({ labels: [label] }), label).toHaveLength(isStored ? LARGE_WRITE : 0);
    }
    expect(await differences(registry.verify())).toEqual([]);
    if (process.env.CRASH_ROUNDS) console.table({ ...tally, 'policies verified': all.length });
  },
  60_000 * (ROUNDS + 1),
);
