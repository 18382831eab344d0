// npm run bench -- [part] [arguments]. docs/performance.md explains the figures.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build, type Plugin } from 'esbuild';

const PARTS: Record<string, string> = {
  registry: 'registry/main.ts',
  engine: 'engine.ts',
  reading: 'reading.ts',
  dedupe: 'dedupe.ts',
  questions: 'questions.ts',
  pull: 'pull.ts',
  vocabularies: 'vocabularies.ts',
  load: 'load.ts',
};

const given = process.argv.slice(2);
const [part = '', ...rest] = !given[0] || given[0].startsWith('-') ? ['registry', ...given] : given;
if (!Object.hasOwn(PARTS, part)) {
  console.error(`There is no part "${part}". The parts are: ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}

/** Lets bundled code find files from where its source is. */
const keepLocations: Plugin = {
  name: 'keep-locations',
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const location = JSON.stringify(pathToFileURL(path));
      const contents = readFileSync(path, 'utf8').replaceAll('import.meta.url', location);
      return { contents, loader: 'ts' };
    });
  },
};

// A part is bundled because tsx names every closure as it is made, which would be timed too.
const beside = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const outfile = beside(`../node_modules/.cache/bench/${part}.mjs`);
await build({
  entryPoints: [beside(PARTS[part]!)],
  outfile,
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  plugins: [keepLocations],
});
process.exit(spawnSync(process.execPath, [outfile, ...rest], { stdio: 'inherit' }).status ?? 1);
