// npm run bench -- [part] [arguments]. docs/performance.md explains the figures.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const PARTS: Record<string, string> = {
  registry: 'registry/main.ts',
  engine: 'engine.ts',
  reading: 'reading.ts',
  dedupe: 'dedupe.ts',
  load: 'load.ts',
};

const given = process.argv.slice(2);
const [part = '', ...rest] = !given[0] || given[0].startsWith('-') ? ['registry', ...given] : given;
if (!Object.hasOwn(PARTS, part)) {
  console.error(`There is no part "${part}". The parts are: ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}
const file = fileURLToPath(new URL(PARTS[part]!, import.meta.url));
const { status } = spawnSync(process.execPath, [...process.execArgv, file, ...rest], {
  stdio: 'inherit',
});
process.exit(status ?? 1);
