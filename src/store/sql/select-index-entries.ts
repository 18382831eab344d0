import type { IndexEntry } from '../indexing/entry.js';
import { unpacked } from './fragments.js';
import type { Sql } from '../database/sql.js';

const STATEMENT = `
SELECT id, ${unpacked('fingerprint')} AS fingerprint, encoded,
  ARRAY(SELECT key FROM rule_key WHERE meaning_id = meaning.id) AS keys,
  (SELECT coalesce(json_agg(json_build_object(
      'shapeId', shape_id::text, 'shape', (SELECT definition FROM shape WHERE id = shape_id),
      'hash', encode(hash, 'hex'), 'allowed', allowed::text, 'flags', flags, 'area', area::text
    ) ORDER BY position), '[]')
    FROM simple_rule WHERE meaning_id = meaning.id) AS rules
FROM meaning WHERE id = ANY ($1::bigint[])`;

/** The stored rows of meanings, by id, in the form in which they are written. */
export async function selectIndexEntries(sql: Sql, ids: readonly string[]) {
  const { rows } = await sql.query<IndexEntry & { id: string }>(STATEMENT, [[...new Set(ids)]]);
  return new Map<string, IndexEntry>(rows.map((entry) => [entry.id, entry]));
}
