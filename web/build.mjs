// Bundles the pages into dist/web, or into the directory given as the argument.
import { cp, readFile, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { licencesOf } from '../scripts/licences.mjs';

const source = fileURLToPath(new URL('.', import.meta.url));
const target = resolve(process.argv[2] ?? join(source, '../dist/web'));
const assets = join(target, 'assets');
const reloads = Boolean(process.env.RELOAD_PAGES);

/** GraphiQL's embedded fonts are most of its style sheet; the system's do as well. */
const withoutFonts = {
  name: 'without-fonts',
  setup({ onLoad }) {
    onLoad({ filter: /node_modules.*\.css$/ }, async ({ path }) => ({
      contents: (await readFile(path, 'utf8')).replace(/@font-face\s*{[^}]*}/g, ''),
      loader: 'css',
    }));
  },
};

await rm(assets, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: source,
  entryPoints: [
    { in: 'main.ts', out: 'page' },
    { in: 'styles/page.css', out: 'page' },
    { in: 'graphiql/main.ts', out: 'graphiql' },
    { in: 'styles/graphiql.css', out: 'graphiql' },
    { in: 'icon.svg', out: 'icon' },
  ],
  loader: { '.svg': 'copy' },
  inject: reloads ? ['./reload.ts'] : [],
  outdir: assets,
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  plugins: [withoutFonts],
  metafile: true,
  logLevel: 'warning',
});
for (const page of ['index.html', 'graphiql.html']) {
  await cp(join(source, page), join(target, page));
}
await writeFile(join(target, 'licences.txt'), licencesOf(metafile, source));
if (reloads) await writeFile(join(assets, 'built.txt'), new Date().toISOString());
