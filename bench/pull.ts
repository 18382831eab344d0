// Time and peak memory of `odrl-registry pull --out`, start-up included, against the tests' stand-in
// for a connector. Needs `npm run build` and no database. Arguments: numbers of datasets.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { datasets, startConnector } from '../test/support/connector.js';
import { COMMAND, usageIn } from './command.js';

/** How much longer a dataset may take in the largest catalogue than in the smallest. */
const SLACK = 1.5;

async function measure(size: number, out: string) {
  const entries = datasets(size);
  const connector = await startConnector({ providers: { acme: { entries } } });
  const flags = `--connector ${connector.url} --provider https://acme.example/dsp --provider-id acme`;
  const started = performance.now();
  const { stderr } = await promisify(execFile)(process.execPath, [
    ...COMMAND,
    'pull',
    ...flags.split(' '),
    '--out',
    out,
  ]).finally(connector.stop);
  const seconds = (performance.now() - started) / 1000;
  const ids = (list: { '@id': string }[]) => list.map((dataset) => dataset['@id']).join();
  assert.ok(
    ids(JSON.parse(readFileSync(out, 'utf8')).dataset) === ids(entries),
    'The catalogue is wrong.',
  );
  return { size, seconds, file: statSync(out).size / 2 ** 20, ...usageIn(stderr) };
}

const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [10_000, 100_000];
const folder = mkdtempSync(join(tmpdir(), 'pull-'));
const costs: number[] = [];
console.log('| Datasets | File | Elapsed | Processor | Peak memory |\n|--:|--:|--:|--:|--:|');
try {
  for (const size of sizes) {
    const { file, seconds, processor, megabytes } = await measure(
      size,
      join(folder, 'pulled.json'),
    );
    console.log(
      `| ${size} | ${file.toFixed(0)} MB | ${seconds.toFixed(1)} s | ${processor.toFixed(1)} s | ${megabytes.toFixed(0)} MB |`,
    );
    costs.push(processor / size);
  }
} finally {
  rmSync(folder, { recursive: true });
}
const growth = costs.at(-1)! / costs[0]!;
console.log(
  `\nProcessor time for each dataset, last over first: ${growth.toFixed(2)}× (target ≤ ${SLACK}×)`,
);
if (growth > SLACK) process.exitCode = 1;
