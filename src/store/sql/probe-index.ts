import type { RuleTest } from '../search/probes.js';
import type { AreaQuery, KeyRoute } from '../search/routes.js';
import { PASSES_TEST, TEST_COLUMNS } from './fragments.js';
import { NO_END, type Sql } from './sql.js';

export interface Lookup {
  readonly test: RuleTest;
  readonly after: number;
  /** Without keys, the rules of the test's shape are listed. */
  readonly keys?: KeyRoute;
  /** Read as well, up to its own limit. */
  readonly area?: AreaQuery;
}

export interface LookupResult {
  /** Meanings with a rule that passes the test. */
  ids: number[];
  examined: number;
  areaExamined: number;
  /** Where the limit ended the ordered list, if it did. */
  stoppedAt?: number;
}

// The limits count rows read, not rows that pass, so the cost of one statement is known beforehand.
const STATEMENT = `
WITH test AS MATERIALIZED (
  SELECT * FROM jsonb_to_recordset($1::jsonb) AS (
    place integer, after bigint, route text, prefix bigint, cells bigint[],
    starts box, ends box, inside box,
    ${TEST_COLUMNS})
)
SELECT place, false AS by_area, found.*
FROM test, unnest(test.cells) cell, LATERAL (SELECT (prefix << 32) + cell) wanted (key), LATERAL (
  SELECT count(*)::integer AS examined, max(entry.meaning_id) AS last,
    array_agg(entry.meaning_id) FILTER (WHERE EXISTS (
      SELECT FROM simple_rule rule WHERE rule.meaning_id = entry.meaning_id AND ${PASSES_TEST}
    )) AS ids
  FROM (
    SELECT meaning_id FROM rule_key
    WHERE (key, meaning_id) > (wanted.key, test.after) AND key <= wanted.key
    ORDER BY key, meaning_id LIMIT $3
  ) entry
  WHERE entry.meaning_id <= $2
) found
WHERE route = 'keys' AND examined > 0
UNION ALL
SELECT place, false, found.*
FROM test, LATERAL (
  SELECT count(*)::integer AS examined, max(meaning_id),
    array_agg(meaning_id) FILTER (WHERE ${PASSES_TEST})
  FROM (
    SELECT shape_id, meaning_id, allowed, flags FROM simple_rule
    WHERE (shape_id, meaning_id) > (test.shape, test.after) AND shape_id <= test.shape
    ORDER BY shape_id, meaning_id FETCH FIRST ($3) ROWS WITH TIES
  ) rule
  WHERE meaning_id <= $2
) found
WHERE route = 'shape' AND examined > 0
UNION ALL
SELECT place, true, found.*
FROM test, LATERAL (
  SELECT count(*)::integer, NULL::bigint,
    array_agg(meaning_id) FILTER (WHERE meaning_id > test.after AND ${PASSES_TEST})
  FROM (
    SELECT shape_id, meaning_id, allowed, flags FROM simple_rule
    WHERE area && test.starts AND area && test.ends AND area <@ test.inside LIMIT $4
  ) rule
) found
WHERE route = 'area'`;

interface Row {
  place: number;
  by_area: boolean;
  examined: number;
  last: string | null;
  ids: string[] | null;
}

/** Reads a stretch of the index for each lookup, and tests the rules that it lists. */
export async function probeIndex(
  sql: Sql,
  lookups: readonly Lookup[],
  { upTo, limit, areaLimit }: { upTo: number; limit: number; areaLimit: number },
): Promise<LookupResult[]> {
  const tests = lookups.flatMap(({ test, after, keys, area }, place) => [
    { ...test, ...keys, place, after, route: keys ? 'keys' : 'shape' },
    ...(area ? [{ ...test, ...area, place, after, route: 'area' }] : []),
  ]);
  const values = [JSON.stringify(tests), Math.min(upTo, NO_END), limit, areaLimit];
  const { rows } = await sql.query<Row>(STATEMENT, values);

  const results = lookups.map((): LookupResult => ({ ids: [], examined: 0, areaExamined: 0 }));
  for (const row of rows) {
    const result = results[row.place]!;
    for (const id of row.ids ?? []) result.ids.push(Number(id));
    if (row.by_area) {
      result.areaExamined = row.examined;
      continue;
    }
    result.examined += row.examined;
    if (row.examined >= limit)
      result.stoppedAt = Math.min(result.stoppedAt ?? upTo, Number(row.last));
  }
  return results;
}
