import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { startApi, type Api } from '../../support/api.js';

let api: Api;
beforeAll(async () => void (api = await startApi({ DEFAULT_DIALECT: 'edc' })));
afterAll(() => api?.stop());

const members = {
  action: 'use',
  constraint: { leftOperand: 'cx-policy:Membership', operator: 'eq', rightOperand: 'active' },
};
/** Open to all in ODRL, and only to members in EDC. */
const both = { '@type': 'Offer', permission: [{ action: 'use' }, members] };
const POLICY = 'id fingerprint reading { dialect } warnings { code }';

const register = async (document, dialect?: string) =>
  api.ask(
    `mutation ($input: RegisterPolicyInput!) { registerPolicy(input: $input) { created policy { ${POLICY} } } }`,
    { input: { document, reading: { dialect } } },
  );

it('stores a policy in the default dialect, once for each dialect', async () => {
  const unnamed = await register(both);
  const [edc, odrl] = [await register(both, 'EDC'), await register(both, 'ODRL')];
  expect(unnamed.policy).toMatchObject({
    fingerprint: (await register({ permission: members })).policy.fingerprint,
    reading: { dialect: 'EDC' },
    warnings: expect.arrayContaining([{ code: 'DIALECT_MATTERS' }]),
  });
  expect(edc).toMatchObject({ created: false, policy: { id: unnamed.policy.id } });
  expect(odrl).toMatchObject({ created: true, policy: { reading: { dialect: 'ODRL' } } });
  expect(odrl.policy.fingerprint).not.toBe(unnamed.policy.fingerprint);
  expect(odrl.policy.warnings).not.toContainEqual({ code: 'DIALECT_MATTERS' });
});

it('reads a question about one catalogue in its dialect', async () => {
  const find = async (catalogues, dialect?: string) => {
    const { nodes } = await api.ask(
      `query ($policy: PolicyInput!, $catalogues: [String!]) {
        findEquivalentPolicies(policy: $policy, filter: { catalogues: $catalogues }) { nodes { policy { catalogue } } }
      }`,
      { policy: { document: both, reading: { dialect } }, catalogues },
    );
    return nodes.map(({ policy }) => policy.catalogue);
  };
  for (const dialect of ['ODRL', 'EDC']) {
    await api.ask(
      'mutation ($name: String!, $input: DocumentInput!) { importCatalogue(name: $name, input: $input) { added } }',
      {
        name: dialect,
        input: { document: { '@id': 'urn:d', hasPolicy: both }, reading: { dialect } },
      },
    );
  }
  expect(await find(['ODRL'])).toEqual(['ODRL']);
  expect(await find(['EDC'])).toEqual(['EDC']);
  expect(await find(['ODRL'], 'EDC')).toEqual([]);
  expect(await find(['ODRL', 'EDC'])).toEqual(['EDC']);
});

it('restores each policy of a backup in the dialect that it was read in', async () => {
  const backup = new URL('../../fixtures/backup-dialects.ndjson', import.meta.url);
  const records = readFileSync(backup, 'utf8').trim().split('\n');
  const { failed } = await api.ask(
    'mutation ($records: [String!]!) { restoreRecords(records: $records) { failed { index } } }',
    { records },
  );
  expect(failed).toEqual([]);
  const { nodes } = await api.ask(
    `{ policies(filter: { labels: ["old"] }) { nodes { ${POLICY} } } }`,
  );
  expect(nodes.map(({ reading }) => reading.dialect)).toEqual(['ODRL', 'EDC', 'EDC']);
  expect(nodes[0].fingerprint).not.toBe(nodes[1].fingerprint);
  expect(nodes[1].fingerprint).toBe(nodes[2].fingerprint);
});
