import { flatMap } from '../../values/index.js';
import type { IndexEntry } from '../indexing/entry.js';
import { packed } from './fragments.js';
import { jsonLines, plainArray, type Sql } from '../database/sql.js';

const STATEMENT = `
WITH meanings AS (
  INSERT INTO meaning (id, fingerprint, encoded)
  SELECT id, ${packed('fingerprint')}, encoded FROM ROWS FROM (
    unnest($1::bigint[]), unnest($2::text[]), string_to_table($3::text COLLATE "C", E'\\n')
  ) given (id, fingerprint, encoded)
  ON CONFLICT (id) DO UPDATE SET encoded = excluded.encoded
), shapes AS (
  INSERT INTO shape (id, definition) SELECT * FROM unnest($4::bigint[], $5::text[])
  ON CONFLICT DO NOTHING
), rules AS (
  INSERT INTO simple_rule (meaning_id, shape_id, position, hash, allowed, flags, area)
  SELECT meaning, shape, position, decode(hash, 'hex'), allowed, flags, area
  FROM json_to_recordset($6::json) AS given (meaning bigint, shape bigint, position integer,
    hash text, allowed int8multirange, flags integer[], area box)
)
INSERT INTO rule_key (key, meaning_id) SELECT * FROM unnest($7::bigint[], $8::bigint[])`;

/** Stores meanings with all their index rows. One that exists must have lost its index rows first. */
export async function insertMeanings(
  sql: Sql,
  meanings: readonly { id: number; entry: IndexEntry }[],
): Promise<void> {
  if (meanings.length === 0) return;
  const shapes = new Map<string, string>();
  const rules = flatMap(meanings, ({ id, entry }) =>
    entry.rules.map(({ shapeId, shape, hash, allowed, flags, area }, position) => {
      shapes.set(shapeId, shape);
      return { meaning: id, shape: shapeId, position, hash, allowed, flags, area };
    }),
  );
  await sql.query(STATEMENT, [
    plainArray(meanings.map(({ id }) => id)),
    meanings.map(({ entry }) => entry.fingerprint),
    jsonLines(meanings.map(({ entry }) => entry.encoded)),
    [...shapes.keys()],
    [...shapes.values()],
    JSON.stringify(rules),
    plainArray(flatMap(meanings, ({ entry }) => entry.keys)),
    plainArray(flatMap(meanings, ({ id, entry }) => entry.keys.map(() => id))),
  ]);
}
