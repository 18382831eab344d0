import { LRUCache } from 'lru-cache';
import { describeMeaning } from '../engine/index.js';
import { unwrap } from '../model/index.js';
import {
  countTaggedGroups,
  listGroups,
  loadSubmissions,
  selectGroupExamples,
  tagFilter,
  type DuplicateGroup,
  type Sameness,
  type Statistics,
} from '../store/index.js';
import type { Context } from './context.js';
import { decodeCursor, pageOf } from './paging.js';
import type { ListRequest, Page } from './registry.js';

export async function statistics({ store }: Context): Promise<Statistics> {
  const { prisma } = store.primary;
  const [counts, catalogues] = await Promise.all([
    prisma.registryState.findFirstOrThrow({
      select: { policies: true, distinctMeanings: true, distinctTerms: true },
    }),
    prisma.catalogue.count(),
  ]);
  return { ...counts, catalogues };
}

const LARGEST_SIZE = 2 ** 31 - 1;

export async function duplicateGroups(
  { store }: Context,
  { by, filter, first, after }: ListRequest & { by: Sameness },
): Promise<Page<DuplicateGroup>> {
  const start: [string, number, string, string] = ['group', LARGEST_SIZE, '', ''];
  const [, size, fingerprint, terms] = decodeCursor(after, start);
  const last = { rank: -Math.min(size, LARGEST_SIZE), fingerprint, terms };
  const sql = store.replica.pool;
  const tags = tagFilter(filter);
  const rows = tags
    ? await countTaggedGroups(sql, by, { filter: tags, after: last, limit: first + 1 })
    : await listGroups(sql, by, last, first + 1);
  return pageOf(
    rows,
    first,
    (row) => ['group', -row.rank, row.fingerprint, row.terms],
    (row) => ({
      count: -row.rank,
      fingerprint: row.fingerprint || undefined,
      termsFingerprint: row.terms || undefined,
      filter,
    }),
  );
}

/** By terms fingerprint. Terms are described by reading one policy that has them. */
const summaries = new LRUCache<string, string>({
  maxSize: 2_000_000,
  sizeCalculation: (text) => text.length + 200,
});

export async function describeGroups(
  context: Context,
  groups: readonly DuplicateGroup[],
): Promise<string[]> {
  const { meanings, replica } = context.store;
  const byMeaning = groups.flatMap(({ fingerprint }) => fingerprint ?? []);
  const byTerms = groups.flatMap((group) => (group.fingerprint ? [] : group.termsFingerprint!));
  const [found, texts] = await Promise.all([
    meanings.byFingerprint(replica.pool, byMeaning),
    describeTerms(context, byTerms),
  ]);
  return groups.map(({ fingerprint, termsFingerprint }) => {
    const meaning = fingerprint && found.get(fingerprint);
    if (meaning) return describeMeaning(meaning);
    return texts.get(termsFingerprint ?? '') ?? 'These policies have just been deleted.';
  });
}

async function describeTerms(context: Context, fingerprints: readonly string[]) {
  const texts = new Map(fingerprints.map((terms) => [terms, summaries.get(terms)]));
  const missing = fingerprints.filter((terms) => texts.get(terms) === undefined);
  if (missing.length === 0) return texts;

  const sql = context.store.replica.pool;
  const examples = await loadSubmissions(sql, await selectGroupExamples(sql, missing));
  const { results } = await context.run(
    'describeTerms',
    examples.map(({ submission }) => submission),
  );
  for (const [at, { policy }] of examples.entries()) {
    const text = unwrap(results[at]!);
    texts.set(policy.termsFingerprint, text);
    summaries.set(policy.termsFingerprint, text);
  }
  return texts;
}
