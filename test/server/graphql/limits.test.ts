import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { limitSetting } from '../../../src/server/settings.js';
import { startApi, type Api } from '../../support/api.js';
import { tooHard } from '../../support/large-policies.js';
import { MEMORY_CAP } from '../../support/process.js';
import {
  EX,
  NORMALISE,
  REGISTER,
  REGISTER_ALL,
  ages,
  constraint,
  manyTargets,
  policy,
  tangled,
} from './documents.js';

const settingsOf = (limits: object) =>
  Object.fromEntries(
    Object.entries(limits).map(([name, value]) => [limitSetting(name), String(value)]),
  );

function serverWith(limits: object, env = {}) {
  const server = {} as Api;
  beforeAll(
    async () =>
      void Object.assign(server, await startApi({ ...MEMORY_CAP, ...settingsOf(limits), ...env })),
  );
  afterAll(() => server.stop?.());
  return server;
}

const times = (count: number, item: (index: number) => unknown) =>
  Array.from({ length: count }, (_, i) => item(i));
const refusedBy = (limit: string, code = 'LIMIT_EXCEEDED') => ({
  code,
  message: expect.stringContaining(`limit ${limit} (`),
});
const constrained = (only: object) =>
  policy({ permission: [{ action: 'read', constraint: [only] }] });

describe('limits on a request', () => {
  const LIMITS = {
    queryTokens: 300,
    queryFields: 40,
    queryDepth: 4,
    queryAliases: 3,
    queryCost: 61,
    requestValues: 50,
    answerCharacters: 5000,
    batchSize: 3,
    pageSize: 20,
    digits: 30,
    exportedRules: 60,
  };
  const api = serverWith(LIMITS);
  const policyInput = { document: ages(1, 2) };

  // Each makes a request that uses exactly `n` of its limit.
  it.each<[string, string, (n: number) => [string, object?]]>([
    ['queryTokens', 'list items', (n) => [tokens(n)]],
    ['queryFields', 'fields', (n) => [`{ ${'__typename '.repeat(n)} }`]],
    [
      'queryDepth',
      'levels',
      (n) => [
        `{ policies(first: 1) { nodes { normalForm { ${n === 4 ? 'ruleCount' : 'decomposed { count }'} } } } }`,
      ],
    ],
    ['queryAliases', 'aliases', (n) => [`{ ${times(n, (i) => `a${i}: __typename`)} }`]],
    [
      'queryAliases',
      'spreads',
      (n) => [`{ ${'...f '.repeat(n)} } fragment f on Query { a: __typename }`],
    ],
    [
      'queryCost',
      'pages',
      (n) => [
        `query ($n: Int) { policies(first: $n) { nodes { id uid } } ${n > 61 ? '__typename' : ''} }`,
        { n: 20 },
      ],
    ],
    ['requestValues', 'values', (n) => ['{ __typename }', { unused: times(n - 1, () => 0) }]],
    ['batchSize', 'inputs', (n) => [REGISTER_ALL, { inputs: times(n, () => policyInput) }]],
    [
      'batchSize',
      'events',
      (n) => [
        'query ($p: PolicyInput!, $e: [EventInput!]!) { evaluatePolicy(policy: $p, events: $e) { verdict } }',
        { p: policyInput, e: times(n, () => ({ facts: [] })) },
      ],
    ],
    [
      'batchSize',
      'policies to split against',
      (n) => [
        'query ($p: PolicyInput!, $a: [PolicyInput!]) { normalisePolicy(policy: $p) { split(against: $a) { count } } }',
        { p: policyInput, a: times(n, () => policyInput) },
      ],
    ],
    [
      'batchSize',
      'records',
      (n) => [
        'mutation ($r: [String!]!) { restoreRecords(records: $r) { restored } }',
        { r: times(n, () => '{}') },
      ],
    ],
    [
      'batchSize',
      'labels',
      (n) => [
        'query ($l: [String!]) { policies(filter: {labels: $l}, first: 1) { nodes { id } } }',
        { l: times(n, String) },
      ],
    ],
    ['pageSize', 'policies', (n) => [`{ policies(first: ${n}) { nodes { id } } }`]],
    [
      'pageSize',
      'rules',
      (n) => [
        `query ($p: PolicyInput!) { normalisePolicy(policy: $p) { rules(first: ${n}) { hash } } }`,
        { p: policyInput },
      ],
    ],
    [
      'answerCharacters',
      'a document',
      (n) => [
        'mutation ($d: Document!) { registerPolicy(input: {document: $d}) { policy { document } } }',
        { d: padded(n) },
      ],
    ],
    [
      'digits',
      'digits',
      (n) => [NORMALISE, { document: constrained(constraint('age', 'lt', '1'.repeat(n))) }],
    ],
    [
      'digits',
      'an exponent',
      (n) => [NORMALISE, { document: constrained(constraint('age', 'lt', `1e${n - 1}`)) }],
    ],
    [
      'digits',
      'a fact',
      (n) => [
        'query ($p: PolicyInput!, $e: [EventInput!]!) { evaluatePolicy(policy: $p, events: $e) { verdict } }',
        { p: policyInput, e: [{ facts: [{ attribute: `${EX}age`, value: '1'.repeat(n) }] }] },
      ],
    ],
    [
      'exportedRules',
      'rules',
      (n) => [
        'query ($d: Document!) { normalisePolicy(policy: {document: $d}) { exportWarnings { code } } }',
        { d: manyTargets(n) },
      ],
    ],
  ])('%s, of %s', async (limit, _, requestOf) => {
    expect(await api.refusal(...requestOf(LIMITS[limit]))).toBeUndefined();
    expect(await api.refusal(...requestOf(LIMITS[limit] + 1))).toMatchObject(refusedBy(limit));
  });

  /** 23 tokens stand around the items of the list. */
  function tokens(count: number) {
    return `{ normalisePolicy(policy: {document: [${'1 '.repeat(count - 23)}]}) @skip(if: true) { __typename } }`;
  }

  function padded(length: number) {
    const titled = (title: string) => ages(1, 2, { 'dct:title': title });
    return titled('x'.repeat(length - JSON.stringify(titled('')).length));
  }

  it('bounds the characters of a query', async () => {
    const query = '{ __typename }';
    expect(await api.refusal(query.padEnd(15_000))).toBeUndefined();
    expect(await api.refusal(query.padEnd(15_001))).toMatchObject(refusedBy('queryTokens'));
  });

  it('screens a query in the URL too', async () => {
    const response = await fetch(`${api.url}graphql?query={${'__typename,'.repeat(41)}}`, {
      headers: { 'apollo-require-preflight': '1' },
    });
    expect(JSON.stringify(await response.json())).toContain('queryFields');
  });

  it('measures fragments that double at each step without expanding them', async () => {
    const fragments = times(
      18,
      (i) => `fragment f${i} on Query { ...f${i + 1} ...f${i + 1} }`,
    ).join(' ');
    expect(
      await api.refusal(`{ ...f0 } ${fragments} fragment f18 on Query { __typename }`),
    ).toMatchObject(refusedBy('queryCost'));
  });
});

