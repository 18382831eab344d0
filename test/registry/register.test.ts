import { describe, expect, test } from 'vitest';
import { normalise } from '../../src/engine/normalise.js';
import { createRegistry } from '../../src/registry/create-registry.js';
import { allowanceOf } from '../../src/core/allowance.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import { runJob } from '../../src/registry/jobs.js';
import {
  allPages,
  differences,
  ODRL_CONTEXT,
  permit,
  upTo,
  useRegistry,
} from '../support/registry.js';

const context = useRegistry();
const register = (document, rest = {}) => context.registry.register({ document, ...rest });
const registerAll = (...documents) =>
  context.registry.registerAll(documents.map((document) => ({ document })));
const fingerprintOf = async (document) =>
  (await context.registry.normalForm({ document })).meaning.fingerprint;
const uids = async (filter) =>
  (await allPages((after) => context.registry.listPolicies({ first: 2, after, filter }))).map(
    ({ uid }) => uid.replace('urn:policy:', ''),
  );

test('the same document, uid and reading again returns the first record', async () => {
  const first = await register(permit('a'), { labels: ['first'] });
  expect(first.created).toBe(true);
  const again = { policy: { ...first.policy, labels: ['first', 'second'] }, created: false };
  expect(await register(permit('a'), { labels: ['second'] })).toEqual(again);
  expect(await register(permit('a'), { uid: 'urn:policy:a' })).toEqual(again);
  expect((await registerAll(permit('a'))).registered).toEqual([again]);
  expect((await register(permit('a'), { reading: { actions: 'LITERAL' } })).created).toBe(true);
});

test('documents, labels and uids come back exactly as given', async () => {
  const labels = ['\u0000', '\ud800', "'; DROP TABLE policy; --", '{a,"b"}\n', '語'.repeat(1000)];
  const json = JSON.parse(
    `{"@context":"${ODRL_CONTEXT}","uid":"urn:é\\"\\\\","permission":{"action":"use"},"http://purl.org/dc/terms/title":"a\\nb"}`,
  );
  const text =
    '@prefix odrl: <http://www.w3.org/ns/odrl/2/> .\r\n[] odrl:permission [ odrl:action odrl:use ] .';
  const ids = [
    (await register(json, { labels })).policy.id,
    'x',
    (await register(text)).policy.id,
    '999',
  ];
  expect(await context.registry.getDocumentJson(ids)).toEqual(
    [json, undefined, text, undefined].map((document) => JSON.stringify(document)),
  );
  expect((await context.registry.getPolicies(ids))[0]).toMatchObject({ labels, uid: json.uid });
  for (const label of labels) {
    const { nodes } = await context.registry.listPolicies({
      first: 5,
      filter: { labels: [label] },
    });
    expect(nodes.map(({ id }) => id)).toEqual([ids[0]]);
  }
});

test('a bad policy in a bulk registration costs the others nothing', async () => {
  const bad = permit('bad', { constraint: [{ leftOperand: 'count' }] });
  const { registered, failed } = await registerAll(
    permit('a'),
    '{',
    [permit('b'), bad, permit('b', upTo(1))],
    permit('a'),
  );
  expect(registered.map(({ policy, created }) => [policy.uid, created])).toEqual([
    ['urn:policy:a', true],
    ['urn:policy:b', true],
    ['urn:policy:b', true],
    ['urn:policy:a', false],
  ]);
  expect(failed).toMatchObject([
    { index: 1, problem: { code: 'SYNTAX_ERROR' } },
    { index: 2, uid: 'urn:policy:bad', problem: { code: 'INVALID_POLICY' } },
  ]);
  const last = registered[2].policy;
  const { policy, reading } = await context.registry.resolve({ id: last.id });
  expect(normalise(policy, reading).meaning.fingerprint).toBe(last.fingerprint);
  expect(await differences(context.registry.verify())).toEqual([]);
});

test('labels are limited in number and length', async () => {
  const many = (length: number) => Array.from({ length }, (_, at) => String(at));
  const inputs = [many(100), many(101), ['x'.repeat(1001)]].map((labels) => ({
    document: permit('a'),
    labels,
  }));
  const refusal = { code: 'BAD_USER_INPUT', path: 'labels' };
  expect(await context.registry.registerAll(inputs)).toMatchObject({
    registered: [{ created: true }],
    failed: [1, 2].map((index) => ({ index, problem: refusal })),
  });
  await expect(context.registry.register(inputs[1])).rejects.toMatchObject(refusal);
});

test('a task and its result can pass between threads', async () => {
  const run = async (name, input) =>
    structuredClone(
      await runJob(name, structuredClone(input), allowanceOf({ limits: DEFAULT_LIMITS })),
    );
  const registry = createRegistry(context.database, { run });
  const { registered } = await registry.registerAll([{ document: [permit('a'), permit('b')] }]);
  expect(registered).toHaveLength(2);
  expect(await context.database.primary.prisma.document.count()).toBe(1);
  await expect(registry.register({ document: '{' })).rejects.toMatchObject({
    code: 'SYNTAX_ERROR',
  });
});

