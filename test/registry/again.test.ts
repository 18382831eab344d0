import { describe, expect, test } from 'vitest';
import {
  allPages,
  catalogue,
  differences,
  offer,
  permit,
  upTo,
  useRegistry,
} from '../support/registry.js';

// What registering or importing a second time does to what is stored.

const context = useRegistry();
const register = async (document, labels?) =>
  (await context.registry.register({ document, labels })).policy;
const load = (datasets, options?) =>
  context.registry.importCatalogue('north', { document: catalogue(datasets), ...options });
async function loadWithChanges(datasets: Record<string, object[]>) {
  const document = catalogue(datasets);
  const { changes, ...counts } = await context.registry.importCatalogue('north', { document }, 10);
  return { ...counts, changeCount: changes!.count, changes: await changes!.list(10) };
}
const list = (filter?) =>
  allPages((after) => context.registry.listPolicies({ first: 50, after, filter }));
const expectSound = async () => expect(await differences(context.registry.verify())).toEqual([]);

describe("a provider's bad day", () => {
  const broken = { '@id': 'urn:broken', permission: [{ constraint: [{ leftOperand: 'count' }] }] };
  const usual = { a: [offer('a1', 1), offer('a2', 2)], b: [offer('b', 3)], c: [offer('c', 4)] };

  test('a dataset with an unreadable offer keeps its records, until it can be read', async () => {
    await load(usual);
    const [a1, a2, b] = await list();
    const result = await load({ a: [offer('a1', 1), broken, offer('a3', 5)], b: [broken] });
    expect(result).toMatchObject({ added: 1, removed: 1, unchanged: 1, kept: 2 });
    expect(await list()).toMatchObject([a1, a2, b, { uid: 'urn:offer:a3' }]);
    expect(await context.registry.getCatalogue('north')).toEqual(result.catalogue);
    await expectSound();
    expect(await load({ a: [offer('a1', 1)] })).toMatchObject({ removed: 3, kept: 0 });
  });

  test.each([[{ action: 'use' }], [{}]])(
    'so does one whose offer %j loses its text',
    async (rule) => {
      const offering = (one: object) => ({ a: [{ ...offer('a', 1), permission: [one] }] });
      await load(offering(rule));
      const [good] = await list();
      const stub = offering({ '@id': 'urn:rule', '@type': 'Permission' });
      const result = await loadWithChanges(stub);
      expect(result).toMatchObject({ removed: 0, kept: 1, changes: [{ kind: 'CHANGED' }] });
      expect(await list()).toContainEqual(good);
      expect(await load(offering(rule))).toMatchObject({ removed: 1, unchanged: 1, kept: 0 });
    },
  );

  test.each([{}, { a: [] }, { other: [broken] }])('%j empties it only if allowed', async (bad) => {
    await load(bad, { allowEmpty: false });
    const { catalogue: record } = await load(usual);
    const before = await list();
    await expect(load(bad, { allowEmpty: false })).rejects.toMatchObject({
      code: 'IMPORT_WOULD_EMPTY',
    });
    expect([await list(), await context.registry.getCatalogue('north')]).toEqual([before, record]);
    expect(await load(bad)).toMatchObject({ removed: 4, catalogue: { offerCount: 0 } });
  });
});

describe('the changes of an import', () => {
  test('tell a dataset that lost its offers from one that is gone', async () => {
    await load({ a: [offer('a', 1)], b: [offer('b', 1)] });
    expect((await loadWithChanges({ a: [] })).changes).toMatchObject([
      { dataset: 'urn:dataset:a', kind: 'NARROWED' },
      { dataset: 'urn:dataset:b', kind: 'REMOVED' },
    ]);
    expect(await loadWithChanges({ a: [] })).toMatchObject({ changeCount: 0, changes: [] });
  });

  test('name a name that no vocabulary knows', async () => {
    await context.registry.putVocabulary('places', { builtIn: 'PLACES' });
    const inEu = { leftOperand: 'spatial', operator: 'isPartOf', rightOperand: 'EU' };
    const where = (...constraint: object[]) => ({
      a: [{ ...offer('a', 1), permission: [{ action: 'use', constraint }] }],
    });
    await load(where(inEu));
    const result = await loadWithChanges(
      where(inEu, { ...inEu, operator: 'neq', rightOperand: 'DE-BY' }),
    );
    expect(result).toMatchObject({ changeCount: 1, changes: [{ kind: 'CHANGED' }] });
    expect(result.changes[0].differences.at(-1)?.text).toContain('DE-BY');
  });
});

