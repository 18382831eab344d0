// Time and peak memory of `odrl-registry dedupe`, start-up and files included, on catalogues with a
// planted answer. Needs `npm run build` and no database. Arguments: numbers of datasets.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { plantedCatalogue } from '../test/support/catalogue.js';
import { COMMAND, usageIn } from './command.js';

const TERM_SETS = 100;
const RUNS = 3;

function run(input: string, output: string) {
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [...COMMAND, 'dedupe', input, '--out', output],
    { encoding: 'utf8', maxBuffer: 2 ** 30 },
  );
  const seconds = (performance.now() - started) / 1000;
  assert.equal(status, 0, stderr);
  assert.match(stdout, new RegExp(`\\b${TERM_SETS}\\b`));
  return { seconds, ...usageIn(stderr) };
}

/** Writes a catalogue, and gives the text that cleaning it must leave. */
function plant(datasets: number, file: string): string {
  const catalogue = plantedCatalogue(datasets, TERM_SETS);
  writeFileSync(file, JSON.stringify(catalogue));
  for (const dataset of catalogue.dataset) {
    dataset.hasPolicy = dataset.hasPolicy.filter((offer) => !offer['@id'].startsWith('duplicate'));
  }
  return JSON.stringify(catalogue);
}

const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [10_000, 100_000];
const directory = mkdtempSync(join(tmpdir(), 'dedupe-'));
const [input, output] = [join(directory, 'catalogue.json'), join(directory, 'cleaned.json')];
console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}, median of ${RUNS}\n`);
console.log(
  '| Datasets | Offers | File | Time | Processor time | Peak memory |\n|--:|--:|--:|--:|--:|--:|',
);
try {
  for (const datasets of sizes) {
    const expected = plant(datasets, input);
    const runs = Array.from({ length: RUNS }, () => run(input, output));
    assert.ok(readFileSync(output, 'utf8').trimEnd() === expected, 'The cleaned text is wrong.');
    const [seconds, processor] = (['seconds', 'processor'] as const).map((measure) =>
      runs
        .map((each) => each[measure])
        .sort((a, b) => a - b)
        .at(RUNS >> 1)
        ?.toFixed(1),
    );
    const memory = Math.max(...runs.map((each) => each.megabytes)).toFixed(0);
    const file = (statSync(input).size / 2 ** 20).toFixed(0);
    console.log(
      `| ${datasets} | ${datasets * 3} | ${file} MB | ${seconds} s | ${processor} s | ${memory} MB |`,
    );
  }
} finally {
  rmSync(directory, { recursive: true });
}
