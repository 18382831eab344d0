import fc from 'fast-check';
import { afterEach, expect, onTestFinished, test } from 'vitest';
import { allowanceOf } from '../../src/core/index.js';
import { DEFAULT_LIMITS } from '../../src/model/index.js';
import { createRegistry, runJob, type Registry, type RunJob } from '../../src/registry/index.js';
import { SEARCHES } from '../store/models.js';
import { createTestDatabase } from '../support/database.js';
import { documentOf, enumerate, policies, vocabulariesOf, worlds } from '../support/hierarchies.js';
import { allPages, catalogue, differences, useRegistry } from '../support/registry.js';
import { ex, permits, PLACES, reading, set, where } from '../vocabulary/support.js';

const context = useRegistry();
afterEach(async () => {
  const { registry } = context;
  for (const { name } of await registry.listVocabularies()) await registry.deleteVocabulary(name);
  await settle(registry);
});

async function settle(registry: Registry, limit?: number) {
  const refused = [];
  for await (const step of registry.applyChange(limit)) refused.push(...(step.refused ?? []));
  return refused;
}

const place = (operator: string, name: string) => ({
  document: set(permits(where(operator, name))),
});
const pending = async (registry: Registry) => (await registry.statistics()).pendingRereads;

async function idsFound(registry: Registry, kind: string, input: object) {
  const query = await registry.normalForm(input);
  const found = await allPages((after) =>
    SEARCHES[kind].find(registry, query, { first: 1000, after }),
  );
  return found.map(({ policy }) => policy.id).sort((a, b) => a - b);
}

test('all searches answer as enumeration does, while one hierarchy replaces another', async () => {
  const { registry } = context;
  const all = fc
    .sample(policies, { seed: 15, numRuns: 60 })
    .flatMap((rules) => [rules, { permission: rules.permission.slice(0, 1), prohibition: [] }]);
  const { registered } = await registry.registerAll(
    all.map((rules, at) => ({ document: documentOf(rules, ex(`p${at}`)) })),
  );
  const matches = { 'same meaning': 0, containing: 0, contained: 0, overlapping: 0 };
  for (const [turn, world] of fc
    .sample(worlds, { seed: 15, numRuns: Number(process.env.RUNS ?? 2) })
    .entries()) {
    for (const [at, input] of vocabulariesOf(world).entries())
      await registry.putVocabulary(`v${at}`, input);
    expect(await settle(registry, 50)).toEqual([]);
    const sets = all.map((rules) => enumerate(rules, world));
    const within = (a: boolean[], b: boolean[]) => a.every((each, at) => !each || b[at]);
    for (let at = turn % 11; at < all.length; at += 11) {
      const query = sets[at]!;
      const tests = {
        'same meaning': (stored: boolean[]) => within(stored, query) && within(query, stored),
        containing: (stored: boolean[]) => within(query, stored),
        contained: (stored: boolean[]) => stored.includes(true) && within(stored, query),
        overlapping: (stored: boolean[]) => stored.some((each, event) => each && query[event]),
      };
      for (const [kind, isMatch] of Object.entries(tests)) {
        const expected = registered
          .filter((_, stored) => isMatch(sets[stored]!))
          .map(({ policy }) => policy.id);
        expect(
          await idsFound(registry, kind, { document: documentOf(all[at]!) }),
          `${kind} ${turn} ${at}`,
        ).toEqual(expected);
        matches[kind] += expected.length;
      }
    }
    expect(await differences(registry.verify())).toEqual([]);
  }
  expect(Math.min(...Object.values(matches))).toBeGreaterThan(20);
});