describe('limits on reading and on the engine', () => {
  const api = serverWith({
    nesting: 20,
    expandedNodes: 3000,
    entityExpansion: 20_000,
    engineWork: 50_000,
    requestWork: 60_000,
  });
  const normalise = (document) => api.refusal(NORMALISE, { document });

  /** The least size that is refused. The size before it is accepted. */
  async function firstRefused(
    documentOf: (size: number) => unknown,
    refusal: object,
    sizes: number[],
  ) {
    const outcomes = [];
    for (const size of sizes) outcomes.push(await normalise(documentOf(size)));
    const first = outcomes.findIndex(Boolean);
    expect(first).toBeGreaterThan(0);
    for (const outcome of outcomes.slice(first)) expect(outcome).toMatchObject(refusal);
    return sizes[first];
  }

  const turtle = (statements: string) =>
    `@prefix : <http://www.w3.org/ns/odrl/2/> . <urn:p> a :Set ; :permission [ :action :read ; :constraint <urn:c0> ] . ${statements}`;
  const leaf = (index: number) =>
    `<urn:c${index}> :leftOperand :count ; :operator :lt ; :rightOperand 5 .`;

  it('nesting', async () => {
    const nested = (depth: number) =>
      ages(1, 2, { 'dct:title': times(depth - 1, String).reduce((inner) => [inner], 'x') });
    expect(await firstRefused(nested, refusedBy('nesting'), [20, 21])).toBe(21);
    const text = `{"permission": ${'['.repeat(100_000)}${']'.repeat(100_000)}}`;
    const { errors } = await api.post(
      `{"query": ${JSON.stringify(NORMALISE)}, "variables": {"document": ${text}}}`,
    );
    expect(errors[0].message).toContain('limit nesting');
  });

  it('brackets', async () => {
    const nested = (depth: number) =>
      `{ normalisePolicy(policy: {document: ${'['.repeat(depth - 2)}${']'.repeat(depth - 2)}}) @skip(if: true) { __typename } }`;
    expect(await api.refusal(nested(500))).toBeUndefined();
    expect(await api.refusal(nested(501))).toMatchObject(refusedBy('brackets'));
  });

  it('expandedNodes', async () => {
    const doubling = (levels: number) =>
      turtle(
        times(levels, (i) => `<urn:c${i}> :and (<urn:c${i + 1}> <urn:c${i + 1}>) .`).join(' ') +
          leaf(levels),
      );
    // Each level doubles the constraints, and each of those is a few nodes.
    await firstRefused(doubling, refusedBy('expandedNodes'), [8, 9, 10, 11, 17]);
    const listing = (count: number) =>
      constrained(
        constraint(
          'name',
          'isAnyOf',
          times(count, (i) => `n${i}`),
        ),
      );
    await firstRefused(listing, refusedBy('expandedNodes'), [2990, 3001]);
  });

  it('entityExpansion', async () => {
    const xml = (uses: number) => `<?xml version="1.0"?>
      <!DOCTYPE rdf:RDF [<!ENTITY word "${'x'.repeat(1000)}">]>
      <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:o="http://www.w3.org/ns/odrl/2/" xmlns:d="http://purl.org/dc/terms/">
        <o:Set rdf:about="${EX}p"><d:title>${'&word;'.repeat(uses)}</d:title></o:Set>
      </rdf:RDF>`;
    expect(await firstRefused(xml, refusedBy('entityExpansion'), [19, 21])).toBe(21);
  });

  it('engineWork, and stores nothing past it', async () => {
    const tooComplex = refusedBy('engineWork', 'POLICY_TOO_COMPLEX');
    const pairs = await firstRefused(tangled, tooComplex, [10, 11, 12, 13, 14, 15, 16]);
    expect(await api.refusal(REGISTER, { input: { document: tangled(pairs) } })).toMatchObject(
      tooComplex,
    );
    const { registered, failed } = await api.ask(REGISTER_ALL, {
      inputs: [{ document: tangled(pairs) }, { document: tangled(pairs - 1) }],
    });
    expect([registered.length, failed.map(({ index }) => index)]).toEqual([1, [0]]);
    expect(await api.ask('{ statistics { policies } }')).toEqual({ policies: 1 });
  });

  it('requestWork', async () => {
    // Listing 500 rules of three conditions takes 15,000 steps.
    const listings = (count: number) =>
      api.refusal(
        `query ($document: Document!) { normalisePolicy(policy: {document: $document}) { ${times(count, (i) => `a${i}: rules(first: 500) { hash }`)} } }`,
        { document: manyTargets(500) },
      );
    expect(await listings(4)).toBeUndefined();
    expect(await listings(5)).toMatchObject(refusedBy('requestWork'));
  });
});

