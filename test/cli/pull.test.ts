import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { workspace } from '../support/command.js';
import {
  catalogError,
  datasets,
  limitedTo,
  linkedCatalogue,
  startConnector,
} from '../support/connector.js';
import { startProcess } from '../support/process.js';
import { idsIn } from './edc/stand-in.js';

const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const example = JSON.parse(read('examples/catena-x.json'));
const KEY = 'the-key-of-the-connector';
const ESCAPE = '\x1b]0;owned\x07';

const providers = {
  'did:web:acme.example': {
    entries: example.dataset,
    keepsOfferIds: true,
    frame: () => ({ '@context': example['@context'] }),
  },
  large: { entries: [...datasets(5), linkedCatalogue(`plant${ESCAPE}`, 'https://plant.example')] },
  closed: { entries: [], refusal: catalogError('401', `Go away${ESCAPE}\nerror: forged`) },
  bare: { entries: [] },
  halting: { entries: datasets(5) },
};
const definitions = [10, 5, 10].map((count, i) => ({ id: `rule-${i}`, policy: limitedTo(count) }));

let connector, registry;
beforeAll(async () => {
  const intercept = (response, { request }) =>
    request.counterPartyId === 'halting' &&
    request.querySpec.offset > 0 &&
    response.writeHead(400).end(`No more for ${KEY}`);
  [connector, registry] = await Promise.all([
    startConnector({ key: KEY, providers, definitions, intercept }),
    startProcess(),
  ]);
});
afterAll(() => Promise.all([connector?.stop(), registry?.stop()]));

function session(files = {}) {
  const { run, path } = workspace(files);
  const env = {
    EDC_MANAGEMENT_URL: connector.url,
    EDC_API_KEY: KEY,
    ODRL_REGISTRY_URL: registry.url,
  };
  return {
    run: (line: string, more = {}) => run(line, { env: { ...env, ...more } }),
    text: (name: string) => readFileSync(path(name), 'utf8'),
    files: (folder = '.') => readdirSync(path(folder)),
  };
}
const from = (id: string) =>
  `pull --provider https://${id}.example --provider-id ${id} --page-size 2`;
const offersOf = async (name: string) =>
  (
    await registry.request('query ($name: String!) { catalogue(name: $name) { offerCount } }', {
      name,
    })
  ).data.catalogue?.offerCount;

it('prints only the catalogue on standard output', async () => {
  const { stdout, stderr, code } = await session().run(from('large'));
  expect([idsIn(stdout).length, code]).toEqual([5, 0]);
  expect(stderr).toBe(
    'Pulled 5 datasets.\nLinked catalogues (not fetched)\n  plant\\u001b]0;owned\\u0007 at https://plant.example\n',
  );
});

it('writes and imports, and finds the offers unchanged under their new ids', async () => {
  const { run, text } = session();
  await run(`${from('large')} --import large`);
  const { stdout } = await run(`${from('large')} --import large --out large.json --json`);
  expect(JSON.parse(stdout)).toMatchObject({
    datasetCount: 5,
    imported: { added: 0, unchanged: 5 },
  });
  expect(idsIn(text('large.json'))).toHaveLength(5);
});

describe('after a failure', () => {
  it('of a later page, nothing is written or imported, and the key is not shown', async () => {
    const { run, text, files } = session({ 'old.json': 'old' });
    const { stderr, code } = await run(`${from('halting')} --out old.json --import halting`, {
      ODRL_REGISTRY_DEBUG: '1',
    });
    expect([code, text('old.json'), files(), await offersOf('halting')]).toEqual([
      5,
      'old',
      ['old.json'],
      undefined,
    ]);
    expect(stderr).toContain('No more for <EDC_API_KEY>');
    expect(stderr).not.toContain(KEY);
  });

  it('to import, nothing is written', async () => {
    const { run, files } = session();
    const { code } = await run(`${from('large')} --out new.json --import ${'x'.repeat(201)}`);
    expect([code, files()]).toEqual([3, []]);
  });

  it('to write, nothing is imported', async () => {
    const { code } = await session().run(
      `${from('large')} --out absent/new.json --import unwritten`,
    );
    expect([code, await offersOf('unwritten')]).toEqual([3, undefined]);
  });
});

it('pulls each of a list into its own catalogue, whichever fail', async () => {
  const list = ['closed', 'large', 'halting'].map((id) => `https://${id}.example ${id}`).join('\n');
  const { run, files } = session({ 'providers.txt': list });
  const { stdout, stderr, code } = await run(
    'pull --providers providers.txt --out pulled --import eu-',
  );
  expect([code, files('pulled'), await offersOf('eu-large')]).toEqual([4, ['large.json'], 5]);
  expect(stdout).toContain('1 provider pulled, 2 failed.');
  expect(stderr.trim().split('\n')).toEqual([
    'error: closed: The provider refused: code 401, Go away\\u001b]0;owned\\u0007 error: forged. [PROVIDER_REFUSED]',
    expect.stringMatching(/^error: halting: The connector refused/),
  ]);

  const refused = await run('pull --providers providers.txt --import --json', {
    EDC_API_KEY: 'wrong',
  });
  expect([refused.code, JSON.parse(refused.stdout).failed.length]).toEqual([5, 3]);
});

