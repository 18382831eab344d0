import { afterAll, beforeAll, expect, it } from 'vitest';
import { compare, deduplicate, evaluate, normalise, readPolicy } from '../../../src/index.js';
import { startApi, type Api } from '../../support/api.js';
import { priceListDocument, times, tooHard } from '../../support/large-policies.js';
import { ex } from '../../support/model.js';
import { constraint, policy } from './documents.js';

let api: Api;
beforeAll(async () => void (api = await startApi({ LIMIT_ENGINE_WORK: '600000' })));
afterAll(() => api.stop());

const register = async (document: object) =>
  (
    await api.ask(
      'mutation ($document: Document!) { registerPolicy(input: {document: $document}) { policy { id fingerprint } } }',
      { document },
    )
  ).policy;

/** The ids of all matches with their relations, and the ids that were left undecided. */
async function find(search: string, document: object, fields = 'comparison { relation }') {
  const matches: Record<string, string> = {};
  const undecided: string[] = [];
  for (let after = null, more = true; more;) {
    const { nodes, warnings, pageInfo } = await api.ask(
      `query ($document: Document!, $after: String) {
        find${search}Policies(policy: {document: $document}, first: 1, after: $after) {
          nodes { policy { id } ${fields} } warnings { code policyId } pageInfo { hasNextPage endCursor }
        } }`,
      { document, after },
    );
    for (const { policy, comparison } of nodes) matches[policy.id] = comparison?.relation ?? '';
    for (const { code, policyId } of warnings) if (code === 'UNDECIDED') undecided.push(policyId);
    [after, more] = [pageInfo.endCursor, pageInfo.hasNextPage];
  }
  return { matches, undecided };
}

it('stores price lists of any length, and finds them by all four searches', async () => {
  const reworded = priceListDocument(27, { reworded: true });
  const [short, plain, other, long] = [
    await register(priceListDocument(11)),
    await register(priceListDocument(27)),
    await register(reworded),
    await register(priceListDocument(200)),
  ];
  expect([short, plain, other, long].map(({ fingerprint }) => fingerprint.slice(0, 3))).toEqual([
    'v1:',
    's1:',
    's1:',
    's1:',
  ]);
  expect(other.fingerprint).not.toBe(plain.fingerprint);
  const same = { [plain.id]: 'EQUIVALENT', [other.id]: 'EQUIVALENT' };
  const [narrower, wider] = [{ [short.id]: 'CONTAINED_IN' }, { [long.id]: 'CONTAINS' }];
  for (const [search, matches] of Object.entries({
    Equivalent: same,
    Containing: { ...same, ...wider },
    Contained: { ...same, ...narrower },
    Overlapping: { ...same, ...narrower, ...wider },
  })) {
    expect(await find(search, reworded), search).toEqual({ matches, undecided: [] });
  }

  const summaryOf = async ({ id }) =>
    (
      await api.ask(
        `{ policy(id: ${id}) { normalForm { canonical summary(first: 500) { text } } } }`,
      )
    ).normalForm;
  expect(await summaryOf(short)).toMatchObject({ canonical: true, summary: { length: 11 } });
  expect(await summaryOf(other)).toEqual({ ...(await summaryOf(plain)), canonical: false });
  expect((await summaryOf(long)).summary).toHaveLength(200);
  for (const field of ['ruleCount', 'rules { text }', 'export']) {
    expect(
      await api.refusal(`{ policy(id: ${long.id}) { normalForm { ${field} } } }`),
    ).toMatchObject({
      code: 'POLICY_TOO_COMPLEX',
      message: expect.stringContaining('canonical form'),
    });
  }

  await register({ ...priceListDocument(27), uid: ex('again') });
  for (const by of ['MEANING', 'TERMS']) {
    const { nodes } = await api.ask(`{ duplicateGroups(by: ${by}) { nodes { count text } } }`);
    expect(nodes).toEqual([{ count: 2, text: expect.stringMatching(/land0 .*; or 22 more\.$/) }]);
  }
});