test('questions use the old vocabularies until all touched policies have been read, and then the new', async () => {
  const { registry } = context;
  const { registered } = await registry.registerAll([
    { ...place('isPartOf', 'EU'), labels: ['kept'] },
    place('isPartOf', '150'),
    place('eq', 'Atlantis'),
  ]);
  const [eu, europe] = registered.map(({ policy }) => policy);
  expect(await registry.putVocabulary('places', PLACES[0]!)).toMatchObject({ isInForce: false });
  expect(await pending(registry)).toBe(2);

  const steps = registry.applyChange(1)[Symbol.asyncIterator]();
  await steps.next();
  await steps.next();
  const late = (await registry.register(place('isPartOf', '001'))).policy;
  await registry.deletePolicy(europe!.id);
  expect(await idsFound(registry, 'containing', place('eq', 'DE'))).toEqual([]);
  expect(await registry.searchWarnings()).toMatchObject([{ code: 'REREAD_PENDING' }]);
  expect(await pending(registry)).toBe(1);
  expect(await differences(registry.verify())).toEqual([]);

  while (!(await steps.next()).done);
  expect(await idsFound(registry, 'containing', place('eq', 'DE'))).toEqual([eu!.id, late.id]);
  expect(await registry.searchWarnings()).toEqual([]);
  expect(await registry.statistics()).toMatchObject({ policies: 3, pendingRereads: 0 });
  expect(await registry.getPolicies([eu!.id])).toMatchObject([
    { labels: ['kept'], registeredAt: eu!.registeredAt },
  ]);
  expect(await differences(registry.verify())).toEqual([]);

  expect(await registry.deleteVocabulary('places')).toBe(true);
  expect(await registry.deleteVocabulary('places')).toBe(false);
  await settle(registry);
  expect(await registry.getPolicies([eu!.id])).toEqual([eu]);
});

test('a second edit starts the change anew, and one that undoes the first ends it', async () => {
  const { registry } = context;
  const { policy } = await registry.register(place('isPartOf', 'EU'));
  await registry.putVocabulary('own', { document: 'name,broader\nFR,EU' });
  const steps = registry.applyChange()[Symbol.asyncIterator]();
  await steps.next();
  await registry.putVocabulary('own', { document: 'name,broader\nDE,EU\nEU,World' });
  while (!(await steps.next()).done);
  expect(await idsFound(registry, 'containing', place('eq', 'DE'))).toEqual([policy.id]);

  await registry.putVocabulary('more', { document: 'name,broader\nWorld,All' });
  expect(await pending(registry)).toBe(1);
  await registry.deleteVocabulary('more');
  expect(await pending(registry)).toBe(0);
  expect(await registry.putVocabulary('more', { document: 'name,broader\nFR,EU' })).toMatchObject({
    isInForce: true,
  });
  expect(await idsFound(registry, 'containing', place('eq', 'FR'))).toEqual([policy.id]);
});

test('a bad vocabulary changes nothing, even where only the others make it so', async () => {
  const { registry } = context;
  await registry.putVocabulary('places', PLACES[0]!);
  const before = await registry.listVocabularies();
  for (const [name, document] of [
    ['places', 'name,broader\n,EU'],
    ['loop', 'name,broader\nEU,DEU'],
  ] as const) {
    await expect(registry.putVocabulary(name, { document })).rejects.toMatchObject({
      code: 'INVALID_VOCABULARY',
    });
  }
  await expect(registry.putVocabulary('\0', PLACES[0]!)).rejects.toMatchObject({
    code: 'BAD_USER_INPUT',
  });
  expect(await registry.deleteVocabulary('\0')).toBe(false);
  expect(await registry.listVocabularies()).toEqual(before);
});

test('a write that a switch falls into is read again under the new vocabularies', async () => {
  const { registry, database } = context;
  let hasSwitched = false;
  const run: RunJob = async (name, input) => {
    const answer = await runJob(name, input, allowanceOf({ limits: DEFAULT_LIMITS }));
    if (!hasSwitched) {
      hasSwitched = true;
      await registry.putVocabulary('places', PLACES[0]!);
    }
    return answer;
  };
  const { policy, created } = await createRegistry(database, { run }).register(
    place('isPartOf', 'EU'),
  );
  expect(created).toBe(true);
  expect(await idsFound(registry, 'containing', place('eq', 'DE'))).toEqual([policy.id]);
});

