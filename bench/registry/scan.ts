import { decodeMeaning } from '../../src/engine/diagram/codec.js';
import { contains, overlaps } from '../../src/engine/decide/compare.js';
import type { Meaning } from '../../src/engine/types.js';
import { createRegistry } from '../../src/registry/create-registry.js';
import type { Database } from './database.js';
import { findIds, PAGE, type Query } from './searches.js';
import type { Server } from './server.js';

const CHECKED = 3 * PAGE;
const ROWS = 5000;

const MATCHES: Record<Query['kind'], (stored: Meaning, query: Meaning) => boolean> = {
  Equivalent: (stored, query) => contains(stored, query) && contains(query, stored),
  Containing: (stored, query) => contains(stored, query),
  Contained: (stored, query) => stored.permitted !== false && contains(query, stored),
  Overlapping: (stored, query) => overlaps(stored, query),
};

/**
 * Decides every stored meaning without the index, and throws unless the server's first three pages
 * agree. Returns the milliseconds that such a scan takes for the first query alone.
 */
export async function checkAgainstScan(
  server: Server,
  database: Database,
  queries: readonly Query[],
) {
  const { pool } = database.primary;
  const registry = createRegistry(database);
  const checks = [];
  for (const query of queries) {
    const { meaning } = await registry.normalForm({ document: query.document });
    checks.push({ query, meaning, expected: [] as string[] });
  }

  let scanTime = 0;
  for (let after = '0'; ;) {
    const start = performance.now();
    const { rows } = await pool.query(
      'SELECT id, encoded FROM meaning WHERE id > $1 ORDER BY id LIMIT $2',
      [after, ROWS],
    );
    if (rows.length === 0) break;
    after = rows.at(-1).id;
    const stored = rows.map((row) => ({
      id: row.id,
      meaning: decodeMeaning(row.encoded, row.id),
    }));
    for (const [at, { query, meaning, expected }] of checks.entries()) {
      if (at > 0 && expected.length >= CHECKED) continue;
      const matching = stored.filter((each) => MATCHES[query.kind](each.meaning, meaning));
      if (at === 0) scanTime += performance.now() - start;
      if (matching.length === 0) continue;
      const policies = await pool.query(
        `SELECT id FROM policy WHERE meaning_id = ANY ($1)
          AND ($2::jsonb IS NULL OR details::jsonb @> $2) ORDER BY meaning_id, id LIMIT $3`,
        [matching.map(({ id }) => id), query.filter, Math.max(0, CHECKED - expected.length)],
      );
      expected.push(...policies.rows.map(({ id }) => id));
    }
  }

  for (const { query, expected } of checks) {
    const { ids } = await findIds(server, query, CHECKED);
    if (ids.join() !== expected.join())
      throw new Error(`A scan disagrees on ${JSON.stringify(query)}`);
  }
  return scanTime;
}
