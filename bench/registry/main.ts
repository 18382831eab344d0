// Searches and registration over HTTP, against the built server and its embedded PostgreSQL.
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, loadavg, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { openBeside, type Database } from './database.js';
import { bareExpansionRate, fill } from './fill.js';
import { measure } from './measure.js';
import { report, type Figures } from './report.js';
import { startServer, type Server } from './server.js';
import { besideShapes } from './shapes.js';
import { WORKLOADS, type Workload } from './workloads.js';

const { values: options } = parseArgs({
  options: {
    /** Ascending sizes. One registry grows through them. */
    size: { type: 'string', default: '10000,100000' },
    workload: { type: 'string', default: Object.keys(WORKLOADS).join() },
    seed: { type: 'string', default: '1' },
    /** How many policies with shapes of their own to add at the last size, for a while. */
    shapes: { type: 'string', default: '5000' },
    /** Keeps the registries in this folder, and goes on with those that are there. */
    keep: { type: 'string' },
    /** Another build of the command, to compare two versions. */
    command: { type: 'string' },
  },
});
const seed = Number(options.seed);
const sizes = options.size.split(',').map(Number);
const shapes = Number(options.shapes);
const names = options.workload.split(',');
if (
  ![seed, shapes, ...sizes].every(Number.isSafeInteger) ||
  !names.every((name) => Object.hasOwn(WORKLOADS, name))
) {
  console.error(
    `Sizes, shapes and the seed are whole numbers. The workloads are: ${Object.keys(WORKLOADS).join(', ')}.`,
  );
  process.exit(2);
}

/** The rate is that of the last policies before each size, once the server has read this many. */
const RATE_WINDOW = 20_000;

async function run(name: string, dataDir: string): Promise<void> {
  const workload = WORKLOADS[name]!(seed);
  const server = await startServer(dataDir, options.command);
  const database = await openBeside(dataDir);
  const figures: Figures[] = [];
  let beside = '';
  try {
    for (const size of sizes) {
      const { policies } = await server.ask<{ policies: number }>('{ statistics { policies } }');
      if (policies > size) continue;
      console.error(
        `Measuring ${name} at ${size} policies; load average ${loadavg()[0]!.toFixed(1)}`,
      );
      const rates = policies < size ? await grow(server, workload, policies, size) : undefined;
      // What autovacuum would do within minutes, and would otherwise do during the timings.
      await database.primary.pool.query('VACUUM ANALYZE');
      const storage = await storageOf(database);
      const reads = await measure({ server, database, workload, seed, size });
      figures.push({ size, rates, megabytes: server.peakMegabytes(), ...storage, ...reads });
      if (size === sizes.at(-1) && shapes > 0) {
        beside = await besideShapes({ server, database, workload, seed, size }, shapes);
      }
    }
  } finally {
    await database.close();
    await server.stop();
  }
  console.log(`\n${report(name, figures)}\n${beside}`);
}

async function grow(server: Server, workload: Workload, policies: number, size: number) {
  const timedFrom = Math.max(policies, size - RATE_WINDOW, Math.floor(size / 2));
  await fill(server, workload, policies, timedFrom);
  // Registering a document again stores nothing, but warms the same code.
  for (let read = timedFrom - policies; read < RATE_WINDOW && timedFrom > 0; read += timedFrom) {
    await fill(server, workload, 0, Math.min(timedFrom, RATE_WINDOW - read));
  }
  const registering = await fill(server, workload, timedFrom, size);
  return { registering, expanding: await bareExpansionRate(workload) };
}

async function storageOf({ primary }: Database) {
  const { rows } = await primary.pool.query<{ meanings: number; shapes: number; bytes: number }>(`
    SELECT distinct_meanings AS meanings, (SELECT count(*)::integer FROM shape) AS shapes,
      (SELECT sum(pg_total_relation_size(relid)) FROM pg_stat_user_tables
        WHERE relname <> 'document')::float / policies AS bytes
    FROM registry_state`);
  return rows[0]!;
}

const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
console.log(
  `${cpus().length} × ${cpus()[0]?.model}, ${memory}, Node ${process.version}, seed ${seed}`,
);
const folder = options.keep ?? mkdtempSync(join(tmpdir(), 'odrl-bench-'));
try {
  // Under root, PostgreSQL runs as another user, who has to reach its folder.
  if (!options.keep) chmodSync(folder, 0o711);
  for (const name of names) await run(name, join(folder, `${name}-${seed}`));
} finally {
  if (!options.keep) rmSync(folder, { recursive: true, force: true });
}
