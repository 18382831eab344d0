import { toStoredPolicy } from '../store/policy-row.js';
import type { DuplicateGroup, StoredPolicy } from '../store/records.js';
import type { PolicyRow } from '../store/sql/fragments.js';
import { leadWithRarest } from '../store/sql/lead-with-rarest.js';
import {
  listPolicies,
  listPoliciesOfEach,
  type Fingerprints,
  type PolicyRange,
} from '../store/sql/list-policies.js';
import type { Sql } from '../store/sql/sql.js';
import { tagFilter } from '../store/tags.js';
import { decodeCursor, pageOf } from './paging.js';
import type { ListRequest, Page, PageRequest } from './registry.js';

/** Policies with the fingerprints given, oldest first. */
export async function pageOfPolicies<Node>(
  sql: Sql,
  fingerprints: Fingerprints,
  request: ListRequest,
  nodeOf: (row: PolicyRow) => Node,
): Promise<Page<Node>> {
  const rows = await listPolicies(sql, fingerprints, await rangeOf(sql, request));
  return pageOf(rows, request.first, cursorOf, nodeOf);
}

export async function pagesOfGroups(
  sql: Sql,
  groups: readonly DuplicateGroup[],
  request: PageRequest,
): Promise<Page<StoredPolicy>[]> {
  const range = await rangeOf(sql, { ...request, filter: groups[0]?.filter });
  const lists = await listPoliciesOfEach(sql, groups, range);
  return lists.map((rows) => pageOf(rows, request.first, cursorOf, toStoredPolicy));
}

const cursorOf = ({ id }: PolicyRow) => ['policy', Number(id)] as const;

async function rangeOf(sql: Sql, { first, after, filter }: ListRequest): Promise<PolicyRange> {
  const [, lastId] = decodeCursor<[string, number]>(after, ['policy', 0]);
  return { filter: await leadWithRarest(sql, tagFilter(filter)), after: lastId, limit: first + 1 };
}
