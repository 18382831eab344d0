import { packed, plainArray, sql, type Db, type Sql } from '../database/sql.js';
import type { DuplicateGroup, PolicyFilter, StoredPolicy } from '../records.js';
import { hasTags, leadWithRarest, tagFilter, type TagFilter } from '../tables/policy-tag.js';
import { POLICY_COLUMNS, policyWithId, toStoredPolicy, type PolicyRow } from '../tables/policy.js';

// Ordered reads say `(a, b) > (x, y) AND a <= x ORDER BY a, b` for `a = x AND b > y ORDER BY b`.
// Only the index on (a, b) can answer that, so the plan does not depend on statistics.

export type Fingerprints = Pick<DuplicateGroup, 'fingerprint' | 'termsFingerprint'>;

export interface PolicyRange {
  readonly filter?: PolicyFilter | null;
  readonly after: number;
  readonly limit: number;
}

/**
 * For each of `groups`, the oldest policies after an id that have its fingerprints and pass the
 * filter. All of them name the same kinds of fingerprint, perhaps none.
 */
export async function listPolicies(db: Db, groups: readonly Fingerprints[], range: PolicyRange) {
  const filter = await leadWithRarest(db, tagFilter(range.filter));
  const all = (name: keyof Fingerprints) => sql`${groups.map((group) => group[name])}::text[]`;
  const { fingerprint, termsFingerprint } = groups[0] ?? {};
  // One group's fingerprints are constants, which the planner can use.
  const [from, own, terms] =
    groups.length === 1
      ? [sql`(SELECT 1) wanted (place)`, sql`${fingerprint}::text`, sql`${termsFingerprint}::text`]
      : [
          sql`unnest(${all('fingerprint')}, ${all('termsFingerprint')})
            WITH ORDINALITY wanted (meaning, terms, place)`,
          sql`wanted.meaning`,
          sql`wanted.terms`,
        ];
  const meaning = sql`(SELECT id FROM meaning WHERE fingerprint = ${packed(own)})`;
  const same = { meaning: !!fingerprint && meaning, terms: !!termsFingerprint && packed(terms) };
  const rows = await db.query<PolicyRow & { place: number }>(sql`
    SELECT wanted.place::integer, ${POLICY_COLUMNS}
    FROM ${from}, LATERAL (${selectIds(same, range, filter)}) page, ${policyWithId('page.id')}
    ORDER BY page.id`);
  const lists = groups.map((): StoredPolicy[] => []);
  for (const row of rows) lists[row.place - 1]!.push(toStoredPolicy(row));
  return lists;
}

/** Starts from the index that is likely to list the fewest, and checks the rest row by row. */
function selectIds(
  { meaning, terms }: Record<'meaning' | 'terms', Sql | false>,
  range: PolicyRange,
  filter?: TagFilter,
): Sql {
  const after = sql`${range.after}::bigint`;
  const limit = sql`${range.limit}::integer`;
  if (meaning && !terms) return policiesOfMeaning(meaning, after, limit, filter);

  if (filter && (!terms || filter.narrow)) {
    const same = terms
      ? sql`(SELECT terms_fingerprint = ${terms} ${meaning ? sql`AND meaning_id = ${meaning}` : sql``}
          FROM policy WHERE policy.id = t.policy_id)`
      : sql`true`;
    const range = sql`(t.tag, t.policy_id) > (lead.tag, ${after}) AND t.tag <= lead.tag AND ${same}`;
    return tagged(filter, range, sql`t.tag`, limit);
  }

  if (!terms) return sql`SELECT id FROM policy WHERE id > ${after} ORDER BY id LIMIT ${limit}`;

  const [column, value] = meaning ? [sql`meaning_id`, meaning] : [sql`terms_fingerprint`, terms];
  return sql`SELECT id FROM policy p
    WHERE (${column}, id) > (${value}, ${after}) AND ${column} <= ${value}
      ${meaning ? sql`AND terms_fingerprint = ${terms}` : sql``}
      AND ${hasTags('p.id', filter && { all: [], any: filter.lead })} AND ${hasTags('p.id', filter?.rest)}
    ORDER BY ${column}, id LIMIT ${limit}`;
}

/** The first ids of the policies that have the meaning and pass the filter. */
export function policiesOfMeaning(meaning: Sql, after: Sql, limit: Sql, filter?: TagFilter): Sql {
  const range = (id: Sql) =>
    sql`(meaning_id, ${id}) > (${meaning}, ${after}) AND meaning_id <= ${meaning}`;
  return filter
    ? tagged(filter, sql`t.tag = lead.tag AND ${range(sql`policy_id`)}`, sql`t.meaning_id`, limit)
    : sql`SELECT id FROM policy WHERE ${range(sql`id`)} ORDER BY meaning_id, id LIMIT ${limit}`;
}

/** The first policies in a range of tag rows `t`, which is read for each tag that leads the filter. */
const tagged = (filter: TagFilter, range: Sql, order: Sql, limit: Sql) => sql`
  SELECT tagged.id FROM unnest(${filter.lead}::bigint[]) lead (tag), LATERAL (
    SELECT policy_id AS id FROM policy_tag t WHERE ${range} AND ${hasTags('t.policy_id', filter.rest)}
    ORDER BY ${order}, t.policy_id LIMIT ${limit}
  ) tagged
  ORDER BY tagged.id LIMIT ${limit}`;

/** A place in the order of search results: by meaning, and within it by policy. */
export type Place = readonly [meaningId: number, policyId: number];

/** The first policies after `after` that have one of the ascending meanings and pass the filter. */
export function listPoliciesOfMeanings(
  db: Db,
  meaningIds: readonly number[],
  { filter, after, limit }: { filter?: TagFilter; after: Place; limit: number },
): Promise<PolicyRow[]> {
  const start = sql`CASE WHEN listed.id = ${after[0]}::bigint THEN ${after[1]}::bigint ELSE 0 END`;
  const most = sql`${limit}::integer`;
  return db.query(sql`
    SELECT ${POLICY_COLUMNS} FROM (
      SELECT listed.place, member.id
      FROM unnest(${plainArray(meaningIds)}) WITH ORDINALITY listed (id, place),
        LATERAL (${policiesOfMeaning(sql`listed.id`, start, most, filter)}) member
      ORDER BY listed.place, member.id LIMIT ${most}
    ) page, ${policyWithId('page.id')}
    ORDER BY page.place, page.id`);
}
