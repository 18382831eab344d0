import { readFileSync, readdirSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startApi, type Api } from '../../support/api.js';
import { describeShared, sharedPath } from '../../support/shared.js';
import {
  EX,
  NORMALISE,
  REGISTER,
  REGISTER_ALL,
  SEARCHES,
  ages,
  allNodes,
  catalogue,
  manyTargets,
  offer,
  policy,
  search,
} from './documents.js';

let api: Api;
beforeAll(async () => void (api = await startApi()));
afterAll(() => api?.stop());

const register = (document, rest = {}) => api.ask(REGISTER, { input: { document, ...rest } });
const statistics = (on = api) =>
  on.ask('{ statistics { policies distinctMeanings distinctTerms catalogues } }');

const LIST = `query ($filter: PolicyFilter, $after: String) {
  policies(filter: $filter, first: 2, after: $after) {
    nodes { id uid document format fingerprint labels catalogue dataset assigners registeredAt reading { actions } }
    pageInfo { hasNextPage endCursor }
  }
}`;

describe('policies', () => {
  it('stores a policy once, returns it as submitted, and deletes it', async () => {
    const document = ages(101, 102, { uid: `${EX}one`, assigner: `${EX}ann` });
    const options = { labels: ['one'], format: 'JSON_LD', reading: { actions: 'LITERAL' } };
    const first = await register(document, options);
    expect(first.created).toBe(true);
    expect(await register(document, options)).toEqual({ ...first, created: false });

    const { id } = first.policy;
    const read = `{ policy(id: "${id}") {
      uid document format reading { actions defaultEffect aliases { from } } assigners labels registeredAt
      normalForm { fingerprint ruleCount decomposed { count } }
    } }`;
    expect(await api.ask(read)).toEqual({
      uid: `${EX}one`,
      document,
      format: 'JSON_LD',
      reading: { actions: 'LITERAL', defaultEffect: 'PROHIBIT', aliases: [] },
      assigners: [`${EX}ann`],
      labels: ['one'],
      registeredAt: expect.stringMatching(/^\d{4}-.*Z$/),
      normalForm: { fingerprint: first.policy.fingerprint, ruleCount: 1, decomposed: { count: 2 } },
    });
    const remove = `mutation { deletePolicy(id: "${id}") }`;
    expect([await api.ask(remove), await api.ask(remove), await api.ask(read)]).toEqual([
      true,
      false,
      null,
    ]);
  });

  it('returns a long text unchanged, wherever its characters are cut for sending', async () => {
    const title = `${'😀'.repeat(600_000)}x${'😀'.repeat(600_000)}`;
    const document = JSON.stringify(ages(111, 112, { 'dct:title': title }));
    const { id } = (await register(document)).policy;
    const stored = await api.ask(`{ policy(id: "${id}") { document } }`);
    expect(stored.document === document).toBe(true);
  });

  it('stores nothing of a refused policy, and the rest of its batch', async () => {
    const before = await statistics();
    expect(await api.refusal(REGISTER, { input: { document: '{"permission": ' } })).toMatchObject({
      code: 'SYNTAX_ERROR',
    });
    expect(await statistics()).toEqual(before);
    const inputs = [ages(201, 202), { name: 'no policy' }, ages(202, 203)].map((document) => ({
      document,
    }));
    const { registered, failed } = await api.ask(REGISTER_ALL, { inputs });
    expect(registered).toHaveLength(2);
    expect(failed).toMatchObject([{ index: 1, problem: { code: 'NO_POLICY' } }]);
  });

  it('reads a large child of a stored parent in a worker', async () => {
    await register(ages(301, 302, { uid: `${EX}parent` }));
    const child = { ...manyTargets(300), inheritFrom: `${EX}parent` };
    const { id } = (await register(child)).policy;
    const found = await search(api, 'findContainingPolicies', { document: ages(301, 302) });
    expect(found.map((match) => match.policy.id)).toContain(id);
  });
});