const PATIENTLY = { timeout: 20_000 };

async function loadOf(api: Api) {
  const metrics = await (await fetch(`${api.url}metrics`)).text();
  const tasks = metrics.matchAll(/^odrl_worker_tasks\{state="(\w+)"\} (\d+)/gm);
  return Object.fromEntries([...tasks].map(([, state, count]) => [state, Number(count)]));
}

const UNBOUNDED = { engineWork: 2_000_000_000, requestWork: 2_000_000_000 };

describe('the memory of a worker', () => {
  // Node's own flag would overrule the cap that is under test.
  const api = serverWith({ ...UNBOUNDED, workerMemoryMb: 64 }, { NODE_OPTIONS: '', WORKERS: '1' });

  it('ends a task that passes it, and the next task gets a new worker', async () => {
    const heavy = api.refusal(NORMALISE, { document: tangled(30) });
    await expect.poll(() => loadOf(api), PATIENTLY).toEqual({ running: 1, queued: 0 });
    const waiting = api.refusal(NORMALISE, { document: manyTargets(300) });
    expect(await heavy).toMatchObject(refusedBy('workerMemoryMb'));
    expect(await waiting).toBeUndefined();
  });
});

describe('a client that disconnects', () => {
  const api = serverWith(UNBOUNDED, { WORKERS: '1' });

  function send(query: string, variables: object) {
    const client = new AbortController();
    fetch(`${api.url}graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query, variables }),
      signal: client.signal,
    }).catch(() => undefined);
    return client;
  }
  const loadIs = (running: number, queued: number) =>
    expect.poll(() => loadOf(api), PATIENTLY).toEqual({ running, queued });

  it('frees the worker or place of its query, but still has its mutation done', async () => {
    const running = send(NORMALISE, { document: tooHard() });
    await loadIs(1, 0);
    const queued = send(NORMALISE, { document: tooHard() });
    const writing = send(REGISTER, { input: { document: manyTargets(300) } });
    await loadIs(1, 2);
    writing.abort();
    queued.abort();
    await loadIs(1, 1);
    running.abort();
    await expect
      .poll(() => api.ask('{ statistics { policies } }'), PATIENTLY)
      .toEqual({ policies: 1 });
    await loadIs(0, 0);
  });
});

describe('the time and queue of the workers', () => {
  const api = serverWith({ ...UNBOUNDED, workerMs: 4000, workerQueue: 1 }, { WORKERS: '1' });

  it('refuses past the queue, answers small queries meanwhile, and ends tasks that run too long', async () => {
    let ended = 0;
    const heavy = times(3, () =>
      api.refusal(NORMALISE, { document: tooHard() }).finally(() => ended++),
    );
    expect(await Promise.race(heavy)).toMatchObject(refusedBy('workerQueue', 'UNAVAILABLE'));

    expect(await api.refusal(NORMALISE, { document: ages(1, 2) })).toBeUndefined();
    expect((await fetch(`${api.url}healthz`)).status).toBe(200);
    expect(ended).toBe(1);

    const timedOut = (await Promise.all(heavy)).filter(({ code }) => code !== 'UNAVAILABLE');
    expect(timedOut).toMatchObject([refusedBy('workerMs'), refusedBy('workerMs')]);
    expect(await api.refusal(NORMALISE, { document: manyTargets(300) })).toBeUndefined();
  });
});
