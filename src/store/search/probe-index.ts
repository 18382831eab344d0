import { append } from '../../values/index.js';
import { joined, raw, sql, tableOf, type Column, type Db, type Sql } from '../database/sql.js';
import { ruleTestSql } from '../tables/simple-rule.js';
import type { RuleTest } from './probes.js';
import type { AreaQuery, KeyRoute } from './routes.js';

/** Lists rules by their area or by keys if one is given, and otherwise all those of the shape. */
export interface Lookup {
  readonly test: RuleTest;
  readonly after: number;
  /** The most rows to read, for each key. It counts those that fail too, so the cost is known beforehand. */
  readonly rows: number;
  readonly keys?: KeyRoute;
  readonly area?: AreaQuery;
}

export interface LookupResult {
  /** Every meaning with a rule that passes the test, and where an area suffices, a few more. */
  ids: number[];
  examined: number;
  /** The last id that was read, where the limit ended an ordered list. */
  stoppedAt?: number;
}

/**
 * A statement about the row `test`. `limit` is the greatest `test.rows`. It stands in the text, since
 * the planner takes a limit that it cannot see for a tenth of the table.
 */
type Route = (passes: Sql, bounds: { upTo: Sql; limit: Sql }) => Sql;

const byKeys: Route = (passes, { upTo, limit }) => sql`
  SELECT count(*)::integer AS examined, CASE WHEN count(*) = test.rows THEN max(entry.meaning_id) END AS stop,
    array_agg(entry.meaning_id) FILTER (WHERE (
      SELECT true FROM simple_rule rule WHERE rule.meaning_id = entry.meaning_id AND ${passes} LIMIT 1
    )) AS ids
  FROM (
    SELECT * FROM (
      SELECT meaning_id FROM rule_key
      WHERE (key, meaning_id) > ((prefix << 32) + cell, test.after) AND key <= (prefix << 32) + cell
      ORDER BY key, meaning_id LIMIT ${limit}
    ) listed LIMIT test.rows
  ) entry
  WHERE entry.meaning_id <= ${upTo}`;

const inShape =
  (condition: Sql): Route =>
  (passes, { upTo, limit }) => sql`
  SELECT count(*)::integer AS examined, CASE WHEN count(*) >= test.rows THEN max(meaning_id) END AS stop,
    array_agg(meaning_id) FILTER (WHERE ${passes}) AS ids
  FROM (
    SELECT * FROM (
      SELECT shape_id, meaning_id, allowed, flags FROM simple_rule
      WHERE (shape_id, meaning_id) > (test.shape, test.after) AND shape_id <= test.shape AND ${condition}
      ORDER BY shape_id, meaning_id FETCH FIRST (${limit}) ROWS WITH TIES
    ) listed ORDER BY shape_id, meaning_id FETCH FIRST (test.rows) ROWS WITH TIES
  ) rule
  WHERE meaning_id <= ${upTo}`;

const byShape = inShape(sql`true`);
const byUnflagged = inShape(sql`flags = '{}'`);

const inArea = (limit: Sql) => sql`FROM simple_rule
  WHERE area && test.starts AND area && test.ends AND area <@ test.inside LIMIT ${limit}`;

const byArea: Route = (passes, { limit }) => sql`
  SELECT count(*)::integer AS examined, NULL::bigint AS stop,
    array_agg(meaning_id) FILTER (WHERE meaning_id > test.after AND ${passes}) AS ids
  FROM (SELECT shape_id, meaning_id, allowed, flags ${inArea(limit)}) rule`;

/** Tests nothing, and so reads the R-tree alone. */
const byAreaAlone: Route = (_, { limit }) => sql`
  SELECT count(*)::integer AS examined, NULL::bigint AS stop,
    array_agg(meaning_id) FILTER (WHERE meaning_id > test.after) AS ids
  FROM (SELECT meaning_id ${inArea(limit)}) placed`;

/** One read of an index. A lookup by keys has one for each of its cells. */
interface Read {
  readonly place: number;
  readonly lookup: Lookup;
  readonly cell?: number;
}

const COMMON_COLUMNS: Column<Read>[] = [
  ['place', 'integer', ({ place }) => place],
  ['after', 'bigint', ({ lookup }) => lookup.after],
  ['rows', 'integer', ({ lookup }) => lookup.rows],
];
const KEY_COLUMNS: Column<Read>[] = [
  ['prefix', 'bigint', ({ lookup }) => lookup.keys?.prefix],
  ['cell', 'bigint', ({ cell }) => cell],
];
const AREA_COLUMNS = (['starts', 'ends', 'inside'] as const).map((part): Column<Read> => [
  part,
  'box',
  ({ lookup }) => lookup.area?.[part],
]);

interface Row {
  place: number;
  examined: number;
  stop: string | null;
  ids: string[] | null;
}

/** Reads a stretch of the index for each lookup, and tests the rules that it lists. */
export async function probeIndex(
  db: Db,
  lookups: readonly Lookup[],
  upTo: number,
): Promise<LookupResult[]> {
  const routes = new Map<Route, Read[]>();
  for (const [place, lookup] of lookups.entries()) {
    const { area, keys } = lookup;
    if (area) append(routes, area.suffices ? byAreaAlone : byArea, { place, lookup });
    else if (!keys) append(routes, byShape, { place, lookup });
    else for (const cell of keys.cells) append(routes, byKeys, { place, lookup, cell });
    if (keys?.orUnflagged) append(routes, byUnflagged, { place, lookup });
  }

  const branches: Sql[] = [];
  for (const [route, reads] of routes) {
    const own = route === byKeys ? KEY_COLUMNS : reads[0]!.lookup.area ? AREA_COLUMNS : [];
    const tests = route === byAreaAlone ? [] : reads.map(({ lookup }) => lookup.test);
    const { columns, passes } = ruleTestSql(tests);
    const ofTest = columns.map(([name, type, valueOf]): Column<Read> => [
      name,
      type,
      ({ lookup }) => valueOf(lookup.test),
    ]);
    const inText = {
      upTo: raw(Math.min(upTo, Number.MAX_SAFE_INTEGER)),
      limit: raw(reads.reduce((most, { lookup }) => Math.max(most, lookup.rows), 0)),
    };
    // The last two conditions always hold. They make the planner expect one test, and so a cost too low
    // for just-in-time compilation, which would take far longer than the statement.
    branches.push(sql`SELECT place, found.*
      FROM ${tableOf('test', reads, [...COMMON_COLUMNS, ...own, ...ofTest])},
        LATERAL (${route(passes, inText)}) found
      WHERE examined > 0 AND least(place, 0) = 0 AND least(place, -1) = -1`);
  }
  const rows = await db.query<Row>(joined(branches, ' UNION ALL '));

  const results = lookups.map((): LookupResult => ({ ids: [], examined: 0 }));
  for (const { place, examined, stop, ids } of rows) {
    const result = results[place]!;
    for (const id of ids ?? []) result.ids.push(Number(id));
    result.examined += examined;
    if (stop) result.stoppedAt = Math.min(result.stoppedAt ?? Infinity, Number(stop));
  }
  return results;
}