test('imported offers follow, with their groups and warnings', async () => {
  const { registry } = context;
  const offer = (id: string, ...constraint: object[]) => ({
    '@id': `urn:offer:${id}`,
    '@type': 'Offer',
    ...permits(...constraint),
  });
  const document = catalogue({
    a: [
      offer('1', where('eq', 'DE')),
      offer('2', where('eq', 'DEU')),
      offer('3', where('eq', 'DE'), where('eq', 'DEU')),
    ],
  });
  await registry.importCatalogue('acme', { document });
  await registry.putVocabulary('places', PLACES[0]!);
  const steps = registry.applyChange()[Symbol.asyncIterator]();
  expect((await steps.next()).value).toEqual({ read: 3 });
  // An offer under a new id keeps its place, which has been passed, and so is read with the switch.
  const renamed = JSON.stringify(document).replace('urn:offer:2', 'urn:offer:4');
  await registry.importCatalogue('acme', { document: renamed });
  expect((await steps.next()).value).toEqual({ read: 0, refused: [] });
  const { nodes } = await registry.duplicateGroups({ by: 'MEANING', first: 10 });
  expect(nodes).toMatchObject([{ count: 3 }]);
  expect(await registry.describeGroups(nodes)).toEqual(['Permits: read · spatial is DE.']);
  const offers = (await registry.listPolicies({ first: 10 })).nodes;
  expect(offers.flatMap(({ warnings }) => warnings)).toEqual([]);
  expect(await registry.importCatalogue('acme', { document })).toMatchObject({ unchanged: 3 });
});

test('a policy that cannot be read under a change stays, says so, and holds up no other', async () => {
  const { registry, database } = context;
  await registry.putVocabulary('own', { document: 'name,broader\nDE,EU' });
  const many = Array.from({ length: 30 }, (_, at) =>
    reading(where('isPartOf', 'EU'), where('eq', at, 'count')),
  );
  const { registered } = await registry.registerAll([
    { document: set({ permission: many }) },
    place('isPartOf', 'EU'),
  ]);
  const [large, small] = registered.map(({ policy }) => policy.id);
  await registry.putVocabulary('own', { document: 'name,broader\nEU,World' });
  const strict = createRegistry(database, { limits: { engineWork: 60 } });
  expect(await settle(strict)).toEqual([large]);
  expect(await idsFound(registry, 'containing', place('eq', 'EU'))).toEqual([small]);
  const [stored] = await registry.getPolicies([large!]);
  expect(stored!.warnings).toMatchObject([{ code: 'VOCABULARY_NOT_APPLIED' }]);
  expect(await registry.describeGroups([{ count: 1, fingerprint: stored!.fingerprint }])).toEqual([
    expect.stringContaining('within EU'),
  ]);

  expect(await differences(registry.reindex())).toMatchObject([{ policyId: large, mended: true }]);
  expect(await registry.getPolicies([large!])).toMatchObject([{ warnings: [] }]);
});

test('a backup holds the vocabularies, and restores them first', async () => {
  const { registry } = context;
  await registry.putVocabulary('places', { builtIn: 'PLACES', inclusive: true });
  await registry.putVocabulary('states', {
    document: 'name,broader\nDE-BY,DE',
    operands: ['spatial'],
  });
  const { policy } = await registry.register(place('eq', 'EU'));
  const lines = await allPages((after) => registry.exportRecords({ first: 1, after }));

  const other = await createTestDatabase();
  onTestFinished(() => other.close());
  const copy = createRegistry(other);
  expect(await copy.restoreRecords(lines)).toEqual({ restored: 3, unchanged: 0, failed: [] });
  expect(await copy.restoreRecords(lines)).toEqual({ restored: 0, unchanged: 3, failed: [] });
  expect(await copy.listVocabularies()).toEqual(await registry.listVocabularies());
  expect(await pending(copy)).toBe(0);
  expect(await idsFound(copy, 'containing', place('eq', 'DE-BY'))).toEqual([policy.id]);
  const broken = JSON.stringify({
    ...JSON.parse(lines[1]!),
    name: 'loop',
    document: 'name,broader\nEU,DE',
  });
  expect((await copy.restoreRecords([broken])).failed).toMatchObject([
    { problem: { code: 'INVALID_VOCABULARY' } },
  ]);
});

test('verify finds a vocabulary, or a list of the names in a policy, that is not as its source says', async () => {
  const { registry, database } = context;
  await registry.putVocabulary('own', { document: 'name,broader\nDE,EU' });
  const { policy } = await registry.register(place('eq', 'FR'));
  await database.primary.pool.query(
    `UPDATE vocabulary SET document = replace(document, 'DE', 'AT'); UPDATE policy SET reliance = ''`,
  );
  expect(await differences(registry.verify())).toMatchObject([
    { message: 'The vocabulary "own" differs from its source.' },
    { policyId: policy.id, message: expect.stringContaining('the names that it uses') },
  ]);
  expect(await differences(registry.reindex())).toMatchObject([{ mended: true }, { mended: true }]);
  expect(await differences(registry.verify())).toEqual([]);
});
