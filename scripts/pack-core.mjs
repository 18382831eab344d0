// `npm run pack:core`: packs odrl-registry-core, the library alone. Arguments go to `npm pack`.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { licencesOf } from './licences.mjs';
import { buildFor, npm, root } from './steps.mjs';

buildFor('core');
// On a fresh clone, esbuild has only just been installed.
const { build } = await import('esbuild');

const folder = fs.mkdtempSync(join(tmpdir(), 'odrl-registry-core-'));
process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true }));

// One ES module serves `import` and `require`, so a program cannot hold two copies of the library.
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: ['dist/index.js'],
  outdir: join(folder, 'dist'),
  bundle: true,
  format: 'esm',
  // What the source loads on demand, such as the RDF parsers, stays in files of its own.
  splitting: true,
  // Dependencies' builds for web workers need neither Node's modules nor a DOM: they run anywhere.
  platform: 'browser',
  conditions: ['worker', 'module'],
  target: 'es2023',
  metafile: true,
  logLevel: 'warning',
});

const whole = JSON.parse(fs.readFileSync(join(root, 'package.json'), 'utf8'));
const manifest = {
  name: 'odrl-registry-core',
  version: whole.version,
  description: 'Reads, normalises, compares and evaluates ODRL policies, in Node and in browsers',
  license: whole.license,
  type: 'module',
  engines: whole.engines,
  types: './dist/index.d.ts',
  exports: {
    '.': { types: './dist/index.d.ts', default: './dist/index.js' },
    './package.json': './package.json',
  },
  keywords: whole.keywords.filter((word) => word !== 'graphql'),
};
fs.writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
fs.writeFileSync(join(folder, 'THIRD-PARTY-LICENCES.txt'), licencesOf(metafile, root));
fs.copyFileSync(join(root, 'dist/library.d.ts'), join(folder, 'dist/index.d.ts'));
fs.copyFileSync(join(root, 'scripts/core/README.md'), join(folder, 'README.md'));
fs.copyFileSync(join(root, 'LICENSE'), join(folder, 'LICENSE'));

// `npm run pack:core --pack-destination=DIR` arrives in the environment, which npm reads too.
process.stdout.write(npm(['pack', folder, ...process.argv.slice(2)]));
