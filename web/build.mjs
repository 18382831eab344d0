// Bundles the pages into dist/web, or into the directory given as the argument.
import { cp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const source = fileURLToPath(new URL('.', import.meta.url));
const target = resolve(process.argv[2] ?? join(source, '../dist/web'));
const assets = join(target, 'assets');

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

/** The packages in a bundle are no longer beside their licences, so those go with it. */
async function licencesOf(inputs) {
  const packages = inputs.flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  const notices = [...new Set(packages)].sort().map(async (path) => {
    const folder = join(source, path);
    const { name, license } = JSON.parse(await readFile(join(folder, 'package.json'), 'utf8'));
    const file = (await readdir(folder)).find((entry) => /^licen[cs]e/i.test(entry));
    return `== ${name} (${license})\n\n${file ? await readFile(join(folder, file), 'utf8') : ''}`;
  });
  return (await Promise.all(notices)).join('\n');
}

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
await writeFile(join(target, 'licences.txt'), await licencesOf(Object.keys(metafile.inputs)));
