import { readFileSync } from 'node:fs';
import {
  buildClientSchema,
  buildSchema,
  findBreakingChanges,
  getIntrospectionQuery,
} from 'graphql';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { limitSetting } from '../../../src/server/settings.js';
import { DEFAULT_API_LIMITS } from '../../../src/server/graphql/limits.js';
import { startApi, type Api } from '../../support/api.js';
import {
  EX,
  NORMALISE,
  REGISTER_ALL,
  ages,
  constraint,
  manyTargets,
  policy,
  tangled,
} from './documents.js';

const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8');
const casesIn = (...names: string[]) =>
  names.flatMap((name) => JSON.parse(read(`../../fixtures/${name}.json`)));
const cases = casesIn('comparisons', 'spellings', 'nothing-dropped', 'edc');

let api: Api;
beforeAll(async () => void (api = await startApi()));
afterAll(() => api?.stop());

const COMPARE = `query ($left: PolicyInput!, $right: PolicyInput!) {
  comparePolicies(left: $left, right: $right) {
    relation overlaps exact sameTerms
    permittedByBoth { ...event } onlyLeft { ...event } onlyRight { ...event }
    intersection { permitsNothing } leftMinusRight { permitsNothing } rightMinusLeft { permitsNothing }
  }
}
fragment event on Event { facts { attribute value datatype unit scope } }`;

const DECIDE = `query ($left: PolicyInput!, $right: PolicyInput!, $events: [EventInput!]!) {
  left: evaluatePolicy(policy: $left, events: $events) { events { decision } }
  right: evaluatePolicy(policy: $right, events: $events) { events { decision } }
}`;

const normalForm = (document, fields: string) =>
  api.ask(
    `query ($document: Document!) { normalisePolicy(policy: {document: $document}) { ${fields} } }`,
    { document },
  );
const fingerprintOf = async (document) => (await api.ask(NORMALISE, { document })).fingerprint;

describe('the cases', () => {
  it.each(casesIn('removals', 'edc-removals'))('$name', async ({ catalogue, reading, removed }) => {
    const { duplicates, failed } = await api.ask(
      `query ($input: DocumentInput!) {
          deduplicateCatalogue(input: $input) { duplicates { offer { uid } } failed { uid } }
        }`,
      { input: { document: catalogue, reading } },
    );
    expect(failed).toEqual([]);
    expect(duplicates.map(({ offer }) => offer.uid)).toEqual(removed);
  });

  it.each(cases.filter(({ error }) => !error))(
    '$name',
    async ({ left, right, reading, ...expected }) => {
      const sides = { left: { document: left, reading }, right: { document: right, reading } };
      const found = await api.ask(COMPARE, sides);
      for (const field of ['relation', 'exact', 'sameTerms'].filter((key) => key in expected)) {
        expect(found[field], field).toBe(expected[field]);
      }
      if ('notRelation' in expected) expect(found.relation).not.toBe(expected.notRelation);

      expect(found.overlaps).toBe(found.permittedByBoth !== null);
      const claims = [
        [found.permittedByBoth, found.intersection, 'PERMITTED', 'PERMITTED'],
        [found.onlyLeft, found.leftMinusRight, 'PERMITTED', 'DENIED'],
        [found.onlyRight, found.rightMinusLeft, 'DENIED', 'PERMITTED'],
      ];
      for (const [witness, part, ...decisions] of claims) {
        expect(witness === null).toBe(part.permitsNothing);
        if (witness === null) continue;
        const { data, errors } = await api.request(DECIDE, { ...sides, events: [witness] });
        expect(errors).toBeUndefined();
        expect([data.left.events[0].decision, data.right.events[0].decision]).toEqual(decisions);
      }
    },
  );

  it.each(cases.filter(({ error }) => error))('refuses $name', async ({ document, error }) => {
    expect(await api.refusal(NORMALISE, { document })).toMatchObject({ code: error });
  });
});

