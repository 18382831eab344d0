import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import * as source from '../../src/index.js';
import { answer } from './support/core-answer.mjs';
import { launchChromium } from './support/site.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const user = fs.mkdtempSync(join(tmpdir(), 'odrl-core-user-'));
const installed = join(user, 'node_modules/odrl-registry-core');
const run = (command: string, args: string[], cwd = user) =>
  execFileSync(command, args, { cwd, encoding: 'utf8' }).trim();
const node = (...args: string[]) => run(process.execPath, args);

const FILES = {
  'package.json': '{ "private": true }',
  'answer.mjs': fs.readFileSync(new URL('support/core-answer.mjs', import.meta.url)),
  'import.mjs': `import * as core from 'odrl-registry-core';
    import { answer } from './answer.mjs';
    answer(core).then(console.log);`,
  'require.cjs': `require('./answer.mjs').answer(require('odrl-registry-core')).then(console.log);`,
  'types.mts': `import { decompose, normalise, type Format, type Policy } from 'odrl-registry-core';
    declare const policy: Policy, any: Format, maybe: 'TURTLE' | undefined;
    type Same<A, B> = [A, B] extends [B, A] ? (0 extends 1 & A ? false : true) : false;
    declare const is: <Wanted>() => <Found>(result: { document: Found }) => Same<Found, Wanted>;
    ${['normalise', 'decompose']
      .map(
        (form) => `
      is<object>()(${form}(policy).export()) satisfies true;
      is<object>()(${form}(policy).export({ format: 'JSON_LD' })) satisfies true;
      is<string>()(${form}(policy).export({ format: 'TURTLE' })) satisfies true;
      is<object | string>()(${form}(policy).export({ format: any })) satisfies true;
      is<object | string>()(${form}(policy).export({ format: maybe })) satisfies true;
      // @ts-expect-error
      ${form}(policy).export({ format: 'PDF' });
      // @ts-expect-error
      ${form}(policy, { reading: {} });
      [policy].map(${form});`,
      )
      .join('')}
    is<object>()(normalise(policy).export({ keep: 'PROHIBITIONS' })) satisfies true;
    is<string>()(normalise(policy).export({ format: 'TRIG', keep: 'PROHIBITIONS' })) satisfies true;`,
  'types.cts': `import core = require('odrl-registry-core');
    core.readPolicy('').then((policy) => core.normalise(policy).fingerprint satisfies string);
    // @ts-expect-error
    core.readPolicy('', { defaultEffect: 'PERMIT' });`,
};

let expected: string;
beforeAll(async () => {
  for (const [name, text] of Object.entries(FILES)) fs.writeFileSync(join(user, name), text);
  const packed = run('npm', ['run', 'pack:core', '--', '--pack-destination', user], root);
  run('npm', ['install', '--offline', '--engine-strict', `./${packed.split('\n').at(-1)}`]);
  expected = await answer(source);
});
afterAll(() => fs.rmSync(user, { recursive: true, force: true }));

const bundle = (entry: string, options: object) =>
  build({ absWorkingDir: user, entryPoints: [entry], bundle: true, ...options });

it('is asked about one policy in five documents', () => {
  const answers = JSON.parse(expected);
  expect(answers[0]).toMatchObject({
    fingerprint: expect.stringMatching(/^v1:/),
    relation: 'CONTAINS',
  });
  expect(answers).toEqual(Array(5).fill(answers[0]));
});

it('installs in at most 15 MB, with its licences', () => {
  const modules = join(user, 'node_modules');
  const sizes = fs
    .readdirSync(modules, { recursive: true })
    .map((path) => fs.statSync(join(modules, path)).size);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(15e6);
  expect(fs.readdirSync(installed)).toEqual(expect.arrayContaining(['LICENSE', 'README.md']));
  const notices = fs.readFileSync(join(installed, 'THIRD-PARTY-LICENCES.txt'), 'utf8');
  for (const name of ['jsonld', 'n3', '@noble/hashes']) expect(notices).toContain(`== ${name} `);
});

it.each(['import.mjs', 'require.cjs'])('answers through %s', (file) => {
  expect(node(file)).toBe(expected);
});

it.each([
  ['import.mjs', 'cjs', 'out/import.cjs'],
  ['import.mjs', 'esm', 'out/import.mjs'],
  ['require.cjs', 'cjs', 'out/require.cjs'],
])('answers when %s is bundled for Node as %s', async (entry, format, outfile) => {
  const { warnings } = await bundle(entry, { platform: 'node', format, outfile });
  expect(warnings).toEqual([]);
  expect(node(outfile)).toBe(expected);
});

it('answers as a bundle in Chromium', async () => {
  await bundle('import.mjs', { outfile: 'out/browser.js' });
  const server = createServer(({ url }, response) => {
    const isScript = url === '/browser.js';
    response.setHeader('content-type', `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`);
    response.setHeader('content-security-policy', "default-src 'none'; script-src 'self'");
    response.end(
      isScript ? fs.readFileSync(join(user, 'out', url)) : '<script src="browser.js"></script>',
    );
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const browser = await launchChromium();
  onTestFinished(async () => {
    await browser.close();
    server.close();
  });

  const page = await browser.newPage();
  const printed = new Promise((resolve) => {
    page.on('console', (message) => message.type() === 'log' && resolve(message.text()));
    page.on('pageerror', resolve);
  });
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  expect(await printed).toBe(expected);
});

it('loads the RDF parsers only on demand', async () => {
  const options = { format: 'esm', splitting: true, outdir: 'out/split', metafile: true };
  const { inputs } = (await bundle('import.mjs', options)).metafile;
  const eager = new Set(['import.mjs']);
  for (const file of eager) {
    for (const { path, kind } of inputs[file].imports) {
      if (kind === 'import-statement') eager.add(path);
    }
  }
  const textOf = (files) => files.map((file) => fs.readFileSync(join(user, file), 'utf8')).join('');
  const parsers = (files) => textOf(files).match(/node_modules\/(n3|rdfxml-streaming-parser)\//g);
  expect(new Set(parsers(Object.keys(inputs))).size).toBe(2);
  expect(parsers([...eager])).toBeNull();
});

it('has types that need no others, and that type an export by its format', () => {
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  const flags = '--strict --noEmit --module nodenext --lib es2022'.split(' ');
  expect(node(tsc, ...flags, 'types.mts', 'types.cts')).toBe('');
});

it('runs the example of its README', () => {
  const readme = fs.readFileSync(join(installed, 'README.md'), 'utf8');
  fs.writeFileSync(join(user, 'readme.mjs'), /```js\n(.*?)```/s.exec(readme)[1]);
  expect(node('readme.mjs')).toMatch(/^CONTAINS\nv1:\w+$/);
});
