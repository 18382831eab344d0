import {
  leadWithRarest,
  listPolicies,
  listPoliciesOfEach,
  tagFilter,
  toStoredPolicy,
  type DuplicateGroup,
  type Fingerprints,
  type PolicyRange,
  type PolicyRow,
  type Sql,
  type StoredPolicy,
} from '../store/index.js';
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
