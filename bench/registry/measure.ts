import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import { createRegistry } from '../../src/registry/create-registry.js';
import { contained, containing, overlapping } from '../../src/registry/find.js';
import type { Database } from '../../src/store/database/index.js';
import { search, START } from '../../src/store/search/search.js';
import { storeOf } from '../../src/store/store.js';
import { tagFilter } from '../../src/store/tags.js';
import { randomFor } from './random.js';
import { checkAgainstScan } from './scan.js';
import { CLASSES, deepPageRatio, findIds, KINDS, PAGE, queryFor, type Query } from './searches.js';
import type { Server } from './server.js';
import { median, milliseconds, percentile, repeat } from './timing.js';
import type { Workload } from './workloads.js';

export interface Setting {
  readonly server: Server;
  readonly database: Database;
  readonly workload: Workload;
  readonly seed: number;
  readonly size: number;
}

const QUERIES_PER_CLASS = 50;
const WARM_UP = 1500;

/** Prints the figures of the read side for a registry that has been filled. */
export async function measure({ server, database, workload, seed, size }: Setting): Promise<void> {
  const { below } = randomFor(seed, -2);
  const query = (
    kind: Parameters<typeof queryFor>[1],
    type: (typeof CLASSES)[number],
    turn: number,
  ) => queryFor(workload, kind, type, { seed, size, turn });
  const stored = (): Query => ({ kind: 'Equivalent', document: workload.policy(below(size)) });
  const readById = () =>
    server.ask('query ($id: ID!) { policy(id: $id) { id } }', { id: 1 + below(size) });

  // The warm-up asks other questions than those that are timed.
  await repeat(WARM_UP, async (turn) => {
    await readById();
    await findIds(
      server,
      turn % 4 ? stored() : query(KINDS[turn % 3]!, CLASSES[(turn >> 2) % 4]!, -turn - 1),
    );
  });

  // Reads by id alternate with the searches, so that both meet the same conditions.
  const floors: number[] = [];
  async function time(each: Query) {
    floors.push(await milliseconds(readById));
    let found = 0;
    const ms = await milliseconds(async () => (found = (await findIds(server, each)).ids.length));
    return { ms, found };
  }
  const equivalent = [];
  for (let turn = 0; turn < 300; turn++) equivalent.push((await time(stored())).ms);
  const rows = [];
  for (const kind of KINDS) {
    for (const type of CLASSES) {
      const runs = [];
      for (let turn = 0; turn < QUERIES_PER_CLASS; turn++)
        runs.push(await time(query(kind, type, turn)));
      const work = await workOf(
        database,
        [0, 1, 2, 3, 4].map((turn) => query(kind, type, turn)),
      );
      rows.push({
        kind,
        type,
        times: runs.map(({ ms }) => ms),
        found: median(runs.map(({ found }) => found)),
        work,
      });
    }
  }

  const floor = median(floors);
  const show = (ms: number) => `${ms.toFixed(1)} ms (${(ms / floor).toFixed(1)}× floor)`;
  const sample = KINDS.flatMap((kind) => CLASSES.map((type) => query(kind, type, 0)));
  const scan = await checkAgainstScan(server, database, [...sample, stored()]);
  console.log(`Floor, p50: ${floor.toFixed(2)} ms`);
  console.log(`Equivalent, p50: ${show(median(equivalent))}`);
  console.log(
    `Scan of every meaning: ${scan.toFixed(0)} ms; ${sample.length + 1} answers agree with it`,
  );
  for (const kind of KINDS) {
    const ofKind = rows.filter((row) => row.kind === kind);
    const p95 = percentile(
      ofKind.flatMap(({ times }) => times),
      0.95,
    );
    const deep = await deepPageRatio(server, query(kind, 'many', 0));
    console.log(
      `${kind}, p95: ${show(p95)}, ${(scan / p95).toFixed(0)}× faster than the scan; ` +
        (deep ? `page 100 takes ${deep.toFixed(2)}× page 1` : 'no page 100'),
    );
    for (const { type, times, found, work } of ofKind) {
      console.log(
        `  ${type.padEnd(8)} p50 ${median(times).toFixed(1)}, p95 ${percentile(times, 0.95).toFixed(1)} ms; median ${found} results; ` +
          `mean of 5: ${work.indexRows} index rows, ${work.candidates} candidates, ${work.results} results`,
      );
    }
  }
  for (const text of [
    'duplicateGroups { nodes { count text } }',
    'statistics { policies distinctMeanings distinctTerms }',
  ]) {
    const times = await repeat(20, () => server.ask(`{ ${text} }`));
    console.log(
      `${text.split(' ')[0]}, p50: ${show(median(times))}; first call ${times[0]!.toFixed(0)} ms`,
    );
  }
}

/** What the first page of a search reads and decides, which the API does not tell. */
async function workOf(database: Database, queries: readonly Query[]) {
  const allowance = {
    indexRows: Infinity,
    candidates: Infinity,
    engineWork: DEFAULT_LIMITS.engineWork * 100,
  };
  const totals = { indexRows: 0, candidates: 0, results: 0 };
  for (const { kind, document, filter } of queries) {
    const { meaning } = await createRegistry(database).normalForm({ document });
    const question =
      kind === 'Containing'
        ? containing(meaning)
        : kind === 'Contained'
          ? contained(meaning, false)
          : overlapping(meaning);
    const page = { first: PAGE, after: START, allowance };
    const { found, spent } = await search(
      storeOf(database),
      { ...question, filter: tagFilter(filter) },
      page,
    );
    totals.indexRows += spent.indexRows;
    totals.candidates += spent.candidates;
    totals.results += found.length;
  }
  return Object.fromEntries(
    Object.entries(totals).map(([what, sum]) => [what, Math.round(sum / queries.length)]),
  );
}
