import type { TagFilter } from '../tables/policy-tag.js';
import { policiesOfMeaning } from './fragments.js';
import { Parameters, type Sql } from '../database/sql.js';

/** Those of the meanings that have a policy that passes the filter, in ascending order. */
export async function keepTagged(
  sql: Sql,
  ids: readonly number[],
  filter: TagFilter,
): Promise<number[]> {
  if (ids.length === 0) return [];
  const parameters = new Parameters();
  const first = { meaning: 'listed.id', after: '0', limit: '1' };
  const { rows } = await sql.query<{ id: string }>(
    `SELECT listed.id
    FROM unnest(${parameters.add(ids, 'bigint[]')}) listed (id),
      LATERAL (${policiesOfMeaning(first, filter, parameters)}) passing
    ORDER BY listed.id`,
    parameters.values,
  );
  return rows.map(({ id }) => Number(id));
}
