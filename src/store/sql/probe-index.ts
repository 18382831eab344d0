import type { RuleTest } from '../search/probes.js';
import type { AreaQuery, KeyRoute } from '../search/routes.js';
import { ruleTestSql } from './fragments.js';
import { NO_END, Parameters, type Sql } from './sql.js';

/** Lists rules by their area or by keys if one is given, and otherwise all those of the shape. */
export interface Lookup {
  readonly test: RuleTest;
  readonly after: number;
  readonly keys?: KeyRoute;
  readonly area?: AreaQuery;
}

export interface LookupResult {
  /** Meanings with a rule that passes the test. */
  ids: number[];
  examined: number;
  /** Where the limit ended the list, if it did. By area there is no order, and this means nothing. */
  stoppedAt?: number;
}

/** They count rows read, not rows that pass, so the cost of a statement is known beforehand. */
interface Bounds {
  readonly upTo: number;
  readonly limit: number;
  readonly areaLimit: number;
}

type Route = (passes: string, bounds: Bounds, parameters: Parameters) => string;

const byKeys: Route = (passes, { upTo, limit }, parameters) => `
  unnest(test.cells) cell, LATERAL (
    SELECT count(*)::integer AS examined, max(entry.meaning_id) AS last,
      array_agg(entry.meaning_id) FILTER (WHERE (
        SELECT true FROM simple_rule rule WHERE rule.meaning_id = entry.meaning_id AND ${passes} LIMIT 1
      )) AS ids
    FROM (
      SELECT meaning_id FROM rule_key
      WHERE (key, meaning_id) > ((prefix << 32) + cell, test.after) AND key <= (prefix << 32) + cell
      ORDER BY key, meaning_id LIMIT ${parameters.add(limit, 'bigint')}
    ) entry
    WHERE entry.meaning_id <= ${parameters.add(Math.min(upTo, NO_END), 'bigint')}
  )`;

const byShape: Route = (passes, { upTo, limit }, parameters) => `
  LATERAL (
    SELECT count(*)::integer AS examined, max(meaning_id) AS last,
      array_agg(meaning_id) FILTER (WHERE ${passes}) AS ids
    FROM (
      SELECT shape_id, meaning_id, allowed, flags FROM simple_rule
      WHERE (shape_id, meaning_id) > (test.shape, test.after) AND shape_id <= test.shape
      ORDER BY shape_id, meaning_id FETCH FIRST (${parameters.add(limit, 'bigint')}) ROWS WITH TIES
    ) rule
    WHERE meaning_id <= ${parameters.add(Math.min(upTo, NO_END), 'bigint')}
  )`;

const byArea: Route = (passes, { areaLimit }, parameters) => `
  LATERAL (
    SELECT count(*)::integer AS examined, 0::bigint AS last,
      array_agg(meaning_id) FILTER (WHERE meaning_id > test.after AND ${passes}) AS ids
    FROM (
      SELECT shape_id, meaning_id, allowed, flags FROM simple_rule
      WHERE area && test.starts AND area && test.ends AND area <@ test.inside
      LIMIT ${parameters.add(areaLimit, 'bigint')}
    ) rule
  )`;

const ROUTE_COLUMNS = new Map([
  [byKeys, ', prefix bigint, cells bigint[]'],
  [byShape, ''],
  [byArea, ', starts box, ends box, inside box'],
]);

interface Row {
  place: number;
  examined: number;
  last: string;
  ids: string[] | null;
}

/** Reads a stretch of the index for each lookup, and tests the rules that it lists. */
export async function probeIndex(
  sql: Sql,
  lookups: readonly Lookup[],
  bounds: Bounds,
): Promise<LookupResult[]> {
  const parameters = new Parameters();
  const { columns, passes } = ruleTestSql(lookups.map(({ test }) => test));
  const branches = [...ROUTE_COLUMNS].flatMap(([route, own]) => {
    const tests = lookups.flatMap(({ test, after, keys, area }, place) =>
      route === (area ? byArea : keys ? byKeys : byShape)
        ? Object.assign({ place, after }, test, area ?? keys)
        : [],
    );
    if (tests.length === 0) return [];
    // The last condition always holds. It makes the planner expect one test, and so a cost too low
    // for just-in-time compilation, which would take far longer than the statement.
    return `SELECT place, found.*
      FROM jsonb_to_recordset(${parameters.add(JSON.stringify(tests), 'jsonb')})
          AS test (place integer, after bigint, ${columns} ${own}),
        ${route(passes, bounds, parameters)} found
      WHERE examined > 0 AND least(place, 0) = 0`;
  });
  const { rows } = await sql.query<Row>(branches.join(' UNION ALL '), parameters.values);

  const results = lookups.map((): LookupResult => ({ ids: [], examined: 0 }));
  for (const { place, examined, last, ids } of rows) {
    const result = results[place]!;
    for (const id of ids ?? []) result.ids.push(Number(id));
    result.examined += examined;
    if (examined >= (lookups[place]!.area ? bounds.areaLimit : bounds.limit)) {
      result.stoppedAt = Math.min(result.stoppedAt ?? Infinity, Number(last));
    }
  }
  return results;
}
