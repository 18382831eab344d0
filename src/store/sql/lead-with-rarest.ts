import type { TagFilter } from '../tables/policy-tag.js';
import type { Sql } from '../database/sql.js';

/** Index rows read in all, to tell rare tags from common ones. */
const COUNTED_ROWS = 4000;

const STATEMENT = `
SELECT (SELECT count(*)::integer FROM (
    SELECT FROM policy_tag t WHERE t.tag >= given.tag AND t.tag <= given.tag
    ORDER BY t.tag, t.policy_id LIMIT $2
  ) tagged) AS count
FROM unnest($1::bigint[]) WITH ORDINALITY given (tag, place) ORDER BY place`;

/** The same filter, led by the condition that the fewest policies meet. Ties change nothing. */
export async function leadWithRarest(
  sql: Sql,
  filter: TagFilter | undefined,
): Promise<TagFilter | undefined> {
  if (!filter?.rest) return filter;
  const { any } = filter.rest;
  const all = [...filter.lead, ...filter.rest.all];
  const tags = [...all, ...(any ?? [])];
  const cap = Math.ceil(COUNTED_ROWS / tags.length);
  const counts = (await sql.query<{ count: number }>(STATEMENT, [tags, cap])).rows.map(
    ({ count }) => count,
  );

  const fewest = Math.min(...counts.slice(0, all.length));
  const inAny = counts.slice(all.length).reduce((sum, count) => sum + count, 0);
  if (any && inAny < fewest) return { lead: any, narrow: true, rest: { all } };
  const rarest = counts.indexOf(fewest);
  return {
    lead: [all[rarest]!],
    narrow: filter.narrow || fewest < cap,
    rest: { all: all.toSpliced(rarest, 1), any },
  };
}
