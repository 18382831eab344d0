import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startApi, type Api } from '../../support/api.js';
import { workspace } from '../../support/command.js';
import { priceListDocument } from '../../support/large-policies.js';
import { EX, is, market, may, pay, set, use } from '../../support/offers.js';

let api: Api;
beforeAll(async () => void (api = await startApi()));
afterAll(() => api?.stop());

const purpose = (...names: string[]) => is('purpose', 'isAnyOf', names);
const until = (day: string) => is('dateTime', 'lt', { '@value': day, '@type': 'xsd:date' });
const paid = (amount: number) => [{ ...use(), duty: pay('eq', amount) }];
const versions = {
  before: () => market({ parts: [[use(purpose('a', 'b'))]], fees: [paid(10)], old: [[use()]] }),
  after: () =>
    market({ parts: [[use(purpose('a'))]], fees: [paid(12)], ads: [[use(purpose('x'))]] }),
};
const request = { document: set([use(purpose('a'))]) };
const CHANGES = [
  { title: 'The parts', kind: 'NARROWED' },
  { title: 'The fees', kind: 'CHANGED' },
  { title: 'The old', kind: 'REMOVED' },
  { title: 'The ads', kind: 'ADDED' },
];

describe('checkPolicy', () => {
  const CHECK = `query ($policy: PolicyInput!, $request: PolicyInput!, $at: DateTime, $vocabularies: [VocabularyInput!]) {
    checkPolicy(policy: $policy, request: $request, at: $at, vocabularies: $vocabularies) { usability unmet }
  }`;
  const check = (offer: object, wish: object, more = {}) =>
    api.ask(CHECK, { policy: { document: set(offer) }, request: { document: set(wish) }, ...more });

  it('asks about the moment `at`, which is now unless given', async () => {
    const offer = [use(until('2020-01-01'))];
    expect((await check(offer, [use()])).usability).toBe('NONE');
    expect((await check(offer, [use()], { at: '2019-06-01T00:00:00Z' })).usability).toBe('ALL');
    const variables = { policy: request, request, at: 'soon' };
    expect(await api.refusal(CHECK, variables)).toMatchObject({ code: 'BAD_USER_INPUT' });
  });

  it('uses a vocabulary, and is not sure of a value that it lacks', async () => {
    const vocabularies = [{ builtIn: 'PLACES', operands: ['spatial'] }];
    const from = async (place: string, operator: string) => {
      const offer = { permission: [use()], prohibition: [use(is('spatial', operator, 'EU'))] };
      return (await check(offer, [use(is('spatial', 'eq', place))], { vocabularies })).usability;
    };
    expect(await from('DE', 'isPartOf')).toBe('NONE');
    expect(await from('US', 'isPartOf')).toBe('ALL');
    expect(await from('Germani', 'isPartOf')).toBe('CONDITIONAL');
  });

  it('checks a policy that has no canonical form', async () => {
    const policy = { document: priceListDocument(60) };
    const { permission } = policy.document as unknown as { permission: { duty: object }[] };
    const { duty, ...wish } = permission[7]!;
    const asking = async (rule: object) =>
      api.ask(CHECK, { policy, request: { document: { ...policy.document, permission: [rule] } } });
    expect(await asking({ ...wish, duty })).toEqual({ usability: 'ALL', unmet: [] });
    expect(await asking(wish)).toEqual({
      usability: 'CONDITIONAL',
      unmet: [expect.stringContaining('107')],
    });
  });

  it('refuses a request that permits nothing', async () => {
    const variables = { policy: request, request: { document: set({ prohibition: [use()] }) } };
    expect(await api.refusal(CHECK, variables)).toMatchObject({ code: 'BAD_USER_INPUT' });
  });
});

it('checks and compares catalogues without storing them', async () => {
  const { datasets } = await api.ask(
    `query ($input: DocumentInput!, $request: PolicyInput!) {
      checkCatalogue(input: $input, request: $request) { datasets { title offer { title } check { usability } } }
    }`,
    { input: { document: versions.after() }, request },
  );
  expect(datasets.map(({ title, check }) => `${title} ${check.usability}`)).toEqual([
    'The parts ALL',
    'The fees CONDITIONAL',
    'The ads NONE',
  ]);
  const changes = await api.ask(
    'query ($a: DocumentInput!, $b: DocumentInput!) { diffCatalogues(before: $a, after: $b) { title kind } }',
    { a: { document: versions.before() }, b: { document: versions.after() } },
  );
  expect(changes).toEqual(expect.arrayContaining(CHANGES));
  expect(changes).toHaveLength(4);
});