describe('parents', () => {
  const inherit = (parent: string) => ({ inheritFrom: `urn:policy:${parent}` });
  const child = (uid: string, parent: string) => permit(uid, { action: 'sell' }, inherit(parent));
  async function meaningUnder(count: number) {
    const permission = [{ action: 'sell' }, { action: 'use', ...upTo(count) }];
    const document = permit('x', {}, { permission });
    return (await context.registry.normalForm({ document })).meaning.fingerprint;
  }

  test('a child that is registered again follows its new parent, under its id', async () => {
    await register(permit('p', upTo(1)));
    const first = await register(child('c', 'p'), ['kept']);
    await register(permit('p', upTo(2)));
    const again = await context.registry.register({ document: child('c', 'p') });
    const { id, registeredAt, labels } = first;
    const fingerprint = await meaningUnder(2);
    expect(again).toMatchObject({
      created: false,
      policy: { id, registeredAt, labels, fingerprint },
    });
    expect(await list({ uid: 'urn:policy:c' })).toEqual([again.policy]);

    const documents = [child('g', 'c'), child('c', 'p'), permit('p', upTo(3))];
    const { registered } = await context.registry.registerAll([{ document: documents[1] }]);
    expect(registered).toEqual([again]);
    const bulk = await context.registry.registerAll(documents.map((document) => ({ document })));
    for (const { policy } of bulk.registered.slice(0, 2)) {
      expect(policy.fingerprint).toBe(await meaningUnder(3));
    }
    await expectSound();
  });

  test('a child is told which of several policies with one uid is its parent', async () => {
    await register(permit('p', upTo(1)));
    expect((await register(child('only', 'p'))).warnings).toEqual([]);
    const second = await register(permit('p', upTo(2)));
    await register(permit('p', upTo(1)));
    const message = expect.stringContaining(`highest id, ${second.id}.`);
    const warnings = [{ code: 'AMBIGUOUS_PARENT', message }];
    expect(await register(child('c', 'p'))).toMatchObject({ warnings });
    const heir = { d: [{ ...offer('o', 0), ...inherit('p') }] };
    expect(await load(heir, { reading: { dialect: 'ODRL' } })).toMatchObject({ warnings });
    await expectSound();
    const { nodes } = await context.registry.exportRecords({ first: 50 });
    expect(await context.registry.restoreRecords(nodes)).toMatchObject({ failed: [] });

    await context.registry.deletePolicy(second.id);
    const fingerprint = await meaningUnder(1);
    expect(await register(child('c', 'p'))).toMatchObject({ fingerprint, warnings: [] });
  });

  test('an offer whose parent has changed counts as changed', async () => {
    const heir = { d: [{ ...offer('o', 0), permission: [{ action: 'sell' }], ...inherit('p') }] };
    await register(permit('p', upTo(1)));
    await load(heir);
    expect(await load(heir)).toMatchObject({ added: 0, removed: 0, unchanged: 1 });
    await register(permit('p', upTo(2)));
    expect(await load(heir)).toMatchObject({ added: 1, removed: 1, unchanged: 0 });
    expect(await list({ catalogues: ['north'] })).toMatchObject([
      { fingerprint: await meaningUnder(2) },
    ]);
    await expectSound();
  });

  test('a registered policy wins over a newer offer, which serves where there is none', async () => {
    const parent = await register(permit('p', upTo(1)), ['","catalogue":"north']);
    await load({ d: [{ ...offer('o', 9), '@id': 'urn:policy:p' }] });
    expect((await register(child('c', 'p'))).fingerprint).toBe(await meaningUnder(1));
    await context.registry.deletePolicy(parent.id);
    expect((await register(child('d', 'p'))).fingerprint).toBe(await meaningUnder(9));
  });

  test('what the siblings of a parent inherit is no concern of its child', async () => {
    await register(permit('elder', upTo(7)));
    const family = JSON.stringify([permit('p', upTo(1)), child('sibling', 'elder')]);
    const twice = await context.registry.registerAll([{ document: family }, { document: family }]);
    expect(twice.failed).toEqual([]);
    expect((await register(child('c', 'p'))).fingerprint).toBe(await meaningUnder(1));
    await expectSound();
  });
});

describe('labels', () => {
  test('are added to those that the record has', async () => {
    const document = permit('a');
    const first = await register(document, ['x']);
    expect(await register(document, ['y', 'x'])).toEqual({ ...first, labels: ['x', 'y'] });
    expect((await register(document)).labels).toEqual(['x', 'y']);
    await context.registry.registerAll(
      ['z', 'w'].flatMap((label) =>
        [document, permit('b')].map((each) => ({ document: each, labels: [label] })),
      ),
    );
    expect(await list({ labels: ['z', 'w'] })).toMatchObject([
      { id: first.id, labels: ['x', 'y', 'z', 'w'] },
      { labels: ['z', 'w'] },
    ]);
    await expectSound();
  });

  test('that would be too many are refused, at no cost to other registrations', async () => {
    const document = permit('a');
    const labels = Array.from({ length: 100 }, (_, at) => `label ${at}`);
    const full = await register(document, labels);
    const refusal = { code: 'BAD_USER_INPUT', path: 'labels' };
    await expect(register(document, ['more'])).rejects.toMatchObject(refusal);
    expect(
      await context.registry.registerAll([
        { document, labels: ['more'] },
        { document: permit('b') },
      ]),
    ).toMatchObject({ failed: [{ index: 0, problem: refusal }], registered: [{ created: true }] });
    expect((await list())[0]).toEqual(full);
  });
});
