import { hash } from 'node:crypto';
import { append } from '../../values/index.js';
import { raw, sql, type Db, type Sql } from '../database/sql.js';
import type { PolicyFilter, StoredPolicy } from '../records.js';

/** A filter as hashes. Lists start from a `lead` tag and check the `rest`. */
export interface TagFilter {
  /** A policy has one of these. */
  readonly lead: readonly string[];
  /** Whether few policies are likely to have them. */
  readonly narrow: boolean;
  /** A policy has all of `all` and, if given, one of `any`. */
  readonly rest?: { readonly all: readonly string[]; readonly any?: readonly string[] };
}

type Field = 'uid' | 'dataset' | 'label' | 'assigner' | 'catalogue';
type Tagged = Pick<StoredPolicy, 'uid' | 'dataset' | 'labels' | 'assigners' | 'catalogue'>;

/** A signed 64-bit hash, so that text of any length and content can be indexed. */
export function tagOf(field: Field, value: string): string {
  return String(hash('sha256', JSON.stringify([field, value]), 'buffer').readBigInt64BE());
}

function tags(field: Field, values: string | readonly string[] | null | undefined): string[] {
  if (typeof values === 'string') return [tagOf(field, values)];
  return values?.length ? [...new Set(values)].map((value) => tagOf(field, value)) : [];
}

export function tagsOf(policy: Tagged): string[] {
  return [
    ...tags('uid', policy.uid),
    ...tags('dataset', policy.dataset),
    ...tags('label', policy.labels),
    ...tags('assigner', policy.assigners),
    ...tags('catalogue', policy.catalogue),
  ];
}

/** Undefined when every policy passes. */
export function tagFilter(filter: PolicyFilter | null | undefined): TagFilter | undefined {
  if (!filter) return undefined;
  const narrowing = [...tags('uid', filter.uid), ...tags('dataset', filter.dataset)];
  const [lead, ...all] = [
    ...narrowing,
    ...tags('label', filter.labels),
    ...tags('assigner', filter.assigner),
  ];
  const any = filter.catalogues ? tags('catalogue', filter.catalogues) : undefined;
  if (lead === undefined) return any && { lead: any, narrow: false };
  const rest = all.length > 0 || any ? { all, any } : undefined;
  return { lead: [lead], narrow: narrowing.length > 0, rest };
}

/** Index rows read in all, to tell rare tags from common ones. */
const COUNTED_ROWS = 4000;

/** The same filter, led by the condition that the fewest policies meet. Ties change nothing. */
export async function leadWithRarest(db: Db, filter?: TagFilter): Promise<TagFilter | undefined> {
  if (!filter?.rest) return filter;
  const { any } = filter.rest;
  const all = [...filter.lead, ...filter.rest.all];
  const asked = [...all, ...(any ?? [])];
  const cap = Math.ceil(COUNTED_ROWS / asked.length);
  const rows = await db.query<{ count: number }>(sql`
    SELECT (SELECT count(*)::integer FROM (
        SELECT FROM policy_tag t WHERE t.tag >= given.tag AND t.tag <= given.tag
        ORDER BY t.tag, t.policy_id LIMIT ${cap}
      ) tagged) AS count
    FROM unnest(${asked}::bigint[]) WITH ORDINALITY given (tag, place) ORDER BY place`);
  const counts = rows.map(({ count }) => count);

  const fewest = Math.min(...counts.slice(0, all.length));
  const inAny = counts.slice(all.length).reduce((sum, count) => sum + count, 0);
  if (any && inAny < fewest) return { lead: any, narrow: true, rest: { all } };
  const rarest = counts.indexOf(fewest);
  const rest = { all: all.toSpliced(rarest, 1), any };
  return { lead: [all[rarest]!], narrow: filter.narrow || fewest < cap, rest };
}

/** Whether the policy whose id is in `column` has all of the tags `all` and one of `any`. */
export function hasTags(column: string, wanted: TagFilter['rest']): Sql {
  if (!wanted) return sql`true`;
  const any = wanted.any ? sql`AND array_agg(tag) && ${wanted.any}::bigint[]` : sql``;
  return sql`(SELECT array_agg(tag) @> ${wanted.all}::bigint[] ${any}
    FROM policy_tag own WHERE own.policy_id = ${raw(column)})`;
}

/** For each of the uids, the id of the newest registered policy, or else of the newest offer. */
export async function selectNewest(db: Db, uids: readonly string[]) {
  const newest = (condition: Sql, skipped = 0) => sql`(
    SELECT policy_id FROM policy_tag t WHERE t.tag >= wanted.tag AND t.tag <= wanted.tag ${condition}
    ORDER BY t.tag DESC, t.policy_id DESC LIMIT 1 OFFSET ${raw(skipped)})`;
  // Only a key can look like this, since a quote inside a JSON string is escaped.
  const registered = sql`AND (SELECT strpos(details, ',"catalogue":') FROM policy WHERE id = policy_id) = 0`;
  const rows = await db.query<{ id: string | null; rival: string | null }>(sql`
    SELECT coalesce(${newest(registered)}, ${newest(sql``)}) AS id, ${newest(registered, 1)} AS rival
    FROM unnest(${tags('uid', uids)}::bigint[]) wanted (tag)`);
  return rows.flatMap(({ id, rival }) =>
    id === null ? [] : { id, isOneOfSeveral: rival !== null },
  );
}

/** The tag rows of each policy, as "tag meaningId". */
export async function selectTags({ prisma }: Db, policyIds: readonly string[]) {
  const where = { policyId: { in: policyIds.map(BigInt) } };
  const held = new Map<string, string[]>();
  for (const { tag, policyId, meaningId } of await prisma.policyTag.findMany({ where })) {
    append(held, String(policyId), `${tag} ${meaningId}`);
  }
  return held;
}