describe('searches', () => {
  const ranges = {
    same: [20, 30],
    again: [20, 30],
    wide: [10, 40],
    wider: [0, 50],
    narrow: [22, 28],
    across: [25, 35],
    apart: [60, 70],
  };
  const filter = { labels: ['ranges'] };
  const query = { document: ages(20, 30) };
  const names = (matches) => matches.map((match) => match.policy.uid.slice(EX.length)).sort();

  beforeAll(async () => {
    const inputs = Object.entries(ranges).map(([name, [low, high]]) => ({
      document: ages(low, high, { uid: EX + name, assigner: `${EX}${name[0]}` }),
      labels: ['ranges', name],
    }));
    inputs.push({ document: policy({ uid: `${EX}empty` }), labels: ['ranges'] });
    await api.ask(REGISTER_ALL, { inputs });
  });

  it.each([
    ['findEquivalentPolicies', ['again', 'same']],
    ['findContainingPolicies', ['again', 'same', 'wide', 'wider']],
    ['findContainedPolicies', ['again', 'narrow', 'same']],
    ['findOverlappingPolicies', ['across', 'again', 'narrow', 'same', 'wide', 'wider']],
  ])('%s gives the same matches at any page size', async (field, expected) => {
    const whole = await search(api, field, query, { filter });
    expect(names(whole)).toEqual(expected);
    expect(await search(api, field, query, { filter, first: 1 })).toEqual(whole);
  });

  it('compares the stored policy, on the left, with the query', async () => {
    const matches = await search(api, 'findOverlappingPolicies', query, { filter });
    expect(
      Object.fromEntries(matches.map((match) => [names([match]), match.comparison.relation])),
    ).toMatchObject({
      same: 'EQUIVALENT',
      wide: 'CONTAINS',
      narrow: 'CONTAINED_IN',
      across: 'OVERLAPS',
    });
  });

  it('returns policies that permit nothing only on request', async () => {
    const matches = await search(api, 'findContainedPolicies', query, {
      filter,
      more: 'includeEmpty: true',
    });
    expect(names(matches)).toEqual(['again', 'empty', 'narrow', 'same']);
  });

  it('finds the same terms on another target', async () => {
    const elsewhere = { document: ages(20, 30, { target: `${EX}elsewhere` }) };
    const by = async (sameness) =>
      names(
        await search(api, 'findEquivalentPolicies', elsewhere, { filter, more: `by: ${sameness}` }),
      );
    expect([await by('MEANING'), await by('TERMS'), await by('BOTH')]).toEqual([
      [],
      ['again', 'same'],
      [],
    ]);
  });

  it.each([
    [{ labels: ['ranges', 'wide'] }, ['wide']],
    [{ uid: `${EX}narrow` }, ['narrow']],
    [{ assigner: `${EX}w` }, ['wide', 'wider']],
    [{ labels: ["'; --"] }, []],
  ])('filters searches and lists by %j', async (only, expected) => {
    expect(names(await search(api, 'findOverlappingPolicies', query, { filter: only }))).toEqual(
      expected,
    );
    expect(
      names((await allNodes(api, LIST, { filter: only })).map((policy) => ({ policy }))),
    ).toEqual(expected);
  });

  it('lists oldest first', async () => {
    const listed = await allNodes(api, LIST, { filter });
    expect(listed.map(({ uid }) => uid.slice(EX.length))).toEqual([
      ...Object.keys(ranges),
      'empty',
    ]);
  });
});

describe('catalogues', () => {
  const unreadable = { '@id': 'urn:offer:bad', '@type': 'Offer', permission: ['urn:rule:missing'] };
  const document = catalogue({
    a: [offer('1', 18), offer('2', 18), offer('3', 21)],
    b: [offer('4', 18), unreadable],
  });
  const IMPORT = `mutation ($document: Document!) {
    importCatalogue(name: "shop", input: {document: $document}) {
      catalogue { name offerCount } added removed unchanged failed { uid }
    }
  }`;
  const DEDUPLICATE = `query ($input: DocumentInput!) {
    deduplicateCatalogue(input: $input) {
      datasetCount offerCount groups { text offers { uid } } failed { uid problem { code } }
      duplicates { offer { uid } by { uid } } subsumed { offer { uid dataset provider } }
      ...cleaned
    }
  }
  fragment cleaned on Deduplication { cleaned }`;

  it('deduplicates without storing', async () => {
    const before = await statistics();
    expect(await api.ask(DEDUPLICATE, { input: { document } })).toMatchObject({
      datasetCount: 2,
      offerCount: 5,
      groups: [
        { text: expect.stringContaining('18'), offers: { length: 3 } },
        { offers: [{ uid: 'urn:offer:3' }] },
      ],
      duplicates: [{ offer: { uid: 'urn:offer:2' }, by: { uid: 'urn:offer:1' } }],
      subsumed: [
        { offer: { uid: 'urn:offer:3', dataset: 'urn:dataset:a', provider: 'urn:provider:1' } },
      ],
      failed: [{ uid: 'urn:offer:bad', problem: { code: 'INVALID_POLICY' } }],
      cleaned: catalogue({ a: [offer('1', 18), offer('3', 21)], b: [offer('4', 18), unreadable] }),
    });
    expect(await statistics()).toEqual(before);
  });

  it('returns every offer of a large catalogue, in order', async () => {
    const ids = Array.from({ length: 2500 }, (_, i) => String(i));
    const large = catalogue(Object.fromEntries(ids.map((id) => [id, [offer(id, 18)]])));
    const { groups, cleaned } = await api.ask(DEDUPLICATE, {
      input: { document: JSON.stringify(large) },
    });
    expect(groups[0].offers.map(({ uid }) => uid)).toEqual(ids.map((id) => `urn:offer:${id}`));
    expect(JSON.parse(cleaned)).toEqual(large);
  });

  it('imports, searches, groups, replaces, backs up and deletes', async () => {
    expect(await api.ask(IMPORT, { document })).toEqual({
      catalogue: { name: 'shop', offerCount: 4 },
      added: 4,
      removed: 0,
      unchanged: 0,
      failed: [{ uid: 'urn:offer:bad' }],
    });
    const filter = { catalogues: ['shop'] };
    const [stored] = await allNodes(api, LIST, { filter: { ...filter, dataset: 'urn:dataset:b' } });
    expect(stored).toMatchObject({
      uid: 'urn:offer:4',
      catalogue: 'shop',
      assigners: ['urn:provider:1'],
    });
    expect(await api.ask(NORMALISE, stored)).toEqual({ fingerprint: stored.fingerprint });
    expect(
      await search(api, 'findEquivalentPolicies', { id: stored.id }, { filter, more: 'by: TERMS' }),
    ).toHaveLength(3);
    expect(
      await api.ask(`{ duplicateGroups(filter: {catalogues: ["shop"]}) {
        nodes { count text policies(first: 2) { nodes { uid } pageInfo { hasNextPage } } }
      } }`),
    ).toMatchObject({
      nodes: [
        {
          count: 3,
          text: expect.stringContaining('18'),
          policies: { nodes: { length: 2 }, pageInfo: { hasNextPage: true } },
        },
      ],
    });

    expect(await api.refusal(IMPORT, { document: '{' })).toMatchObject({ code: 'SYNTAX_ERROR' });
    const next = catalogue({ b: [offer('renamed', 18), offer('5', 30)] });
    expect(await api.ask(IMPORT, { document: next })).toMatchObject({
      added: 1,
      removed: 3,
      unchanged: 1,
    });
    expect(await api.ask('{ catalogues { nodes { name offerCount } } }')).toEqual({
      nodes: [{ name: 'shop', offerCount: 2 }],
    });

    await expectRestorable();

    expect(await api.ask('mutation { deleteCatalogue(name: "shop") }')).toBe(true);
    expect(await api.ask('{ catalogue(name: "shop") { name } }')).toBeNull();
    expect(await allNodes(api, LIST, { filter })).toEqual([]);
  });
});

