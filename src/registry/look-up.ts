import type { Resolved } from '../core/index.js';
import type { Meaning, NormalPolicy } from '../engine/index.js';
import { OdrlError, unwrap, type Outcome } from '../model/index.js';
import type { StoredPolicy } from '../store/index.js';
import type { Context } from './context.js';
import { parseId, submissionOf } from './input.js';
import { policyPage, policyRange } from './paging.js';
import { runWithParents } from './parents.js';
import type { DocumentInput, ListRequest, PolicyInput } from './registry.js';

const parseIds = (ids: readonly string[]) => [...new Set(ids.flatMap((id) => parseId(id) ?? []))];

export async function listPolicies({ store }: Context, request: ListRequest) {
  return policyPage(await store.policies.list(policyRange(request)), request.first);
}

// These three answer in the order asked, with undefined for what does not exist.

export async function getPolicies({ store }: Context, ids: readonly string[]) {
  const policies = new Map((await store.policies.get(parseIds(ids))).map((one) => [one.id, one]));
  return ids.map((id) => policies.get(id));
}

export async function getDocumentJson({ store }: Context, ids: readonly string[]) {
  const documents = await store.policies.documents(parseIds(ids));
  return ids.map((id) => documents.get(id));
}

export async function getMeanings({ store, inForce }: Context, fingerprints: readonly string[]) {
  await inForce.get();
  const meanings = await store.meanings(fingerprints);
  return fingerprints.map((fingerprint) => meanings.get(fingerprint));
}

/** Reads a stored policy again, or a document with any parents that the registry holds. */
export async function resolve(context: Context, input: PolicyInput): Promise<Resolved> {
  const { id, document } = checkInput(input);
  if (id === undefined) {
    return unwrap(
      await runWithParents(context, 'resolve', submissionOf(context, { ...input, document })),
    );
  }
  return unwrap((await resolveStored(context, [id]))[0]!);
}

/** The policies of a document, for whoever has to pick one. */
export async function policiesIn(context: Context, input: DocumentInput) {
  return unwrap(await runWithParents(context, 'listPolicies', submissionOf(context, input)));
}

/** `resolve` for many ids, in the order asked. A document is read once for all its policies. */
export async function resolveStored(
  context: Context,
  ids: readonly string[],
): Promise<Outcome<Resolved>[]> {
  const stored = await context.store.policies.submissions(parseIds(ids));
  const submissions = [...stored.values()].map(({ submission }) => submission);
  const { results } = await context.run('resolve', submissions);
  const outcomes = new Map([...stored.keys()].map((id, at) => [id, results[at]!]));
  return ids.map((id) => outcomes.get(id) ?? { problem: notFound(id).toProblem() });
}

/** Like `resolve`, but takes a stored policy's normal form from the store, unless it is outdated. */
export async function normalForm(context: Context, input: PolicyInput): Promise<NormalPolicy> {
  const { id, document } = checkInput(input);
  if (id === undefined) {
    return unwrap(
      await runWithParents(context, 'normalise', submissionOf(context, { ...input, document })),
    );
  }
  await context.inForce.get();
  const [policy] = await getPolicies(context, [id]);
  if (context.hasOwnVocabulary || policy?.isOutdated) {
    const stored = (await context.store.policies.submissions(parseIds([id]))).get(id);
    if (!stored) throw notFound(id);
    const outcome = (await context.run('normalise', [stored.submission])).results[0]!;
    // One that today's reader refuses stays as it was.
    if (context.hasOwnVocabulary || 'value' in outcome) return unwrap(outcome);
  }
  const [meaning] = policy ? await getMeanings(context, [policy.fingerprint]) : [];
  if (!policy || !meaning) throw notFound(id);
  return normalFormOf(policy, meaning);
}

export function normalFormOf(
  { termsFingerprint, warnings, clauses }: StoredPolicy,
  meaning: Meaning,
) {
  return { meaning, termsFingerprint, warnings, clauses };
}

function checkInput({ id, document, uid, index, format, reading }: PolicyInput) {
  if (id == null && document != null) return { document };
  if (id == null || document != null) {
    throw new OdrlError('BAD_USER_INPUT', 'Give exactly one of id and document.');
  }
  if (uid != null || index != null || format != null || reading != null) {
    const message =
      'A stored policy is read as it was registered: id takes no uid, index, format or reading.';
    throw new OdrlError('BAD_USER_INPUT', message);
  }
  return { id };
}

export function notFound(id: string): OdrlError {
  const message = `No policy has the id ${JSON.stringify(id.slice(0, 100))}.`;
  return new OdrlError('NOT_FOUND', message, 'id');
}
