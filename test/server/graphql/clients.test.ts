import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { ApolloClient, HttpLink, InMemoryCache } from '@apollo/client';
import { cacheExchange, Client, fetchExchange } from '@urql/core';
import {
  buildClientSchema,
  buildSchema,
  getIntrospectionQuery,
  lexicographicSortSchema,
  parse,
  printSchema,
} from 'graphql';
import { request } from 'graphql-request';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startApi, type Api } from '../../support/api.js';
import { permit } from '../../support/registry.js';

const FRIEND = 'https://app.example';
let api: Api;
let url: string;
beforeAll(async () => {
  const limits = { LIMIT_BODY_BYTES: '300000', LIMIT_BUFFERED_BYTES: '400000' };
  api = await startApi({ CORS_ORIGINS: FRIEND, ...limits });
  url = `${api.url}graphql`;
});
afterAll(() => api.stop());

const REGISTER = parse(
  'mutation Add($d: Document!) { registerPolicy(input: {document: $d}) { policy { id } } }',
);
const FIND = parse(`query Find($d: Document!) {
  findEquivalentPolicies(policy: {document: $d}) { nodes { policy { id uid } } } }`);

test.each([
  [
    'Apollo Client',
    async (variables) => {
      const link = new HttpLink({ uri: url });
      const client = new ApolloClient({ link, cache: new InMemoryCache() });
      await client.mutate({ mutation: REGISTER, variables });
      return (await client.query({ query: FIND, variables })).data;
    },
  ],
  [
    'urql',
    async (variables) => {
      const client = new Client({ url, exchanges: [cacheExchange, fetchExchange] });
      await client.mutation(REGISTER, variables);
      return (await client.query(FIND, variables)).data;
    },
  ],
  [
    'graphql-request',
    (variables) => request(url, REGISTER, variables).then(() => request(url, FIND, variables)),
  ],
])('%s works with its defaults', async (name, registerAndFind) => {
  const id = name.replace(' ', '-');
  const data = await registerAndFind({ d: permit(id, { target: `urn:${id}` }) });
  expect(data.findEquivalentPolicies.nodes).toMatchObject([
    { policy: { uid: `urn:policy:${id}` } },
  ]);
});

test.each([
  [200, 'a script of this origin', { 'sec-fetch-mode': 'cors', 'sec-fetch-site': 'same-origin' }],
  [200, 'a script of a listed origin', { origin: FRIEND }],
  [200, 'a client with a key', { authorization: 'Bearer key' }],
  [400, 'a script of another origin', { 'sec-fetch-mode': 'cors', origin: 'https://else.example' }],
  [400, 'a sandboxed script', { 'sec-fetch-mode': 'cors', origin: 'null' }],
  [400, 'a script without CORS', { 'sec-fetch-mode': 'no-cors', 'sec-fetch-site': 'cross-site' }],
  [
    400,
    'a script that hides its origin',
    { 'sec-fetch-mode': 'cors', 'sec-fetch-site': 'same-site' },
  ],
  [400, 'a browser that says nothing of itself', {}],
  [400, 'a browser that remembers a password', { authorization: 'Basic YTpi' }],
])('a GET is answered with %i for %s', async (status, _who, given) => {
  // `fetch` would add headers of its own.
  const headers = { accept: 'application/graphql-response+json', ...given };
  const answered = await new Promise((resolve) =>
    get(`${url}?query={__typename}`, { headers }, (reply) => resolve(reply.resume().statusCode)),
  );
  expect(answered).toBe(status);
});

describe('a body', () => {
  const padded = (bytes: number) => '{"query": "{__typename}"}'.padEnd(bytes);
  const post = (body, encoding = 'gzip') =>
    api.post(body, { 'content-type': 'application/json', 'content-encoding': encoding });
  const ANSWER = { status: 200, data: { __typename: 'Query' } };

  test('may be compressed, and may begin with a byte-order mark', async () => {
    expect(await post(gzipSync(padded(0)))).toEqual(ANSWER);
    expect(await post(deflateSync(padded(0)), 'deflate')).toEqual(ANSWER);
    expect(await post(brotliCompressSync(padded(0)), 'BR')).toEqual(ANSWER);
    expect(await post(gzipSync(padded(200_000), { level: 0 }))).toEqual(ANSWER);
    expect(await api.post(`\uFEFF${padded(0)}`)).toEqual(ANSWER);
  });

  test('is limited by its unpacked size', async () => {
    for (const bytes of [300_001, 20_000_000]) {
      expect(await post(gzipSync(padded(bytes)))).toMatchObject({
        status: 413,
        errors: [{ extensions: { code: 'LIMIT_EXCEEDED' } }],
      });
      expect(await post(gzipSync(padded(300_000)))).toEqual(ANSWER);
    }
  });

  test('is refused when it cannot be unpacked', async () => {
    for (const body of [padded(0), gzipSync(padded(0)).subarray(0, -6)]) {
      expect(await post(body)).toMatchObject({
        status: 400,
        errors: [
          { message: expect.stringContaining('gzip'), extensions: { code: 'BAD_USER_INPUT' } },
        ],
      });
    }
  });
});

test('introspection gives the schema with all its descriptions', async () => {
  const { data } = await api.request(getIntrospectionQuery());
  const print = (schema) => printSchema(lexicographicSortSchema(schema));
  expect(print(buildClientSchema(data))).toBe(
    print(buildSchema(readFileSync('schema.graphql', 'utf8'))),
  );
});
