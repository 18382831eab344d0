import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { workspace } from '../../support/command.js';
import { createDatabaseUrl, runSql } from '../../support/database.js';
import { startProcess } from '../../support/process.js';
import { permits, set, where } from '../../vocabulary/support.js';
import { expectFound, expectSound, policy, register, REGISTER } from './traffic.js';

let DATABASE_URL;
let servers = [];
beforeAll(async () => {
  DATABASE_URL = await createDatabaseUrl();
  servers = await Promise.all([startProcess({ DATABASE_URL }), startProcess({ DATABASE_URL })]);
});
afterAll(() => Promise.all(servers.map((server) => server.stop())));

const upTo = (count) => Array.from({ length: count }, (_, index) => index);

test('both register the same policies at once, and each is created once', async () => {
  const pairs = await Promise.all(
    upTo(20).map((n) => Promise.all(servers.map((server) => register(server, n)))),
  );
  for (const pair of pairs) {
    const [left, right] = pair.map(({ data }) => data.registerPolicy);
    expect(left.policy.id).toBe(right.policy.id);
    expect(left.created).toBe(!right.created);
  }
  for (const server of servers) await expectFound(server, upTo(20));
});

test('racing registrations, imports and deletions of the same meanings keep the index whole', async () => {
  const catalogue = (numbers) => ({
    '@context': ['http://www.w3.org/ns/odrl.jsonld', { dcat: 'http://www.w3.org/ns/dcat#' }],
    '@type': 'dcat:Catalog',
    'dcat:dataset': numbers.map((n) => ({
      '@id': `urn:asset:${n}`,
      '@type': 'dcat:Dataset',
      'odrl:hasPolicy': { ...policy(n, `urn:offer:${n}`), '@type': 'Offer' },
    })),
  });
  async function client(id) {
    const ask = async (query, variables) => {
      const { data, errors } = await servers[id % 2].request(query, variables);
      expect(errors).toBeUndefined();
      return data;
    };
    for (const round of upTo(6)) {
      const n = 100 + ((id + round) % 3);
      const added = await ask(REGISTER, { document: policy(n, `urn:client:${id}`) });
      const imported = await ask(
        `mutation($document: Document!) {
          importCatalogue(name: "shared", input: { document: $document }) { added unchanged }
        }`,
        { document: catalogue([n, n + 1]) },
      );
      expect(imported.importCatalogue.added + imported.importCatalogue.unchanged).toBe(2);
      await ask('mutation($id: ID!) { deletePolicy(id: $id) }', added.registerPolicy.policy);
      if (round % 2) await ask('mutation { deleteCatalogue(name: "shared") }', {});
    }
  }
  await Promise.all(upTo(6).map(client));

  expectSound(servers[0]);
  const { data } = await servers[1].request('{ statistics { policies distinctMeanings } }');
  expect(data.statistics).toEqual({ policies: 20, distinctMeanings: 20 });
});

test('both switch vocabularies at once, while they search and register', async () => {
  const within = (uid: string, operator: string, place: string) => ({
    ...set({
      permission: [{ ...permits(where(operator, place)).permission[0], target: 'urn:map' }],
    }),
    uid: `urn:within:${uid}`,
  });
  const stored = upTo(300).map((at) => ({
    document: within(`${at}`, 'isPartOf', 'EU'),
    labels: ['EU'],
  }));
  await servers[0].request(
    'mutation ($stored: [RegisterPolicyInput!]!) { registerPolicies(inputs: $stored) { failed { index } } }',
    { stored },
  );
  const SEARCH = `query ($document: Document!) {
    findContainingPolicies(policy: { document: $document }, filter: { labels: "EU" }, first: 1000) {
      nodes { policy { id } }
    }
  }`;
  const count = async (server, document) => {
    const { data, errors } = await server.request(SEARCH, { document });
    return errors ?? data.findContainingPolicies.nodes.length;
  };

  let isDone = false;
  onTestFinished(() => void (isDone = true));
  let written = 0;
  const counts = [];
  const traffic = servers.map(async (server) => {
    while (!isDone) {
      // It matches under either vocabulary, but only if the query and the store agree on which.
      expect(await count(server, within('query', 'isPartOf', 'EU'))).toBe(300);
      counts.push(await count(server, within('query', 'eq', 'DE')));
      const document = within(`late-${written++}`, 'isPartOf', '150');
      expect((await server.request(REGISTER, { document })).errors).toBeUndefined();
    }
  });
  const { run } = workspace();
  const put = await run(`vocabulary put places places --wait --url ${servers[1].url}`);
  expect(put.stdout).toMatch(/^places: \d+ names for spatial; in force\.\n$/);
  for (const server of servers) expect(await count(server, within('query', 'eq', 'DE'))).toBe(300);
  isDone = true;
  await Promise.all(traffic);
  expect(counts.filter((each) => each !== 0 && each !== 300)).toEqual([]);
  expect(counts).toContain(0);
  await expectSound(servers[0]);

  const own = await servers[0].request(
    `query ($left: Document!, $right: Document!) {
      comparePolicies(left: { document: $left }, right: { document: $right }, vocabularies: { document: "name,broader\\nDE-BY,DE" }) { relation }
    }`,
    { left: within('left', 'isPartOf', 'EU'), right: within('right', 'eq', 'DE-BY') },
  );
  expect(own.data.comparePolicies.relation).toBe('CONTAINS');
  const listed = await run(`vocabulary list --json --url ${servers[0].url}`);
  expect(JSON.parse(listed.stdout)).toMatchObject([{ name: 'places', inForce: true }]);
  expect((await run(`vocabulary delete places --wait --url ${servers[0].url}`)).code).toBe(0);
  expect(await count(servers[1], within('query', 'eq', 'DE'))).toBe(0);
});

test('a database from a newer version is refused', async () => {
  await runSql(
    DATABASE_URL,
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at)
     VALUES ('', '', '9999_future', now())`,
  );
  await expect(startProcess({ DATABASE_URL })).rejects.toThrow('from a newer version');
});
