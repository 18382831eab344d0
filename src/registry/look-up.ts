import type { ResolvedPolicy } from '../core/index.js';
import type { Meaning, NormalPolicy } from '../engine/index.js';
import { OdrlError, unwrap, type Outcome } from '../model/index.js';
import {
  loadDocuments,
  loadSubmissions,
  selectPolicies,
  toStoredPolicy,
  type StoredPolicy,
} from '../store/index.js';
import type { Context } from './context.js';
import { parseId, submissionOf } from './input.js';
import { runWithParents } from './parents.js';
import type { PolicyInput } from './registry.js';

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

export async function getDocumentJson(
  { store }: Context,
  ids: readonly string[],
): Promise<(string | undefined)[]> {
  const documents = await loadDocuments(store.primary.pool, parseIds(ids));
  return ids.map((id) => documents.get(id));
}

export async function getMeanings(
  { store }: Context,
  fingerprints: readonly string[],
): Promise<(Meaning | undefined)[]> {
  const meanings = await store.meanings.byFingerprint(store.primary.pool, fingerprints);
  return fingerprints.map((fingerprint) => meanings.get(fingerprint));
}

export async function resolve(context: Context, input: PolicyInput): Promise<ResolvedPolicy> {
  const { id, document } = checkInput(input);
  if (id === undefined) {
    return unwrap(await runWithParents(context, 'resolve', submissionOf({ ...input, document })));
  }
  return unwrap((await resolveStored(context, [id]))[0]!);
}

export async function resolveStored(
  context: Context,
  ids: readonly string[],
): Promise<Outcome<ResolvedPolicy>[]> {
  const stored = await loadSubmissions(context.store.primary.pool, parseIds(ids));
  const { results } = await context.run(
    'resolve',
    stored.map(({ submission }) => submission),
  );
  const outcomes = new Map(stored.map(({ policy }, at) => [policy.id, results[at]!]));
  return ids.map((id) => outcomes.get(id) ?? { problem: notFound(id).toProblem() });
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
