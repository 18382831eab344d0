import type { Meaning } from '../../src/engine/index.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import { createRegistry } from '../../src/registry/create-registry.js';
import { MATCHES } from '../../src/registry/decide.js';
import {
  containedProbes,
  containingProbes,
  outlinesOver,
  overlappingProbes,
  START,
  type Search,
} from '../../src/store/index.js';
import type { Database } from './database.js';
import { randomFor } from './random.js';
import type { ClassFigures, ReadFigures, SearchFigures } from './report.js';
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

/** The figures of the read side for a registry that has been filled. */
export async function measure({
  server,
  database,
  workload,
  seed,
  size,
}: Setting): Promise<ReadFigures> {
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
  async function time(queries: readonly Query[]): Promise<number[]> {
    const times = [];
    for (const each of queries) {
      floors.push(await milliseconds(readById));
      times.push(await milliseconds(() => findIds(server, each)));
    }
    return times;
  }
  const equivalent = median(await time(Array.from({ length: 300 }, stored)));

  const searches: SearchFigures[] = [];
  for (const kind of KINDS) {
    const all: number[] = [];
    const classes: ClassFigures[] = [];
    for (const type of CLASSES) {
      const queries = Array.from({ length: QUERIES_PER_CLASS }, (_, turn) =>
        query(kind, type, turn),
      );
      const times = await time(queries);
      all.push(...times);
      const work = await workOf(database, queries);
      classes.push({ type, p50: median(times), p95: percentile(times, 0.95), ...work });
    }
    const deepPage = await deepPageRatio(server, query(kind, 'many', 0));
    searches.push({ kind, p95: percentile(all, 0.95), deepPage, classes });
  }

  const sample = [
    ...KINDS.flatMap((kind) => CLASSES.map((type) => query(kind, type, 0))),
    stored(),
  ];
  const typical = async (text: string) => median(await repeat(20, () => server.ask(`{ ${text} }`)));
  return {
    floor: median(floors),
    equivalent,
    searches,
    groups: await typical('duplicateGroups { nodes { count text } }'),
    statistics: await typical('statistics { policies distinctMeanings distinctTerms }'),
    scan: await checkAgainstScan(server, database, sample),
    answersChecked: sample.length,
  };
}

function searchFor(kind: Query['kind'], query: Meaning): Search {
  const [probesOf, matches] =
    kind === 'Containing'
      ? [containingProbes, MATCHES.containing]
      : kind === 'Contained'
        ? [containedProbes, MATCHES.contained]
        : [overlappingProbes, MATCHES.overlapping];
  return {
    probes: (shapes) => probesOf(query, shapes, false),
    near: () => outlinesOver(query),
    matches: (stored, budget) => matches(stored, query, budget),
    matchesAside: () => Promise.reject(new Error('No policy of a workload needs a worker.')),
  };
}

/** What the first page of a search reads and decides, which the API does not tell. */
async function workOf(database: Database, queries: readonly Query[]) {
  const allowance = {
    indexRows: Infinity,
    candidates: Infinity,
    engineWork: DEFAULT_LIMITS.engineWork * 100,
  };
  const means = { indexRows: 0, candidates: 0, results: 0 };
  for (const { kind, document, filter } of queries) {
    const { meaning } = await createRegistry(database).normalForm({ document });
    const page = { filter, first: PAGE, after: START, allowance };
    const { found, spent } = await database.search(searchFor(kind, meaning), page);
    means.indexRows += spent.indexRows / queries.length;
    means.candidates += spent.candidates / queries.length;
    means.results += found.length / queries.length;
  }
  return means;
}
