import { readFileSync } from 'node:fs';
import { buildSchema } from 'graphql';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { startApi, type Api } from '../../support/api.js';
import { runSql, createDatabaseUrl } from '../../support/database.js';
import { SEARCHES, ages, catalogue, offer } from './documents.js';

const text = (document: object) => JSON.stringify(JSON.stringify(document));
const POLICY = `{document: ${text(ages(1, 2))}}`;
const CATALOGUE = `{document: ${text(catalogue({ a: [offer('1', 18)] }))}}`;

const QUERIES = [
  'policy(id: "1") { id }',
  'policies { nodes { id } }',
  ...SEARCHES.map((field) => `${field}(policy: ${POLICY}) { nodes { policy { id } } }`),
  `findUsablePolicies(request: ${POLICY}) { nodes { check { usability } } }`,
  `checkPolicy(policy: ${POLICY}, request: ${POLICY}) { usability }`,
  `checkCatalogue(input: ${CATALOGUE}, request: ${POLICY}) { failed { index } }`,
  `catalogueChoices(input: ${CATALOGUE}) { text }`,
  'writeRequest(want: ["action=use"])',
  `diffCatalogues(before: ${CATALOGUE}, after: ${CATALOGUE}) { __typename }`,
  `policiesIn(input: ${POLICY}) { __typename }`,
  `comparePolicies(left: ${POLICY}, right: ${POLICY}) { relation }`,
  `normalisePolicy(policy: ${POLICY}) { fingerprint }`,
  `evaluatePolicy(policy: ${POLICY}, events: []) { verdict }`,
  `deduplicateCatalogue(input: ${CATALOGUE}) { offerCount }`,
  'catalogue(name: "a") { name }',
  'catalogues { nodes { name } }',
  'duplicateGroups { nodes { count } }',
  'vocabularies { name }',
  'statistics { policies }',
  'exportRecords { nodes }',
];
const MUTATIONS = [
  `registerPolicy(input: ${POLICY}) { created }`,
  `registerPolicies(inputs: [${POLICY}]) { failed { index } }`,
  'deletePolicy(id: "0")',
  'setLabels(id: "1", labels: ["a"]) { id }',
  `importCatalogue(name: "a", input: ${CATALOGUE}) { added }`,
  'deleteCatalogue(name: "a")',
  'putVocabulary(name: "a", input: {document: "name,broader\\nx,y"}) { name }',
  'deleteVocabulary(name: "a")',
  'restoreRecords(records: []) { restored }',
];
const nameOf = (field: string) => /^\w+/.exec(field)[0];
const bearer = (key?: string) => (key ? { authorization: `Bearer ${key}` } : {});
const [READ, WRITE] = ['key-for-reading-only', 'key-for-writing-too'];

let api: Api;
let databaseUrl: string;
beforeAll(async () => {
  databaseUrl = await createDatabaseUrl();
  api = await startApi({ API_KEYS: `read:${READ},write:${WRITE}`, DATABASE_URL: databaseUrl });
});
afterAll(() => api?.stop());

it('covers every root field', () => {
  const schema = buildSchema(
    readFileSync(new URL('../../../schema.graphql', import.meta.url), 'utf8'),
  );
  expect(QUERIES.map(nameOf)).toEqual(Object.keys(schema.getQueryType().getFields()));
  expect(MUTATIONS.map(nameOf)).toEqual(Object.keys(schema.getMutationType().getFields()));
});

it.each([
  ...QUERIES.map((field) => [nameOf(field), `{ ${field} }`, undefined]),
  ...MUTATIONS.map((field) => [nameOf(field), `mutation { ${field} }`, '403 FORBIDDEN']),
])('guards %s', async (_, query, withReadKey) => {
  const outcomes = [];
  for (const key of [undefined, 'wrong', READ, WRITE]) {
    const refusal = await api.refusal(query, {}, bearer(key));
    outcomes.push(refusal && `${refusal.status} ${refusal.code}`);
  }
  expect(outcomes).toEqual(['401 UNAUTHENTICATED', '401 UNAUTHENTICATED', withReadKey, undefined]);
});

it('runs nothing of a forbidden mutation', async () => {
  const count = async () =>
    (await api.request('{ statistics { policies } }', {}, bearer(READ))).data;
  const before = await count();
  await api.request(
    `mutation { registerPolicy(input: {document: ${text(ages(7, 8))}}) { created } }`,
    {},
    bearer(READ),
  );
  expect(await count()).toEqual(before);
});

it('logs a fault of its own, and tells the client nothing of it', async () => {
  await runSql(databaseUrl, 'ALTER SCHEMA public RENAME TO hidden');
  const { errors } = await api.request('{ policies { nodes { id } } }', {}, bearer(READ));
  expect(errors).toEqual([
    {
      message: 'The registry failed. Its log has the cause.',
      locations: expect.any(Array),
      path: ['policies'],
      extensions: { code: 'INTERNAL_SERVER_ERROR' },
    },
  ]);
  await expect.poll(api.log).toContain('does not exist');
});
