import { keepTagged } from '../sql/keep-tagged.js';
import { listTaggedMeanings } from '../sql/list-tagged-meanings.js';
import type { Sql } from '../database/sql.js';
import { testMeanings } from '../sql/test-meanings.js';
import type { TagFilter } from '../tables/policy-tag.js';
import { Merge, type Candidates } from './merge.js';
import type { Probe } from './probes.js';
import type { IndexState } from '../tables/shape.js';

/** Gives the next candidates after an id: about `wanted` of them, or fewer if they are scarce. */
export type CandidateSource = (after: number, wanted: number) => Promise<Candidates>;

const FIRST_STEP_ROWS = 256;
const LARGEST_STEP_ROWS = 2048;

/**
 * Meanings that pass a probe and have a policy that passes the filter. Either of the two may be the
 * rare thing, so each step starts from the one whose last step got further.
 */
export function candidateSource(
  sql: Sql,
  probes: readonly Probe[],
  filter: TagFilter | undefined,
  index: IndexState,
): CandidateSource {
  const merge = new Merge(sql, probes, index);
  if (!filter || probes.length === 0) return (after, wanted) => merge.next(after, wanted);

  const tests = probes.map(({ test }) => test);
  const fromTags: CandidateSource = async (after, rows) => {
    const tagged = await listTaggedMeanings(sql, filter.lead, after, rows);
    return { ...tagged, ids: await testMeanings(sql, tagged.ids, tests) };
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
    return { ids: certain ? ids : await keepTagged(sql, ids, filter), horizon, examined };
  };
}
