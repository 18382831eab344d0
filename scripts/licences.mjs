import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

/**
 * The packages in a bundle are not beside their licences, so those go with it.
 * `metafile` is esbuild's, and its paths are relative to `base`.
 */
export function licencesOf(metafile, base) {
  const packages = Object.keys(metafile.inputs).flatMap(
    (path) => /^(?!\(disabled\)).*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  const notices = [...new Set(packages)].sort().map((path) => {
    const read = (file) => readFileSync(resolve(base, path, file), 'utf8');
    const { name, version, license } = JSON.parse(read('package.json'));
    const files = readdirSync(resolve(base, path)).filter((file) =>
      /^(licen[cs]e|notice|copying)/i.test(file),
    );
    return `== ${name} ${version} (${license})\n\n${files.map(read).join('\n')}`;
  });
  return notices.join('\n');
}
