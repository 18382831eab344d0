import type { TagFilter } from '../tables/policy-tag.js';
import type { Parameters } from '../database/sql.js';

// Parts that several statements share.
//
// Ordered reads say `(a, b) > (x, y) AND a <= x ORDER BY a, b` for `a = x AND b > y ORDER BY b`.
// Only the index on (a, b) can answer that, so the plan does not depend on statistics.

/** A fingerprint as it is stored, in half the space: its prefix, and then its hash as bytes. */
export function packed(text: string): string {
  return `(textsend(left(${text}, -64)) || decode(right(${text}, 64), 'hex'))`;
}

export function unpacked(bytes: string): string {
  return `(encode(substr(${bytes}, 1, length(${bytes}) - 32), 'escape')
    || encode(substr(${bytes}, length(${bytes}) - 31), 'hex')) COLLATE "C"`;
}

/** Whether the policy whose id is in `column` has all of the tags `all` and one of `any`. */
export function hasTags(column: string, wanted: TagFilter['rest'], parameters: Parameters): string {
  if (!wanted) return 'true';
  const any = wanted.any ? `AND array_agg(tag) && ${parameters.add(wanted.any, 'bigint[]')}` : '';
  return `(SELECT array_agg(tag) @> ${parameters.add(wanted.all, 'bigint[]')} ${any}
    FROM policy_tag own WHERE own.policy_id = ${column})`;
}

/** The first ids of the policies that have the meaning `meaning` and pass the filter. */
export function policiesOfMeaning(
  { meaning, after, limit }: { meaning: string; after: string; limit: string },
  filter: TagFilter | undefined,
  parameters: Parameters,
): string {
  if (!filter) {
    return `SELECT id FROM policy
      WHERE (meaning_id, id) > (${meaning}, ${after}) AND meaning_id <= ${meaning}
      ORDER BY meaning_id, id LIMIT ${limit}`;
  }
  return `SELECT tagged.id FROM unnest(${parameters.add(filter.lead, 'bigint[]')}) lead (tag),
    LATERAL (
      SELECT policy_id AS id FROM policy_tag t
      WHERE t.tag = lead.tag AND (t.meaning_id, t.policy_id) > (${meaning}, ${after})
        AND t.meaning_id <= ${meaning}
        AND ${hasTags('t.policy_id', filter.rest, parameters)}
      ORDER BY t.meaning_id, t.policy_id LIMIT ${limit}
    ) tagged
    ORDER BY tagged.id LIMIT ${limit}`;
}

/** What a `StoredPolicy` is made from, for a row called `policy`. */
export const POLICY_COLUMNS = `policy.id, policy.meaning_id, policy.registered_at,
  ${unpacked('policy.terms_fingerprint')} AS terms_fingerprint, policy.details,
  (SELECT ${unpacked('fingerprint')} FROM meaning WHERE meaning.id = policy.meaning_id) AS fingerprint`;

/** The policy whose id is in `column`. OFFSET keeps it a lookup, whatever the planner expects. */
export function policyWithId(column: string): string {
  return `LATERAL (SELECT * FROM policy WHERE policy.id = ${column} OFFSET 0) policy`;
}

export interface PolicyRow {
  id: string;
  meaning_id: string;
  registered_at: Date;
  terms_fingerprint: string;
  details: string;
  fingerprint: string;
}
