import { packed } from '../sql/fragments.js';
import type { Sql } from '../database/sql.js';

/** A fingerprint that the group does not share is ''. */
export interface GroupKey {
  readonly fingerprint: string;
  readonly terms: string;
}

// Only groups of two or more have a row, so a group without one has one policy or none.
// The `|| ''` keeps the last lookup off the terms index, where thousands of policies share a value.
const STATEMENT = `
SELECT coalesce(
  (SELECT -rank FROM duplicate_group g
    WHERE g.fingerprint = asked.fingerprint AND g.terms_fingerprint = asked.terms),
  CASE
    WHEN asked.terms = '' THEN
      (SELECT 1 FROM policy
        WHERE meaning_id = (SELECT id FROM meaning WHERE fingerprint = own_bytes) LIMIT 1)
    WHEN (SELECT 1 FROM policy WHERE terms_fingerprint = terms_bytes LIMIT 1) IS NULL THEN 0
    WHEN asked.fingerprint = '' THEN 1
    ELSE
      (SELECT 1 FROM policy
        WHERE meaning_id = (SELECT id FROM meaning WHERE fingerprint = own_bytes)
          AND terms_fingerprint || ''::bytea = terms_bytes LIMIT 1)
  END,
  0) AS size
FROM unnest($1::text[], $2::text[]) WITH ORDINALITY asked (fingerprint, terms, place),
  LATERAL (SELECT ${packed('asked.fingerprint')}, ${packed('asked.terms')}) bytes (own_bytes, terms_bytes)
ORDER BY place`;

/** How many policies each group has, in the order asked. */
export async function readGroupSizes(sql: Sql, groups: readonly GroupKey[]): Promise<number[]> {
  const { rows } = await sql.query<{ size: number }>(STATEMENT, [
    groups.map(({ fingerprint }) => fingerprint),
    groups.map(({ terms }) => terms),
  ]);
  return rows.map(({ size }) => size);
}
