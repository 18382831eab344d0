import type { Meaning, NormalPolicy } from '../engine/types.js';
import { OdrlError } from '../model/problem.js';
import { toStoredPolicy } from '../store/policy-row.js';
import type { Document, StoredPolicy } from '../store/records.js';
import { leadWithRarest } from '../store/sql/lead-with-rarest.js';
import { listPolicies, type PolicySelection } from '../store/sql/list-policies.js';
import type { PolicyRow } from '../store/sql/fragments.js';
import { selectPolicies } from '../store/sql/select-policies.js';
import type { Sql } from '../store/sql/sql.js';
import { loadSubmissions } from '../store/submissions.js';
import { tagFilter } from '../store/tags.js';
import type { Context } from './context.js';
import { parseId, submissionOf } from './input.js';
import { unwrap } from './outcome.js';
import { decodeCursor, pageOf } from './paging.js';
import { runWithParents } from './parents.js';
import type { ListRequest, Page, PolicyInput, ResolvedPolicy } from './registry.js';

// Reads by id go to the primary, so a policy can be read as soon as it has been registered.

const parseIds = (ids: readonly string[]) => [...new Set(ids.flatMap((id) => parseId(id) ?? []))];

export async function getPolicies(
  { store }: Context,
  ids: readonly string[],
): Promise<(StoredPolicy | undefined)[]> {
  const rows = await selectPolicies(store.primary.pool, parseIds(ids));
  const policies = new Map(rows.map((row) => [row.id, toStoredPolicy(row)]));
  return ids.map((id) => policies.get(id));
}

export async function getDocuments(
  { store }: Context,
  ids: readonly string[],
): Promise<(Document | undefined)[]> {
  const found = await loadSubmissions(store.primary.pool, parseIds(ids));
  const documents = new Map(
    found.map(({ policy, submission }) => [policy.id, submission.document]),
  );
  return ids.map((id) => documents.get(id));
}

export async function getMeanings(
  { store }: Context,
  fingerprints: readonly string[],
): Promise<(Meaning | undefined)[]> {
  const meanings = await store.meanings.byFingerprint(store.primary.pool, fingerprints);
  return fingerprints.map((fingerprint) => meanings.get(fingerprint));
}

/** Policies with the fingerprints given, oldest first. */
export async function pageOfPolicies<Node>(
  sql: Sql,
  { fingerprint, termsFingerprint }: Pick<PolicySelection, 'fingerprint' | 'termsFingerprint'>,
  { first, after, filter }: ListRequest,
  nodeOf: (row: PolicyRow) => Node,
): Promise<Page<Node>> {
  const [, lastId] = decodeCursor<[string, number]>(after, ['policy', 0]);
  const tags = await leadWithRarest(sql, tagFilter(filter));
  const range = { filter: tags, after: lastId, limit: first + 1 };
  const rows = await listPolicies(sql, { fingerprint, termsFingerprint, ...range });
  return pageOf(rows, first, ({ id }) => ['policy', Number(id)], nodeOf);
}

export async function resolve(context: Context, input: PolicyInput): Promise<ResolvedPolicy> {
  const { id, document } = checkInput(input);
  if (id === undefined) {
    return unwrap(await runWithParents(context, 'resolve', submissionOf({ ...input, document })));
  }
  const [stored] = await loadSubmissions(context.store.primary.pool, parseIds([id]));
  if (!stored) throw notFound(id);
  return unwrap((await context.run('resolve', [stored.submission])).results[0]!);
}

export async function normalForm(context: Context, input: PolicyInput): Promise<NormalPolicy> {
  const { id, document } = checkInput(input);
  if (id === undefined) {
    return unwrap(await runWithParents(context, 'normalise', submissionOf({ ...input, document })));
  }
  const [policy] = await getPolicies(context, [id]);
  const [meaning] = policy ? await getMeanings(context, [policy.fingerprint]) : [];
  if (!policy || !meaning) throw notFound(id);
  return normalFormOf(policy, meaning);
}

export function normalFormOf({ termsFingerprint, warnings }: StoredPolicy, meaning: Meaning) {
  return { meaning, termsFingerprint, warnings };
}

function checkInput({ id, document, uid, format, reading }: PolicyInput) {
  if (id == null && document != null) return { document };
  if (id == null || document != null) {
    throw new OdrlError('BAD_USER_INPUT', 'Give exactly one of id and document.');
  }
  if (uid != null || format != null || reading != null) {
    const message =
      'A stored policy is read as it was registered: id takes no uid, format or reading.';
    throw new OdrlError('BAD_USER_INPUT', message);
  }
  return { id };
}

function notFound(id: string): OdrlError {
  return new OdrlError(
    'NOT_FOUND',
    `No policy has the id ${JSON.stringify(id.slice(0, 100))}.`,
    'id',
  );
}