describe('parents', () => {
  const child = (uid, parent) =>
    permit(uid, { action: 'sell' }, { inheritFrom: `urn:policy:${parent}` });
  const both = (count) =>
    permit('x', {}, { permission: [{ action: 'sell' }, { action: 'use', ...upTo(count) }] });

  test('the newest is taken, and kept with the child', async () => {
    await expect(register(child('c', 'p'))).rejects.toMatchObject({ code: 'UNRESOLVED_PARENT' });
    const parents = [await register(permit('p', upTo(1))), await register(permit('p', upTo(2)))];
    const { policy } = await register(child('c', 'p'));
    expect(policy.fingerprint).toBe(await fingerprintOf(both(2)));

    for (const parent of parents) await context.registry.deletePolicy(parent.policy.id);
    expect((await register(child('grandchild', 'c'))).policy.fingerprint).toBe(policy.fingerprint);
    expect(await differences(context.registry.verify())).toEqual([]);
  });

  test('one bulk registration may list them in any order', async () => {
    await register(permit('c', upTo(9)));
    const { registered, failed } = await registerAll(
      child('d', 'c'),
      child('c', 'p'),
      child('o', 'nobody'),
      permit('p', upTo(3)),
    );
    expect(registered.map(({ policy }) => policy.uid)).toEqual(
      ['d', 'c', 'p'].map((uid) => `urn:policy:${uid}`),
    );
    expect(registered[0].policy.fingerprint).toBe(await fingerprintOf(both(3)));
    expect(failed).toMatchObject([{ index: 2, problem: { code: 'UNRESOLVED_PARENT' } }]);
  });

  test('ancestors are limited', async () => {
    const registry = createRegistry(context.database, { limits: { nesting: 5 } });
    const chain = [permit('0'), ...[1, 2, 3, 4, 5, 6].map((n) => child(n, n - 1))];
    const { registered, failed } = await registry.registerAll(
      chain.map((document) => ({ document })),
    );
    expect(registered).toHaveLength(6);
    expect(failed).toMatchObject([{ index: 6, problem: { code: 'LIMIT_EXCEEDED' } }]);
  });
});

test('lists are oldest first, and a filter asks for all of its parts', async () => {
  await register(permit('a', { assigner: 'urn:ann' }), { labels: ['x', 'y'] });
  await register(permit('b', { assigner: 'urn:bob' }), { labels: ['x'] });
  await register(permit('c', { assigner: 'urn:ann' }), { labels: ['y'] });
  expect(await uids({ labels: [] })).toEqual(['a', 'b', 'c']);
  expect(await uids({ labels: ['x'] })).toEqual(['a', 'b']);
  expect(await uids({ labels: ['x', 'y'] })).toEqual(['a']);
  expect(await uids({ labels: ['x'], assigner: 'urn:bob' })).toEqual(['b']);
  expect(await uids({ uid: 'urn:policy:c' })).toEqual(['c']);
  expect(await uids({ uid: 'x' })).toEqual([]);
  expect(await uids({ catalogues: [] })).toEqual([]);
});

test('a cursor of another list is refused', async () => {
  await registerAll(permit('a'), permit('b'));
  const { pageInfo } = await context.registry.listPolicies({ first: 1 });
  const query = await context.registry.normalForm({ document: permit('a') });
  for (const after of [
    pageInfo.endCursor,
    '',
    '!!',
    Buffer.from('["match",1e99,0]').toString('base64url'),
  ]) {
    await expect(context.registry.findContaining(query, { first: 1, after })).rejects.toMatchObject(
      {
        code: 'BAD_USER_INPUT',
        path: 'after',
      },
    );
  }
});

test('statistics and groups follow registrations and deletions', async () => {
  const { registry } = context;
  const on = (uid, target, count) => ({
    document: permit(uid, { target, ...upTo(count) }),
    labels: [uid[0]],
  });
  const { registered } = await registry.registerAll([
    on('a1', 'urn:book', 1),
    on('a2', 'urn:book', 1),
    on('b1', 'urn:film', 1),
    on('b2', 'urn:book', 2),
    on('b3', 'urn:film', 2),
  ]);
  const groups = (by, filter?) =>
    allPages((after) => registry.duplicateGroups({ by, filter, first: 1, after }));
  const counts = async (by, filter?) => (await groups(by, filter)).map(({ count }) => count);

  expect(await registry.statistics()).toEqual({
    policies: 5,
    distinctMeanings: 4,
    distinctTerms: 2,
    catalogues: 0,
    pendingRereads: 0,
  });
  expect([await counts('TERMS'), await counts('MEANING'), await counts('BOTH')]).toEqual([
    [3, 2],
    [2],
    [2],
  ]);
  expect(await counts('TERMS', { labels: ['b'] })).toEqual([2]);
  for (const by of ['MEANING', 'BOTH']) {
    expect([await counts(by, { labels: ['a'] }), await counts(by, { labels: ['b'] })]).toEqual([
      [2],
      [],
    ]);
  }
  const [largest] = await groups('TERMS');
  const members = await allPages(
    async (after) => (await registry.groupPolicies([largest], { first: 2, after }))[0],
  );
  expect(members).toEqual(registered.slice(0, 3).map(({ policy }) => policy));
  const [terms, meaning] = await registry.describeGroups([largest, ...(await groups('MEANING'))]);
  expect([terms.includes('count'), terms.includes('book'), meaning.includes('book')]).toEqual([
    true,
    false,
    true,
  ]);

  for (const at of [0, 3, 4])
    expect(await registry.deletePolicy(registered[at].policy.id)).toBe(true);
  expect(await registry.deletePolicy(registered[0].policy.id)).toBe(false);
  expect(await registry.statistics()).toMatchObject({
    policies: 2,
    distinctMeanings: 2,
    distinctTerms: 1,
  });
  expect([await counts('TERMS'), await counts('MEANING')]).toEqual([[2], []]);
  expect(await differences(registry.verify())).toEqual([]);
});
