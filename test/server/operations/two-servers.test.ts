import { afterAll, beforeAll, expect, test } from 'vitest';
import { createDatabaseUrl, runSql } from '../../support/database.js';
import { startProcess } from '../../support/process.js';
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

test('a database from a newer version is refused', async () => {
  await runSql(
    DATABASE_URL,
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at)
     VALUES ('', '', '9999_future', now())`,
  );
  await expect(startProcess({ DATABASE_URL })).rejects.toThrow('from a newer version');
});
