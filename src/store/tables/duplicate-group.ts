import { packed, sql, unpacked, type Db } from '../database/sql.js';
import type { PolicyFilter, Sameness } from '../records.js';
import { hasTags, tagFilter, type TagFilter } from './policy-tag.js';
import { policyWithId } from './policy.js';

/** A fingerprint that the group does not share is ''. */
export interface GroupKey {
  readonly fingerprint: string;
  readonly terms: string;
}

export type GroupSize = GroupKey & { readonly size: number };

/** Groups of two or more policies, largest first. Only those without a filter are kept counted. */
export function listGroups(
  db: Db,
  by: Sameness,
  { filter, after, limit }: { filter?: PolicyFilter | null; after: GroupSize; limit: number },
): Promise<GroupSize[]> {
  const tags = tagFilter(filter);
  const kept = sql`SELECT rank, fingerprint, terms_fingerprint AS terms FROM duplicate_group
    WHERE sameness = ${by}`;
  return db.query(sql`
    SELECT -rank AS size, fingerprint, terms FROM (${tags ? counted(by, tags) : kept}) ranked
    WHERE (rank, fingerprint, terms) > (${-after.size}::integer, ${after.fingerprint}, ${after.terms})
    ORDER BY rank, fingerprint, terms LIMIT ${limit}`);
}

const counted = (by: Sameness, filter: TagFilter) => sql`
  SELECT -size AS rank, coalesce(${unpacked('terms')}, '') AS terms,
    coalesce((SELECT ${unpacked('fingerprint')} FROM meaning WHERE id = meaning), '') AS fingerprint
  FROM (
    SELECT ${by === 'TERMS' ? sql`NULL::bigint` : sql`t.meaning_id`} AS meaning,
      ${by === 'MEANING' ? sql`NULL::bytea` : sql`policy.terms_fingerprint`} AS terms,
      count(*)::integer AS size
    FROM policy_tag t ${by === 'MEANING' ? sql`` : sql`, ${policyWithId('t.policy_id')}`}
    WHERE t.tag = ANY (${filter.lead}::bigint[]) AND ${hasTags('t.policy_id', filter.rest)}
    GROUP BY 1, 2 HAVING count(*) >= 2
  ) counted`;

const keysOf = (groups: readonly GroupKey[]) => sql`
  ${groups.map(({ fingerprint }) => fingerprint)}::text[], ${groups.map(({ terms }) => terms)}::text[]`;

/** How many policies each group has, in the order asked. */
export async function readGroupSizes(db: Db, groups: readonly GroupKey[]): Promise<number[]> {
  // Only groups of two or more have a row, so a group without one has one policy or none.
  // The `|| ''` keeps the last lookup off the terms index, where thousands of policies share a value.
  const rows = await db.query<{ size: number }>(sql`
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
    FROM unnest(${keysOf(groups)}) WITH ORDINALITY asked (fingerprint, terms, place), LATERAL (
      SELECT ${packed(sql`asked.fingerprint`)}, ${packed(sql`asked.terms`)}
    ) bytes (own_bytes, terms_bytes)
    ORDER BY place`);
  return rows.map(({ size }) => size);
}

export async function writeGroupSizes(db: Db, groups: readonly GroupSize[]): Promise<void> {
  if (groups.length === 0) return;
  await db.query(sql`
    WITH resized (fingerprint, terms, size) AS (
      SELECT * FROM unnest(${keysOf(groups)}, ${groups.map(({ size }) => size)}::integer[])
    ), dissolved AS (
      DELETE FROM duplicate_group g USING resized
      WHERE size < 2 AND g.fingerprint = resized.fingerprint AND g.terms_fingerprint = resized.terms
    )
    INSERT INTO duplicate_group (fingerprint, terms_fingerprint, sameness, rank)
    SELECT fingerprint, terms,
      CASE WHEN terms = '' THEN 'MEANING' WHEN fingerprint = '' THEN 'TERMS' ELSE 'BOTH' END, -size
    FROM resized WHERE size >= 2
    ON CONFLICT (fingerprint, terms_fingerprint) DO UPDATE SET rank = excluded.rank`);
}
