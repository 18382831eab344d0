import type { GroupKey } from '../tables/duplicate-group.js';
import type { Sql } from '../database/sql.js';

const STATEMENT = `
WITH resized AS (
  SELECT * FROM unnest($1::text[], $2::text[], $3::integer[]) AS given (fingerprint, terms, size)
), dissolved AS (
  DELETE FROM duplicate_group g USING resized
  WHERE size < 2 AND g.fingerprint = resized.fingerprint AND g.terms_fingerprint = resized.terms
)
INSERT INTO duplicate_group (fingerprint, terms_fingerprint, sameness, rank)
SELECT fingerprint, terms,
  CASE WHEN terms = '' THEN 'MEANING' WHEN fingerprint = '' THEN 'TERMS' ELSE 'BOTH' END, -size
FROM resized WHERE size >= 2
ON CONFLICT (fingerprint, terms_fingerprint) DO UPDATE SET rank = excluded.rank`;

export async function writeGroupSizes(
  sql: Sql,
  groups: readonly (GroupKey & { readonly size: number })[],
): Promise<void> {
  if (groups.length === 0) return;
  await sql.query(STATEMENT, [
    groups.map(({ fingerprint }) => fingerprint),
    groups.map(({ terms }) => terms),
    groups.map(({ size }) => size),
  ]);
}
