import type { Sameness } from '../records.js';
import type { TagFilter } from '../tables/policy-tag.js';
import { hasTags, policyWithId, unpacked } from './fragments.js';
import type { GroupRow } from './list-groups.js';
import { Parameters, type Sql } from '../database/sql.js';

/** Like `listGroups` for the policies that pass a filter, all of which it has to count. */
export async function countTaggedGroups(
  sql: Sql,
  by: Sameness,
  { filter, after, limit }: { filter: TagFilter; after: GroupRow; limit: number },
): Promise<GroupRow[]> {
  const parameters = new Parameters();
  const { rows } = await sql.query<GroupRow>(
    `SELECT * FROM (
      SELECT -size AS rank, coalesce(${unpacked('terms')}, '') AS terms,
        coalesce((SELECT ${unpacked('fingerprint')} FROM meaning WHERE id = meaning), '') AS fingerprint
      FROM (
        SELECT ${by === 'TERMS' ? 'NULL::bigint' : 't.meaning_id'} AS meaning,
          ${by === 'MEANING' ? 'NULL::bytea' : 'policy.terms_fingerprint'} AS terms,
          count(*)::integer AS size
        FROM policy_tag t ${by === 'MEANING' ? '' : `, ${policyWithId('t.policy_id')}`}
        WHERE t.tag = ANY (${parameters.add(filter.lead, 'bigint[]')})
          AND ${hasTags('t.policy_id', filter.rest, parameters)}
        GROUP BY 1, 2 HAVING count(*) >= 2
      ) counted
    ) ranked
    WHERE (rank, fingerprint, terms) > (${parameters.add(after.rank, 'integer')},
      ${parameters.add(after.fingerprint, 'text')}, ${parameters.add(after.terms, 'text')})
    ORDER BY rank, fingerprint, terms LIMIT ${parameters.add(limit, 'integer')}`,
    parameters.values,
  );
  return rows;
}