async function expectRestorable() {
  const records = await allNodes(
    api,
    'query ($after: String) { exportRecords(first: 5, after: $after) { nodes pageInfo { hasNextPage endCursor } } }',
  );
  const RESTORE =
    'mutation ($records: [String!]!) { restoreRecords(records: $records) { restored unchanged failed { index } } }';
  const copy = await startApi();
  try {
    expect(await copy.ask(RESTORE, { records })).toEqual({
      restored: records.length,
      unchanged: 0,
      failed: [],
    });
    expect(await copy.ask(RESTORE, { records: ['not JSON', ...records] })).toEqual({
      restored: 0,
      unchanged: records.length,
      failed: [{ index: 0 }],
    });
    expect(await allNodes(copy, LIST)).toEqual(await allNodes(api, LIST));
    expect(await statistics(copy)).toEqual(await statistics());
  } finally {
    await copy.stop();
  }
}

describeShared("the examples of ODRL's model and of the Dataspace Protocol", () => {
  it('are registered, and after a restart found by all four searches', async () => {
    const labels = ['corpus'];
    const stored = [];
    const refused = {};
    for (const folder of ['w3c-odrl-model', 'dsp-2025-1']) {
      for (const name of readdirSync(sharedPath(`corpus/${folder}`)).sort()) {
        const document = readFileSync(sharedPath(`corpus/${folder}/${name}`), 'utf8');
        const { registered, failed } = await api.ask(REGISTER_ALL, {
          inputs: [{ document, labels }],
        });
        stored.push(...registered.map(({ policy }) => ({ ...policy, document, name })));
        if (failed.length > 0) refused[name] = failed.map(({ problem }) => problem.code);
      }
    }
    // Example 15 is printed in three parts: a policy that only names its constraints, and the two.
    expect(refused).toEqual({
      'example-15-part1.jsonld': ['INVALID_POLICY'],
      'example-15-part2.jsonld': ['NO_POLICY'],
      'example-15-part3.jsonld': ['NO_POLICY'],
    });
    expect(stored).toHaveLength(37);

    await api.restart();
    for (const { id, uid, document, name } of stored) {
      const { normalForm } = await api.ask(
        `{ policy(id: "${id}") { normalForm { permitsNothing } } }`,
      );
      for (const field of SEARCHES) {
        const more =
          field === 'findContainedPolicies' ? `includeEmpty: ${normalForm.permitsNothing}` : '';
        const matches = await search(api, field, { document, uid }, { filter: { labels }, more });
        const expected = !(normalForm.permitsNothing && field === 'findOverlappingPolicies');
        expect(
          matches.some((match) => match.policy.id === id),
          `${name} by ${field}`,
        ).toBe(expected);
      }
    }
  });
});
