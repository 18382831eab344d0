import type { TagFilter } from '../tables/policy-tag.js';
import { policiesOfMeaning, POLICY_COLUMNS, policyWithId, type PolicyRow } from './fragments.js';
import { Parameters, type Sql } from '../database/sql.js';

/** A place in the order of search results: by meaning, and within it by policy. */
export type Place = readonly [meaningId: number, policyId: number];

/** The first policies after `after` that have one of the ascending meanings and pass the filter. */
export async function selectMatchingPolicies(
  sql: Sql,
  meaningIds: readonly number[],
  { filter, after, limit }: { filter?: TagFilter; after: Place; limit: number },
): Promise<PolicyRow[]> {
  const parameters = new Parameters();
  const range = {
    meaning: 'listed.id',
    after: `CASE WHEN listed.id = ${parameters.add(after[0], 'bigint')}
      THEN ${parameters.add(after[1], 'bigint')} ELSE 0 END`,
    limit: parameters.add(limit, 'integer'),
  };
  const { rows } = await sql.query<PolicyRow>(
    `SELECT ${POLICY_COLUMNS}
    FROM (
      SELECT listed.place, member.id
      FROM unnest(${parameters.add(meaningIds, 'bigint[]')}) WITH ORDINALITY listed (id, place),
        LATERAL (${policiesOfMeaning(range, filter, parameters)}) member
      ORDER BY listed.place, member.id LIMIT ${range.limit}
    ) page, ${policyWithId('page.id')}
    ORDER BY page.place, page.id`,
    parameters.values,
  );
  return rows;
}
