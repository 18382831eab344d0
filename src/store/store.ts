import type { Database } from './database/index.js';
import type { Moment } from './database/moments.js';
import { readRecords, type Listed } from './export.js';
import { inspect } from './inspect.js';
import type { Statistics } from './records.js';
import { countPending, settle, watchPending } from './rereads.js';
import { listPolicies, type Fingerprints, type PolicyRange } from './search/list-policies.js';
import { search, type Search, type SearchRequest } from './search/search.js';
import { ShapeCache } from './search/shape-cache.js';
import { loadDocuments, loadRuns, loadSubmissions, type Range } from './submissions.js';
import { countCatalogues, findCatalogue, listCatalogues } from './tables/catalogue.js';
import { listGroups } from './tables/duplicate-group.js';
import { holdsUncanonical, MeaningCache } from './tables/meaning.js';
import { selectNewest } from './tables/policy-tag.js';
import { selectExamples, selectOffers, selectPolicies, toStoredPolicy } from './tables/policy.js';
import { readCounts, readReindexedTo, saveReindexedTo } from './tables/registry-state.js';
import { vocabularyStore } from './vocabularies.js';
import { setLabels } from './write/labels.js';
import { mend, type Repair } from './write/operations.js';
import { removePolicies } from './write/policies.js';
import { findMiscounts, mendMiscounts } from './write/recount.js';
import { sizedWrites } from './write/sized.js';
import { Writer, type Write } from './write/writer.js';

export type Store = ReturnType<typeof createStore>;

/**
 * Everything that can be asked of the database. Searches and groups read the replica. The rest
 * reads the primary, so a policy can be read as soon as it has been registered.
 */
export function createStore({ primary, replica, ping, close }: Database, mostRareRules?: number) {
  const writer = new Writer(primary);
  const sized = sizedWrites(writer, primary);
  const meanings = new MeaningCache();
  const shapes = new ShapeCache(() => meanings.clear(), mostRareRules);
  const anyPending = watchPending(primary);
  const writing =
    <Args extends unknown[], Result>(work: (write: Write, ...args: Args) => Promise<Result>) =>
    (...args: Args) =>
      writer.run((write) => work(write, ...args));
  const { onceReplicated, ...vocabularies } = vocabularyStore(primary, replica, writing, meanings);

  return {
    vocabularies,
    policies: {
      add: sized.add,
      addAll: sized.addAll,
      remove: writer.shared(removePolicies),
      setLabels: writing(setLabels),
      get: async (ids: readonly number[]) =>
        (await selectPolicies(primary, ids)).map(toStoredPolicy),
      list: async (range: PolicyRange) => (await listPolicies(primary, [{}], range))[0]!,
      documents: loadDocuments.bind(null, primary),
      submissions: loadSubmissions.bind(null, primary),
      async newestWithUids(uids: readonly string[]) {
        const newest = await selectNewest(primary, uids);
        const found = await loadSubmissions(
          primary,
          newest.map(({ id }) => Number(id)),
        );
        return newest.flatMap((one) =>
          found.has(one.id) ? { ...one, ...found.get(one.id)! } : [],
        );
      },
    },
    meanings: (fingerprints: readonly string[]) => meanings.load(primary, fingerprints),
    search: onceReplicated((question: Search, request: SearchRequest) =>
      search(replica, { meanings, shapes }, question, request),
    ),
    holdsUncanonical: () => holdsUncanonical(replica),
    groups: {
      list: onceReplicated(listGroups.bind(null, replica)),
      members: onceReplicated((groups: readonly Fingerprints[], range: PolicyRange) =>
        listPolicies(replica, groups, range),
      ),
      meanings: (fingerprints: readonly string[]) => meanings.load(replica, fingerprints),
      /** For each terms fingerprint, the submission of one policy that has it. */
      async examples(termsFingerprints: readonly string[]) {
        const rows = await selectExamples(replica, termsFingerprints);
        const terms = new Map(rows.map((row) => [row.id, row.terms_fingerprint]));
        const found = await loadSubmissions(replica, [...terms.keys()].map(Number));
        return new Map([...found].map(([id, { submission }]) => [terms.get(id)!, submission]));
      },
    },
    catalogues: {
      get: findCatalogue.bind(null, primary),
      list: listCatalogues.bind(null, primary),
      offers: async (name: string) =>
        (await selectOffers(primary, name)).map(toStoredPolicy).sort((a, b) => +a.id - +b.id),
      replace: sized.replaceOffers,
      remove: sized.removeCatalogue,
    },
    statistics: async (): Promise<Statistics> => {
      const [counts, catalogues, pendingRereads] = await Promise.all([
        readCounts(primary),
        countCatalogues(primary),
        anyPending().then((any) => countPending(primary, any)),
      ]);
      return { ...counts, catalogues, pendingRereads };
    },
    rereads: {
      /** As searches see it. */
      anyPending: replica === primary ? anyPending : watchPending(replica),
      load: async (range: Range) =>
        (await primary.snapshot((db) => loadRuns(db, range))).runs.flat(),
      settle: writing(settle),
    },
    export: (last: Listed, range: Range, moment?: Moment) =>
      primary.moments.read(moment, (db) => readRecords(db, last, range)),
    restore: sized.restore,
    audit: {
      inspect: (range: Range) => primary.snapshot((db) => inspect(db, range)),
      miscounts: () => primary.snapshot(findMiscounts),
      reindexedTo: () => readReindexedTo(primary),
      /** One step of a reindex, which has then got as far as the policy `lastId`. */
      async mend(repairs: readonly Repair[], lastId: number) {
        await writer.run((write) =>
          mend(write, repairs).then(() => saveReindexedTo(write, lastId)),
        );
        meanings.clear();
      },
      /** The last step of a reindex. */
      mendCounts: writing((write) => saveReindexedTo(write, null).then(() => mendMiscounts(write))),
    },
    /** How many connections to each server are in which state. */
    connections: () =>
      Object.entries(replica === primary ? { primary } : { primary, replica }).map(
        ([name, { pool }]) => {
          const { totalCount, idleCount: idle, waitingCount: waiting } = pool;
          return { name, states: { busy: totalCount - idle, idle, waiting } };
        },
      ),
    ping,
    close,
  };
}
