import { LRUCache } from 'lru-cache';
import type { DuplicateGroup, Sameness } from '../store/index.js';
import type { Context } from './context.js';
import { decodeCursor, pageOf, policyPage, policyRange } from './paging.js';
import type { ListRequest, Page, PageRequest } from './registry.js';

const LARGEST_SIZE = 2 ** 31 - 1;

export async function duplicateGroups(
  { store, inForce }: Context,
  { by, filter, first, after }: ListRequest & { by: Sameness },
): Promise<Page<DuplicateGroup>> {
  await inForce.get();
  const [size, fingerprint, terms] = decodeCursor(after, 'group', [LARGEST_SIZE, '', '']);
  const last = { size: Math.min(size, LARGEST_SIZE), fingerprint, terms };
  return pageOf(
    await store.groups.list(by, { filter, after: last, limit: first + 1 }),
    first,
    (group) => ['group', group.size, group.fingerprint, group.terms],
    (group) => ({
      count: group.size,
      fingerprint: group.fingerprint || undefined,
      termsFingerprint: group.terms || undefined,
      filter,
    }),
  );
}

/** A page for each group. The groups are from one list, so they share a kind and a filter. */
export async function groupPolicies(
  { store }: Context,
  groups: readonly DuplicateGroup[],
  request: PageRequest,
) {
  const range = policyRange({ ...request, filter: groups[0]?.filter });
  return (await store.groups.members(groups, range)).map((list) => policyPage(list, request.first));
}

/** By vocabulary and terms fingerprint. Terms are described by reading one policy that has them. */
const summaries = new LRUCache<string, string>({
  maxSize: 2_000_000,
  sizeCalculation: (text) => text.length + 200,
});

/** A summary for people of what each group has in common. */
export async function describeGroups(
  context: Context,
  groups: readonly DuplicateGroup[],
): Promise<string[]> {
  const { state } = await context.inForce.get();
  const byMeaning = groups.flatMap(({ fingerprint }) => fingerprint ?? []);
  const byTerms = groups.flatMap((group) => (group.fingerprint ? [] : group.termsFingerprint!));
  const [meanings, terms] = await Promise.all([
    describeMeanings(context, byMeaning),
    describeTerms(context, byTerms, state.vocabularyKey),
  ]);
  return groups.map(
    ({ fingerprint, termsFingerprint }) =>
      (fingerprint ? meanings.get(fingerprint) : terms.get(termsFingerprint!)) ??
      'These policies have just been deleted.',
  );
}

async function describeMeanings(context: Context, fingerprints: readonly string[]) {
  if (fingerprints.length === 0) return new Map<string, string>();
  const meanings = [...(await context.store.groups.meanings(fingerprints)).values()];
  const texts = await context.runJob('describeMeanings', meanings);
  return new Map(meanings.map(({ fingerprint }, at) => [fingerprint, texts[at]!]));
}

async function describeTerms(context: Context, fingerprints: readonly string[], key: string) {
  const texts = new Map(fingerprints.map((terms) => [terms, summaries.get(key + terms)]));
  const missing = fingerprints.filter((terms) => texts.get(terms) === undefined);
  if (missing.length === 0) return texts;

  // Until it has been read again, a policy may not have the terms that it is stored under.
  const isSettled = !(await context.store.rereads.anyPending());
  const examples = await context.store.groups.examples(missing);
  const { results } = await context.run('describeTerms', [...examples.values()]);
  for (const [at, terms] of [...examples.keys()].entries()) {
    const result = results[at]!;
    if ('problem' in result) {
      texts.set(terms, `These terms can no longer be read: ${result.problem.message}`);
      continue;
    }
    texts.set(terms, result.value);
    if (isSettled) summaries.set(key + terms, result.value);
  }
  return texts;
}