describe('normal forms', () => {
  it('gives the conditions of a rule, and obligations in words', async () => {
    const document = policy({
      permission: [
        {
          action: 'read',
          constraint: [
            { ...constraint('price', 'lteq', 9.5), unit: `${EX}EUR` },
            constraint('region', 'neq', 'north'),
            constraint('start', 'gt', '2026-01-01T00:00:00Z'),
          ],
          duty: [{ action: 'attribute' }],
        },
      ],
      obligation: [{ action: 'compensate' }],
    });
    const { rules, obligations } = await normalForm(
      document,
      `obligations { text } rules { conditions { dimension attribute label kind unit names except
        intervals { low { text position inclusive } high { text position inclusive } } } }`,
    );
    expect(obligations).toEqual([{ text: expect.stringContaining('compensate') }]);
    expect(rules).toHaveLength(1);
    expect(rules[0].conditions).toMatchObject([
      { kind: 'NAME', names: ['http://www.w3.org/ns/odrl/2/read'], except: false },
      {
        kind: 'NUMBER',
        attribute: `${EX}price`,
        unit: `${EX}EUR`,
        intervals: [{ low: null, high: { text: '9.5', position: 9.5, inclusive: true } }],
      },
      { kind: 'NAME', names: ['north'], except: true },
      {
        kind: 'INSTANT',
        intervals: [{ low: { position: 1_767_225_600, inclusive: false }, high: null }],
      },
      { kind: 'FLAG', names: ['true'] },
    ]);
    expect(new Set(rules[0].conditions.map(({ dimension }) => dimension)).size).toBe(5);
  });

  it.each(['JSON_LD', 'TURTLE', 'TRIG', 'N_TRIPLES', 'N_QUADS', 'RDF_XML'])(
    'exports %s that reads back, with its warnings',
    async (format) => {
      const document = ages(18, 65, { prohibition: [{ action: 'read', assignee: `${EX}bob` }] });
      const form = await normalForm(
        document,
        `fingerprint export(format: ${format}) exportWarnings(format: ${format}) { code }`,
      );
      expect(typeof form.export).toBe(format === 'JSON_LD' ? 'object' : 'string');
      expect(form.exportWarnings).not.toEqual([]);
      expect(await fingerprintOf(form.export)).toBe(form.fingerprint);
    },
  );

  it("gives the paper's forms of a policy and of an intersection", async () => {
    const { data, errors } = await api.request(
      `query ($a: PolicyInput!, $b: PolicyInput!) {
        normalisePolicy(policy: $a) {
          fingerprint decomposed { count } split(against: [$b]) { count rules(first: 2) { text } export }
        }
        comparePolicies(left: $a, right: $b) { intersection { fingerprint decomposed { export } } }
      }`,
      { a: { document: ages(18, 65) }, b: { document: ages(30, 70) } },
    );
    expect(errors).toBeUndefined();
    const { fingerprint, decomposed, split } = data.normalisePolicy;
    expect([decomposed.count, split.count, split.rules.length]).toEqual([2, 4, 2]);
    expect(await fingerprintOf(split.export)).toBe(fingerprint);
    const { intersection } = data.comparePolicies;
    expect(intersection.fingerprint).toBe(await fingerprintOf(ages(30, 65)));
    expect(await fingerprintOf(intersection.decomposed.export)).toBe(intersection.fingerprint);
  });

  it('computes only what is asked for', async () => {
    const conditions = Array.from({ length: 20 }, (_, i) => constraint(`a${i}`, 'eq', 1));
    const split = (fields: string) =>
      api.ask(
        `query ($a: PolicyInput!, $b: PolicyInput!) { normalisePolicy(policy: $a) { split(against: [$b]) { ${fields} } } }`,
        {
          a: { document: policy({ permission: [{ action: 'read' }] }) },
          b: { document: policy({ permission: [{ action: 'read', constraint: conditions }] }) },
        },
      );
    expect(await split('count')).toEqual({ split: { count: 3 ** 20 } });
    await expect(split('export')).rejects.toThrow('exportedRules');
  });

  it('answers in a worker what is too large or too hard for the main thread', async () => {
    const large = await normalForm(manyTargets(500), 'fingerprint ruleCount export');
    expect(large.ruleCount).toBe(500);
    expect(await fingerprintOf(large.export)).toBe(large.fingerprint);
    expect((await normalForm(tangled(13), 'ruleCount')).ruleCount).toBeGreaterThan(2 ** 13);
  });

  it('says what would decide an event', async () => {
    const evaluation = await api.ask(
      `query ($policy: PolicyInput!) {
        evaluatePolicy(policy: $policy, events: [{facts: [{attribute: "action", value: "read"}]}]) {
          verdict events { decision missing } unmetObligations
        }
      }`,
      { policy: { document: ages(18, 65) } },
    );
    expect(evaluation).toEqual({
      verdict: 'UNKNOWN',
      events: [{ decision: 'UNKNOWN', missing: [`${EX}age`] }],
      unmetObligations: [],
    });
  });
});