it("gives the connector's own definitions in a form that register takes", async () => {
  const { run } = session({ 'ten.json': limitedTo(10) });
  expect((await run('pull --own --out own.json')).stdout).toBe(
    'Pulled 3 policy definitions into own.json.\n',
  );
  expect((await run('register own.json --label own')).stdout).toContain('3 new policies');
  expect((await run('find equivalent ten.json --label own')).stdout).toMatch(
    /rule-0\n.*rule-2\n2 matches/,
  );
});

it.each([
  ['pull --provider https://acme.example', '--provider-id'],
  ['pull --provider https://u:hunter2@acme.example --provider-id acme', 'without a password'],
  ['pull --own --import', 'needs a name'],
  ['pull --own --json', '--json needs'],
  ['pull --own --actions literal', 'only with --import'],
  ['pull --providers list.txt', '--out FOLDER or --import'],
])('refuses %s before it asks', async (line, reason) => {
  const asked = connector.exchanges.length;
  const { stderr, code } = await session().run(line);
  expect([code, stderr, connector.exchanges.length]).toEqual([
    2,
    expect.stringContaining(reason),
    asked,
  ]);
  expect(stderr).not.toContain('hunter2');
});

it('imports as EDC reads, and other commands follow --dialect or DEFAULT_DIALECT', async () => {
  const { run } = session({
    'empty.json': { '@type': 'Offer' },
    'use.json': { permission: 'use' },
  });
  const dialectOf = async (name, flags = '') => {
    await run(`${from('large')} --import ${name} ${flags}`);
    const { data } = await registry.request(
      `{ policies(first: 1, filter: { catalogues: ["${name}"] }) { nodes { reading { dialect } } } }`,
    );
    return data.policies.nodes[0].reading.dialect;
  };
  expect([await dialectOf('a'), await dialectOf('b', '--dialect odrl')]).toEqual(['EDC', 'ODRL']);

  const same = async (flags, env = {}) =>
    (await run(`compare empty.json use.json --expect equivalent ${flags}`, env)).code;
  const edc = { DEFAULT_DIALECT: 'EDC' };
  const asked = [same(''), same('--dialect edc'), same('', edc), same('--dialect odrl', edc)];
  expect(await Promise.all(asked)).toEqual([1, 0, 0, 1]);
  expect(await same('', { DEFAULT_DIALECT: 'ECD' })).toBe(2);
});

it('does what docs/catalogues.md shows, from the connector to a search', async () => {
  const wanted = 'examples/catena-x-wanted.json';
  const { run, text } = session({ [wanted]: read(wanted) });
  const [, walk] = /## From an EDC connector to the result(.*?)\n##/s.exec(
    read('docs/catalogues.md'),
  );
  const steps = [...walk.replace(/\\\n/g, '').matchAll(/^\$ odrl-registry (.*)\n([^$`]*)/gm)];
  expect(steps).toHaveLength(4);
  // The ids of stored policies depend on what else the registry holds.
  const plain = (output: string) => output.replace(/^\d+ {2}/gm, '').trim();
  for (const [, line, shown] of steps) {
    const { stdout, stderr } = await run(line);
    expect(plain(stderr + stdout)).toBe(plain(shown));
  }
  expect(JSON.parse(text('cleaned.json')).dataset[0].hasPolicy).toEqual([
    example.dataset[0].hasPolicy[0],
  ]);
});

it('does not empty a catalogue unless allowed to, while import does and warns', async () => {
  const { run } = session({ 'full.json': example, 'empty.json': { ...example, dataset: [] } });
  await run('import fragile full.json');
  for (const line of [
    `${from('bare')} --import fragile`,
    'import fragile empty.json --no-allow-empty',
  ]) {
    expect(await run(line)).toMatchObject({
      code: 3,
      stderr: expect.stringMatching(/IMPORT_WOULD_EMPTY.*--allow-empty/),
    });
  }
  expect((await run(`${from('bare')} --import fragile --allow-empty`)).stdout).toContain(
    '5 removed',
  );
  await run('import fragile full.json');

  const dataset = [{ ...example.dataset[0], hasPolicy: [{ permission: 5 }] }];
  const input = JSON.stringify({ ...example, dataset });
  const { stderr } = await workspace().run(`import fragile - --url ${registry.url}`, { input });
  expect(stderr).toMatch(/warning: fragile: 2 earlier offers kept/);
  expect(await run('import fragile empty.json')).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/^warning: fragile: .*empty/),
  });
});
