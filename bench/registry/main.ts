// Searches and registration over HTTP, against the built server and its embedded PostgreSQL.
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, loadavg, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { DEFAULT_POOL, openDatabase, type Database } from '../../src/store/database/index.js';
import { bareExpansionRate, fill } from './fill.js';
import { measure } from './measure.js';
import { startServer } from './server.js';
import { WORKLOADS } from './workloads.js';

const { values: options } = parseArgs({
  options: {
    /** Ascending sizes. One registry grows through them. */
    size: { type: 'string', default: '10000,50000' },
    workload: { type: 'string', default: Object.keys(WORKLOADS).join() },
    seed: { type: 'string', default: '1' },
    /** Keeps the registries in this folder, and goes on with those that are there. */
    keep: { type: 'string' },
    /** Another build of the command, to compare two versions. */
    command: { type: 'string' },
  },
});
const seed = Number(options.seed);
const sizes = options.size.split(',').map(Number);
const names = options.workload.split(',');
if (
  ![seed, ...sizes].every(Number.isSafeInteger) ||
  !names.every((name) => Object.hasOwn(WORKLOADS, name))
) {
  console.error(
    `Sizes and the seed are whole numbers. The workloads are: ${Object.keys(WORKLOADS).join(', ')}.`,
  );
  process.exit(2);
}

/** The rate is that of the last policies before each size. */
const RATE_WINDOW = 20_000;

async function run(name: string, dataDir: string): Promise<void> {
  const workload = WORKLOADS[name]!(seed);
  const server = await startServer(dataDir, options.command);
  const database = await openDatabase({ ...DEFAULT_POOL, dataDir, statementMs: 600_000 });
  try {
    for (const size of sizes) {
      const { policies } = await server.ask<{ policies: number }>('{ statistics { policies } }');
      if (policies > size) continue;
      console.log(`\n## ${name}, ${size} policies`);
      if (policies < size) {
        const timedFrom = Math.max(policies, size - RATE_WINDOW, Math.floor(size / 2));
        await fill(server, workload, policies, timedFrom);
        const rate = await fill(server, workload, timedFrom, size);
        const bare = await bareExpansionRate(workload);
        const share = ((100 * rate) / bare).toFixed(0);
        console.log(
          `Registering: ${rate.toFixed(0)}/s, ${share}% of jsonld.expand (${bare.toFixed(0)}/s)`,
        );
        console.log(`Server memory after registering: ${server.megabytes().toFixed(0)} MB`);
      }
      // What autovacuum would do within minutes, and would otherwise do during the timings.
      await database.primary.pool.query('VACUUM ANALYZE');
      await describeStorage(database);
      await measure({ server, database, workload, seed, size });
      console.log(
        `Server memory: ${server.megabytes().toFixed(0)} MB; load average ${loadavg()[0]!.toFixed(1)}`,
      );
    }
  } finally {
    await database.close();
    await server.stop();
  }
}

async function describeStorage({ primary }: Database): Promise<void> {
  const { rows } = await primary.pool.query(`
    SELECT distinct_meanings AS meanings, (SELECT count(*) FROM shape) AS shapes,
      round((SELECT sum(pg_total_relation_size(relid)) FROM pg_stat_user_tables
        WHERE relname <> 'document') / policies) AS bytes
    FROM registry_state`);
  const { meanings, shapes, bytes } = rows[0];
  console.log(
    `Database: ${bytes} bytes a policy beside its document; ${meanings} meanings, ${shapes} shapes`,
  );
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