describe('documents', () => {
  const bounded = (bound: string) =>
    `{"permission": {"action": "read", "constraint": {"leftOperand": "count", "operator": "eq", "rightOperand": ${bound}}}}`;
  const send = (json: string) =>
    api.post(`{"variables": {"document": ${json}}, "query": ${JSON.stringify(NORMALISE)}}`);

  it('keeps every digit, inline and in variables', async () => {
    const exact = await fingerprintOf(bounded('9007199254740993'));
    expect(exact).not.toBe(await fingerprintOf(bounded('9007199254740992')));
    const literal = bounded('9007199254740993').replace(/"(\w+)":/g, '$1:');
    expect(
      await api.ask(`{ normalisePolicy(policy: {document: ${literal}}) { fingerprint } }`),
    ).toEqual({ fingerprint: exact });
    expect((await send(bounded('9007199254740993'))).data.normalisePolicy.fingerprint).toBe(exact);
  });

  it('keeps the spelling of a number that is read as text', async () => {
    const typed = (digits: string) =>
      bounded(`{"@value": ${digits}, "@type": "xsd:string"}`).replace('count', 'version');
    expect(await fingerprintOf(typed('"1.1"'))).not.toBe(await fingerprintOf(typed('"1.10"')));
    for (const digits of ['1.1', '1.10', '11e-1']) {
      const { fingerprint } = (await send(typed(digits))).data.normalisePolicy;
      expect(fingerprint).toBe(await fingerprintOf(typed(`"${digits}"`)));
    }
  });

  describe('with a variable inside', () => {
    const LONG = '9007199254740993';
    const literal = bounded('$v').replace(/"(\w+)":/g, '$1:');
    const sendWith = (declaration: string, value?: string) =>
      api.post(
        `{"query": ${JSON.stringify(`query ($v: ${declaration}) { normalisePolicy(policy: {document: ${literal}}) { fingerprint } }`)},
          "variables": {${value ? `"v": ${value}` : ''}}}`,
      );

    it.each([
      ['JSON', LONG, LONG],
      ['JSON!', `{"@value": ${LONG}}`, LONG],
      ['Document', `[${LONG}]`, LONG],
      [`JSON = ${LONG}`, undefined, LONG],
      ['[JSON]', '[{"@value": 7}]', '7'],
      ['Float', '1.5', '1.5'],
      ['Int = 3', undefined, '3'],
      ['String', '"a\\"b"', '"a\\"b"'],
    ])('keeps a %s of %s', async (declaration, value, expected) => {
      const { data } = await sendWith(declaration, value);
      expect(data.normalisePolicy.fingerprint).toBe(await fingerprintOf(bounded(expected)));
    });

    it.each([
      ['Float', LONG],
      ['ID', LONG],
      ['[Float]', '[0.10000000000000000001]'],
      ['[JSON]', `[${LONG}]`],
      [`Float = ${LONG}`, undefined],
    ])('refuses a %s that would round %s', async (declaration, value) => {
      expect((await sendWith(declaration, value)).errors).toMatchObject([
        { message: expect.stringContaining('$v'), extensions: { code: 'BAD_USER_INPUT' } },
      ]);
    });
  });

  it('types a variable by the operation that runs', async () => {
    const query = `query Read($v: Document!) { normalisePolicy(policy: {document: $v}) { fingerprint } }
      query Find($v: ID!) { policy(id: $v) { id } }`;
    const run = (operationName: string, json: string) =>
      api.post(
        `{"query": ${JSON.stringify(query)}, "operationName": "${operationName}", "variables": {"v": ${json}}}`,
      );
    expect(await run('Find', '"1"')).toEqual({ status: 200, data: { policy: null } });
    const long = bounded('9007199254740993');
    expect((await run('Read', long)).data.normalisePolicy.fingerprint).toBe(
      await fingerprintOf(long),
    );
  });

  it('refuses in a URL what parsing would change', async () => {
    async function get(document: string, encode = encodeURIComponent) {
      const search = `query=${encodeURIComponent(NORMALISE)}&variables=${encode(`{"document": ${document}}`)}`;
      const headers = { 'apollo-require-preflight': '1' };
      const { data, errors } = await (
        await fetch(`${api.url}graphql?${search}`, { headers })
      ).json();
      return data?.normalisePolicy.fingerprint ?? errors[0].extensions.code;
    }
    expect(await get(bounded('"é"'))).toBe(await fingerprintOf(bounded('"é"')));
    const inLatin1 = (text) => encodeURIComponent(text).replace('%C3%A9', '%E9');
    expect(await get(bounded('"é"'), inLatin1)).toBe('BAD_USER_INPUT');
    expect(await get(bounded('9007199254740993'))).toBe('BAD_USER_INPUT');
    expect(await get('{"permission": {"action": "read"}, "permission": []}')).toBe(
      'BAD_USER_INPUT',
    );
  });

  it('refuses a repeated key, where parsing would drop a rule', async () => {
    const { errors } = await send(
      '{"permission": {"action": "read"}, "permission": {"action": "print"}}',
    );
    expect(errors[0].extensions.code).toBe('SYNTAX_ERROR');
  });

  it('finds the end of a document whose text holds quotes and brackets', async () => {
    const document = ages(1, 2, { 'dct:title': '}]"\\', 'dct:description': '\\"{[' });
    expect(await fingerprintOf(document)).toBe(await fingerprintOf(ages(1, 2)));
  });

  it.each([
    '',
    '[]',
    Buffer.from('{"query": "{ __typename }", "variables": {"name": "é"}}', 'latin1'),
    '{"query": "{ __typename }"',
    '{"query": "{ __typename }"} x',
    '{"query": "{ __typename }", "query": "{ __typename }"}',
    '{"query": "{ __typename }", "variables": {"a": tru}}',
    '{"query": "{ __typename }", "variables": {"a": [1,]}}',
    `{"query": "{ __typename }", "extensions": ${'['.repeat(50_000)}}`,
  ])('refuses the malformed body %#', async (body) => {
    expect(await api.post(body)).toMatchObject({
      status: 400,
      errors: [{ extensions: { code: 'BAD_USER_INPUT' } }],
    });
  });
});

