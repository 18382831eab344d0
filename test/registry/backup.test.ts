import { expect, onTestFinished, test } from 'vitest';
import { createRegistry } from '../../src/registry/create-registry.js';
import { createTestDatabase } from '../support/database.js';
import {
  allPages,
  catalogue,
  differences,
  offer,
  permit,
  upTo,
  useRegistry,
} from '../support/registry.js';

const context = useRegistry();
const exported = (registry, first) =>
  allPages<string>((after) => registry.exportRecords({ first, after }));
const policies = (registry) => allPages((after) => registry.listPolicies({ first: 50, after }));

test('a restored registry is the one that was exported', async () => {
  const { registry } = context;
  const parent = await registry.register({ document: permit('parent', upTo(3)) });
  await registry.register({
    document: permit('child', { action: 'sell' }, { inheritFrom: 'urn:policy:parent' }),
  });
  await registry.deletePolicy(parent.policy.id);
  await registry.importCatalogue('north', {
    document: catalogue({ d: [offer('a', 1), offer('a', 1)] }),
  });
  await registry.importCatalogue('empty', { document: catalogue({}) });
  const several = {
    document: [permit('a'), permit('a'), permit('b')],
    labels: ['x'],
    reading: { actions: 'LITERAL' },
  };
  await registry.registerAll([
    several,
    { document: JSON.stringify(permit('text')), format: 'JSON_LD' },
  ]);

  const lines = await exported(registry, 50);
  expect(lines).toHaveLength(7);
  expect(await exported(registry, 1)).toEqual(lines);

  const database = await createTestDatabase();
  onTestFinished(() => database.close());
  const copy = createRegistry(database);
  expect(await copy.restoreRecords(lines.slice(0, 4))).toEqual({
    restored: 4,
    unchanged: 0,
    failed: [],
  });
  expect(await copy.restoreRecords(lines)).toEqual({ restored: 5, unchanged: 4, failed: [] });

  expect(await exported(copy, 3)).toEqual(lines);
  expect(await policies(copy)).toEqual(await policies(registry));
  expect(await copy.getCatalogue('north')).toEqual(await registry.getCatalogue('north'));
  expect(await differences(copy.verify())).toEqual([]);
  expect((await copy.registerAll([several])).registered.some(({ created }) => created)).toBe(false);
  expect(
    await copy.importCatalogue('north', { document: catalogue({ d: [offer('b', 1)] }) }),
  ).toMatchObject({
    added: 0,
    unchanged: 1,
  });
});

test('a bad line is reported, and an id that was once given is not given again', async () => {
  const { registry } = context;
  const { policy } = await registry.register({ document: permit('a') });
  const [line] = await exported(registry, 1);
  await registry.deletePolicy(policy.id);
  const changed = (change) => JSON.stringify({ ...JSON.parse(line), ...change });

  const result = await registry.restoreRecords([
    'nonsense',
    changed({ version: 2 }),
    changed({ document: '{' }),
    changed({ document: 'deep' }).replace('"deep"', '['.repeat(50_000) + ']'.repeat(50_000)),
    line,
  ]);
  expect(result).toMatchObject({
    restored: 1,
    failed: [
      { index: 0, problem: { code: 'BAD_USER_INPUT' } },
      { index: 1, problem: { code: 'BAD_USER_INPUT', path: 'version' } },
      { index: 2, problem: { code: 'SYNTAX_ERROR' } },
      { index: 3, problem: { code: 'LIMIT_EXCEEDED' } },
    ],
  });
  expect(await policies(registry)).toEqual([{ ...policy, id: String(Number(policy.id) + 1) }]);
});

test('a page ends early when its policies keep large parents', async () => {
  const { registry } = context;
  const description = { 'http://purl.org/dc/terms/description': 'x'.repeat(3_000_000) };
  await registry.register({ document: permit('parent', upTo(3), description) });
  const children = [1, 2, 3, 4, 5].map((n) =>
    permit(`child${n}`, { action: 'sell' }, { inheritFrom: 'urn:policy:parent' }),
  );
  await registry.registerAll([{ document: children }]);
  const countsIn = (lines) => lines.map((line) => JSON.parse(line).policies.length);
  const lines = await exported(registry, 50);
  expect(countsIn(lines)).toEqual([1, 3, 2]);

  const database = await createTestDatabase();
  onTestFinished(() => database.close());
  const copy = createRegistry(database);
  for (const line of lines) await copy.restoreRecords([line]);
  expect(await policies(copy)).toEqual(await policies(registry));
});

test('documents in XML, YAML, Markdown and strings are stored, verified and restored', async () => {
  const { registry } = context;
  const xml = `<Policy xmlns="http://www.w3.org/ns/odrl/2/" uid="urn:xml"><permission><action name="print"/></permission></Policy>`;
  const yaml = (uid: string) => `{ uid: ${uid}, permission: { action: print } }`;
  const blocks = ['{"permission": [}', `uid: urn:heir\ninheritFrom: urn:xml`, xml];
  const { registered, failed } = await registry.registerAll([
    { document: xml, format: 'RDF_XML' },
    { document: `--- ${yaml('urn:yaml')}` },
    { document: blocks.map((block) => `~~~\n${block}\n~~~\n`).join('') },
    { document: { raw: JSON.stringify(permit('string', { action: 'print' })) } },
  ]);
  expect(registered).toHaveLength(5);
  expect(new Set(registered.map(({ policy }) => policy.fingerprint)).size).toBe(1);
  expect(failed).toMatchObject([{ index: 2, problem: { code: 'SYNTAX_ERROR', path: 'line 2' } }]);
  const listing = `uid: urn:data\nhasPolicy:\n- ${yaml('urn:offer')}`;
  expect(await registry.importCatalogue('yaml', { document: listing })).toMatchObject({ added: 1 });

  const database = await createTestDatabase();
  onTestFinished(() => database.close());
  const copy = createRegistry(database);
  expect((await copy.restoreRecords(await exported(registry, 50))).failed).toEqual([]);
  expect(await policies(copy)).toEqual(await policies(registry));
  expect(await differences(copy.verify())).toEqual([]);
});