it('picks a policy that has no uid by its index, and says which rule decides', async () => {
  const document = [set([use()]), set({ permission: [use()], prohibition: [may('print')] })];
  const { events } = await api.ask(
    `query ($document: Document!) {
      evaluatePolicy(policy: {document: $document, index: 1}, events: [{facts: [{attribute: "action", value: "print"}]}]) {
        events { decision reasons { path } }
      }
    }`,
    { document },
  );
  expect(events[0].decision).toBe('DENIED');
  expect(events[0].reasons).toContainEqual({ path: expect.stringContaining('prohibition[0]') });
});

describe('with a stored catalogue', () => {
  const IMPORT = `mutation ($document: Document!) {
    importCatalogue(name: "acme", input: {document: $document}) { changeCount changes { title kind } }
  }`;
  const { run } = workspace({
    'before.json': versions.before(),
    'after.json': versions.after(),
    'idle.json': set([use(), may('read')]),
  });
  const command = (line: string) => run(line, { env: { ODRL_REGISTRY_URL: api.url } });
  const parts = async () =>
    (await api.ask(`{ policies(filter: {dataset: "${EX}parts"}) { nodes { id title labels } } }`))
      .nodes[0];

  it('says what an import changes', async () => {
    await api.ask(IMPORT, { document: versions.before() });
    const { changes, changeCount } = await api.ask(IMPORT, { document: versions.after() });
    expect(changes).toEqual(expect.arrayContaining(CHANGES));
    expect(changeCount).toBe(4);
    expect(await api.ask(IMPORT, { document: versions.after() })).toEqual({
      changes: [],
      changeCount: 0,
    });
  });

  it('finds the usable policies', async () => {
    const FIND = `query ($request: PolicyInput!, $atLeast: Usability) {
      findUsablePolicies(request: $request, atLeast: $atLeast) { nodes { policy { title } check { usability unmet } } }
    }`;
    const { nodes } = await api.ask(FIND, { request, atLeast: 'CONDITIONAL' });
    expect(
      nodes.map(({ policy, check }) => [policy.title, check.usability, check.unmet.length]).sort(),
    ).toEqual([
      ['The fees', 'CONDITIONAL', 1],
      ['The parts', 'ALL', 0],
    ]);
    expect(await api.refusal(FIND, { request, atLeast: 'NONE' })).toMatchObject({
      code: 'BAD_USER_INPUT',
    });

    const { stdout } = await command('find usable --want purpose=a --catalogue acme');
    expect(stdout).toContain('The parts');
    expect(stdout).not.toContain('The fees');
  });

  it('keeps labels and titles through an import with new offer ids, and in a backup', async () => {
    const { id } = await parts();
    expect((await command(`label ${id} ours`)).code).toBe(0);
    await api.ask(IMPORT, { document: versions.after() });
    expect(await parts()).toEqual({ id, title: 'The parts', labels: ['ours'] });

    const backup = (await command('export')).stdout;
    await api.ask('mutation { deleteCatalogue(name: "acme") }');
    await run('restore -', { env: { ODRL_REGISTRY_URL: api.url }, input: backup });
    expect(await parts()).toMatchObject({ title: 'The parts', labels: ['ours'] });
  });

  it('lists, shows and deletes, and knows a mistyped catalogue', async () => {
    const { id } = await parts();
    const [listed, shown, mistyped] = await Promise.all(
      ['list --label ours', `show ${id}`, 'list --catalogue acmee'].map(command),
    );
    expect(listed!.stdout).toContain('The parts');
    expect(listed!.stdout).not.toContain('The fees');
    expect(shown!.stdout).toContain('purpose is a');
    expect(mistyped).toMatchObject({ stderr: expect.stringMatching(/acmee.*acme/), stdout: '' });
    expect(mistyped!.code).not.toBe(0);

    expect((await command(`delete ${id}`)).code).toBe(0);
    expect(await parts()).toBeUndefined();
  });

  it('has commands for files, which --expect makes into gates', async () => {
    const [checked, changed, same, linted] = await Promise.all(
      [
        'check after.json --want purpose=a --expect all',
        'diff before.json after.json --expect none',
        'diff after.json after.json --expect none',
        'lint idle.json',
      ].map(command),
    );
    expect(checked).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/^3 datasets: 1 usable/),
    });
    expect(changed).toMatchObject({ code: 1, stdout: expect.stringContaining('10 EUR → 12 EUR') });
    expect(same!.code).toBe(0);
    expect(linted!.stdout).toContain('REDUNDANT_RULE');
  });
});