it('compares and evaluates them, as the library does', async () => {
  const documents = [priceListDocument(28), priceListDocument(27, { reworded: true })];
  const [left, right] = await Promise.all(documents.map((each) => readPolicy(each)));
  const comparison = compare(left, right);
  const ask = (fields: string) =>
    api.ask(
      `query ($left: Document!, $right: Document!) {
        comparePolicies(left: {document: $left}, right: {document: $right}) { ${fields} } }`,
      { left: documents[0], right: documents[1] },
    );
  expect(await ask('relation onlyLeft { text } onlyRight { text }')).toEqual({
    relation: 'CONTAINS',
    onlyLeft: { text: comparison.onlyLeft.text },
    onlyRight: null,
  });
  expect(await ask('relation sameTerms rightMinusLeft { permitsNothing canonical }')).toEqual({
    relation: comparison.relation,
    sameTerms: comparison.sameTerms,
    rightMinusLeft: { permitsNothing: true, canonical: true },
  });
  expect(evaluate(left, [comparison.onlyLeft]).verdict).toBe('VALID');
  expect(evaluate(right, [comparison.onlyLeft]).verdict).toBe('INVALID');
  expect(comparison.intersection().summary()).toEqual(normalise(right).summary());
  expect(JSON.parse(JSON.stringify(normalise(right)))).toMatchObject({ canonical: false });
  expect(() => normalise(right).ruleCount).toThrow(/canonical form/);
});

it('removes only the repeats among such offers, and calls no equivalent subsumed', async () => {
  const offer = (id: string, ...list: Parameters<typeof priceListDocument>) => ({
    '@id': ex(id),
    '@type': 'Offer',
    permission: priceListDocument(...list).permission,
  });
  const { duplicates, subsumed, failed } = await deduplicate({
    '@context': ['http://www.w3.org/ns/odrl.jsonld', { dcat: 'http://www.w3.org/ns/dcat#' }],
    '@id': ex('dataset'),
    '@type': 'dcat:Dataset',
    hasPolicy: [offer('a', 27), offer('b', 27), offer('c', 27, { reworded: true }), offer('d', 26)],
  });
  const ids = (list) => list.map(({ offer, by }) => [offer.uid, by.uid]);
  expect([ids(duplicates), ids(subsumed), failed]).toEqual([
    [[ex('b'), ex('a')]],
    [[ex('d'), ex('a')]],
    [],
  ]);
});

it('decides a huge stored policy in a worker, and names one that is too hard', async () => {
  const purposes = times(100_000, (at) => `purpose${at}`);
  const huge = await register(
    policy({
      permission: [{ action: 'sell', constraint: [constraint('purpose', 'isNoneOf', purposes)] }],
    }),
  );
  const selling = (purpose: string) =>
    policy({
      permission: [{ action: 'sell', constraint: [constraint('purpose', 'eq', purpose)] }],
    });
  expect((await find('Overlapping', selling('purpose7'))).matches).toEqual({});
  expect((await find('Containing', selling('other'))).matches).toEqual({ [huge.id]: 'CONTAINS' });

  // Hard only for those under 18, so an adult's event shows at once that it permits something.
  const minors = [constraint('age', 'lt', 18)];
  const hard = await register(tooHard({ onlyIf: minors }));
  const query = policy({
    permission: [{ action: 'distribute', constraint: minors }],
  });
  const easy = await register(query);
  let isSearching = true;
  const searching = find('Overlapping', query).finally(() => (isSearching = false));
  await expect.poll(async () => (await fetch(`${api.url}metrics`)).text()).toMatch(/"running"\} 1/);
  expect((await find('Equivalent', selling('other'))).matches).toEqual({});
  expect(isSearching).toBe(true);
  const { matches, undecided } = await searching;
  expect([matches[easy.id], matches[hard.id], undecided]).toEqual([
    'EQUIVALENT',
    undefined,
    [hard.id],
  ]);
});

it('refuses a policy of which it cannot tell whether it permits anything', async () => {
  const input = { document: tooHard() };
  const query =
    'mutation ($input: RegisterPolicyInput!) { registerPolicy(input: $input) { created } }';
  expect(await api.refusal(query, { input })).toMatchObject({
    code: 'POLICY_TOO_COMPLEX',
    message: expect.stringContaining('limit engineWork'),
  });
});
