import { plainArray, sql, type Db } from '../database/sql.js';
import type { TagFilter } from '../tables/policy-tag.js';
import type { IndexState } from './shape-cache.js';
import { testMeanings } from '../tables/simple-rule.js';
import { policiesOfMeaning } from './list-policies.js';
import { Merge, type Candidates } from './merge.js';
import type { Search } from './search.js';

/** Gives the next candidates after an id: about `wanted` of them, or fewer if they are scarce. */
export type CandidateSource = (after: number, wanted: number) => Promise<Candidates>;

const FIRST_STEP_ROWS = 256;
const LARGEST_STEP_ROWS = 2048;

/**
 * Meanings that pass a probe and have a policy that passes the filter. Either of the two may be the
 * rare thing, so each step starts from the one whose last step got further.
 */
export function candidateSource(
  db: Db,
  question: Pick<Search, 'probes' | 'near'>,
  filter: TagFilter | undefined,
  index: IndexState,
): CandidateSource {
  const probes = question.probes(index.shapes);
  const rare = index.rare.search(question);
  const merge = new Merge(db, probes, rare, index);
  if (!filter) return (after, wanted) => merge.next(after, wanted);

  const tests = probes.map(({ test }) => test);
  const fromTags: CandidateSource = async (after, rows) => {
    const tagged = await listTaggedMeanings(db, filter.lead, after, rows);
    const passing = new Set(await testMeanings(db, tagged.ids, tests));
    const ids = tagged.ids.filter((id) => passing.has(id) || rare.has(id));
    return { ...tagged, ids: ids.sort((a, b) => a - b) };
  };
  const byTags = { next: fromTags, stride: Infinity };
  const byRules = { next: merge.next.bind(merge), stride: Infinity };
  let rows = FIRST_STEP_ROWS;

  return async (after) => {
    const way = byTags.stride >= byRules.stride ? byTags : byRules;
    const { ids, horizon, examined } = await way.next(after, rows);
    way.stride = (horizon - after) / Math.max(1, examined);
    rows = Math.min(LARGEST_STEP_ROWS, rows * 2);
    const certain = way === byTags && !filter.rest;
    return { ids: certain ? ids : await keepTagged(db, ids, filter), horizon, examined };
  };
}

/** The next meanings that have a policy with one of the tags, from about `rows` index rows. */
async function listTaggedMeanings(db: Db, tags: readonly string[], after: number, rows: number) {
  const limit = Math.ceil(rows / Math.max(1, tags.length));
  const lists = await db.query<{ examined: number; ids: string[] }>(sql`
    SELECT found.* FROM unnest(${tags}::bigint[]) lead (tag), LATERAL (
      SELECT count(*)::integer AS examined, array_agg(DISTINCT meaning_id) AS ids
      FROM (
        SELECT meaning_id FROM policy_tag t
        WHERE (t.tag, t.meaning_id) > (lead.tag, ${after}) AND t.tag <= lead.tag
        ORDER BY t.tag, t.meaning_id LIMIT ${limit}
      ) entry
    ) found
    WHERE examined > 0`);
  let horizon = Infinity;
  let examined = 0;
  for (const list of lists) {
    examined += list.examined;
    if (list.examined === limit) horizon = Math.min(horizon, Number(list.ids.at(-1)));
  }
  const ids = [...new Set(lists.flatMap((list) => list.ids.map(Number)))];
  return { ids: ids.filter((id) => id <= horizon), horizon, examined };
}

/** Those of the meanings that have a policy that passes the filter, in ascending order. */
async function keepTagged(db: Db, ids: readonly number[], filter: TagFilter): Promise<number[]> {
  if (ids.length === 0) return [];
  const rows = await db.query<{ id: string }>(sql`
    SELECT listed.id FROM unnest(${plainArray(ids)}) listed (id),
      LATERAL (${policiesOfMeaning(sql`listed.id`, sql`0`, sql`1`, filter)}) passing
    ORDER BY listed.id`);
  return rows.map(({ id }) => Number(id));
}