describe('errors', () => {
  it('carry a code, the argument and the place, and nothing else', async () => {
    const broken = policy({
      permission: [{ action: 'read', constraint: [{ leftOperand: 'count', operator: 'lt' }] }],
    });
    const { errors } = await api.request(COMPARE, {
      left: { document: ages(1, 2) },
      right: { document: broken },
    });
    expect(errors[0].extensions).toEqual({
      code: 'INVALID_POLICY',
      argument: 'right',
      path: expect.stringContaining('permission[0].constraint[0]'),
    });
  });

  it.each([
    ['{ normalisePolicy(policy: {}) { fingerprint } }', 'BAD_USER_INPUT'],
    ['{ normalisePolicy(policy: {id: "1", document: "{}"}) { fingerprint } }', 'BAD_USER_INPUT'],
    ['{ normalisePolicy(policy: {id: "nothing"}) { fingerprint } }', 'NOT_FOUND'],
    ['{ normalisePolicy(policy: {document: 5}) { fingerprint } }', 'GRAPHQL_VALIDATION_FAILED'],
    ['{ policies(first: 0) { nodes { id } } }', 'BAD_USER_INPUT'],
    ['{ policies(first: null) { nodes { id } } }', 'BAD_USER_INPUT'],
    ['{ policies(after: "nonsense") { nodes { id } } }', 'BAD_USER_INPUT'],
    ['{ duplicateGroups(by: null) { nodes { count } } }', 'BAD_USER_INPUT'],
    ['query ($id: ID = "1") { policy(id: $id) { id }', 'GRAPHQL_PARSE_FAILED'],
  ])('%s is %s', async (query, code) => {
    expect(await api.refusal(query)).toMatchObject({ code });
  });

  it('blame the caller for a null that only execution can refuse', async () => {
    const refusal = await api.refusal('query ($id: ID = "1") { policy(id: $id) { id } }', {
      id: null,
    });
    expect(refusal).toMatchObject({ code: 'BAD_USER_INPUT' });
  });

  it('blame the caller for whatever GraphQL itself refuses', async () => {
    const misspelt = { inputs: Array(60).fill({ documnet: '{}' }) };
    for (const [query, variables] of [
      [REGISTER_ALL, misspelt],
      ['subscription { x }'],
      ['query ($b: Boolean = true) { __typename @skip(if: $b) }', { b: null }],
    ]) {
      const { errors } = await api.request(query, variables);
      expect(new Set(errors.map(({ extensions }) => extensions.code))).toEqual(
        new Set(['BAD_USER_INPUT']),
      );
    }
  });

  it('do not echo a large variable', async () => {
    const { message, code } = await api.refusal(COMPARE, {
      left: { documnet: 'x'.repeat(50_000) },
      right: {},
    });
    expect(code).toBe('BAD_USER_INPUT');
    expect(message.length).toBeLessThan(1000);
  });
});

describe('the endpoint', () => {
  it('answers the introspection of GraphiQL with the checked-in schema', async () => {
    const { data } = await api.request(
      getIntrospectionQuery({
        inputValueDeprecation: true,
        schemaDescription: true,
        specifiedByUrl: true,
      }),
    );
    const [served, written] = [
      buildClientSchema(data),
      buildSchema(read('../../../schema.graphql')),
    ];
    expect(findBreakingChanges(written, served)).toEqual([]);
  });

  it('refuses what a form or image on another site could send, and has no landing page', async () => {
    const get = (headers) => fetch(`${api.url}graphql?query={__typename}`, { headers });
    expect((await get({})).status).toBe(400);
    expect((await get({ 'apollo-require-preflight': 'true' })).status).toBe(200);
    const body = JSON.stringify({ query: '{ __typename }' });
    expect((await api.post(body, { 'content-type': 'text/plain' })).status).toBe(415);
    const page = await fetch(`${api.url}graphql`, { headers: { accept: 'text/html' } });
    expect(page.headers.get('content-type')).toContain('json');
  });
});

describe('docs/api.md', () => {
  const page = read('../../../docs/api.md');

  it('has examples that run', async () => {
    const examples = [...page.matchAll(/```graphql\n([^`]+)```/g)].map(([, query]) => query);
    expect(examples).toHaveLength(3);
    const [, body] = /-d '([^']+)'/.exec(page);
    expect((await api.post(body)).data.registerPolicy.created).toBe(true);
    const answers = [];
    for (const example of examples) answers.push(await api.ask(example));
    expect(answers).toMatchObject([
      { nodes: [{ comparison: { relation: 'CONTAINS' } }] },
      { relation: 'OVERLAPS' },
      { verdict: 'UNKNOWN' },
    ]);
    expect(answers[0].warnings).toEqual([]);
  });

  it('gives every document a context', () => {
    const documents = page.match(/document: [^$].*\s+\S+|"d": \S+/g);
    expect(documents).toHaveLength(5);
    for (const start of documents) expect(start).toContain('{"@context":');
  });

  it('leaves the default limits to operations.md, which states them', () => {
    const manual = read('../../../docs/operations.md');
    for (const [name, value] of Object.entries(DEFAULT_API_LIMITS)) {
      const row = new RegExp(`\\| \`${limitSetting(name)}\` +\\| ${value.toLocaleString('en')} `);
      expect(manual).toMatch(row);
      expect(page).not.toContain(`| \`${name}\``);
    }
  });
});
