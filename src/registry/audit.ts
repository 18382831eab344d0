import { isDeepStrictEqual } from 'node:util';
import {
  addPolicies,
  addToOfferCounts,
  deleteIndexRows,
  insertMeanings,
  inSnapshot,
  loadRuns,
  recount,
  removePolicies,
  selectIndexEntries,
  selectMeaningIds,
  selectSources,
  selectTags,
  writeGroupSizes,
  type NewPolicy,
  type Recount,
  type Write,
} from '../store/index.js';
import { cataloguesAfter } from './catalogues.js';
import type { Context } from './context.js';
import { differingParts, successorOf, type Stored } from '../store/inspect.js';
import type { AuditOptions, AuditStep, Difference } from './registry.js';

const DEFAULT_BATCH_SIZE = 500;
const BATCH_BYTES = 32_000_000;

interface Finding {
  readonly stored: Stored;
  readonly message: string;
  /** Absent when the submission can no longer be read. Such a policy is left as it is. */
  readonly successor?: NewPolicy;
}

export async function* verify(context: Context, options?: AuditOptions): AsyncGenerator<AuditStep> {
  for await (const { checked, findings } of inspect(context, 0, options)) {
    yield { checked, differences: findings.map((finding) => report(finding, false)) };
  }
  const counts = await recount(context.store.primary.pool, await catalogueNames(context));
  yield {
    checked: 0,
    differences: miscounts(counts).map((message) => ({ message, mended: false })),
  };
}

export async function* reindex(
  context: Context,
  options?: AuditOptions,
): AsyncGenerator<AuditStep> {
  const { writer, primary, meanings } = context.store;
  const { reindexedTo } = await primary.prisma.registryState.findFirstOrThrow();
  for await (const step of inspect(context, Number(reindexedTo ?? 0), options)) {
    await writer.run(async (write) => {
      await mend(write, step.findings);
      write.state.reindexedTo = step.lastId;
    });
    meanings.clear();
    const differences = step.findings.map((finding) => report(finding, !!finding.successor));
    yield { checked: step.checked, differences };
  }

  const names = await catalogueNames(context);
  const counts = await writer.run(async ({ sql, state, released }) => {
    await sql.query('SET LOCAL enable_seqscan = on');
    const found = await recount(sql, names);
    Object.assign(state, found.counted, { reindexedTo: null });
    await writeGroupSizes(sql, found.groups);
    await addToOfferCounts(sql, new Map(found.offers));
    for (const id of found.unusedMeanings) released.meanings.add(id);
    for (const id of found.unusedDocuments) released.documents.add(id);
    return found;
  });
  yield {
    checked: 0,
    differences: miscounts(counts).map((message) => ({ message, mended: true })),
  };
}

/** Rebuilds the policies after an id, a batch at a time and without holding any lock. */
async function* inspect(context: Context, start: number, options: AuditOptions = {}) {
  const limit = options.batchSize ?? DEFAULT_BATCH_SIZE;
  for (let after = start; ;) {
    const batch = await loadStored(context, after, limit);
    if (batch.length === 0) return;
    const { results } = await context.run(
      'prepareOne',
      batch.map(({ submission }) => submission),
    );
    const findings = batch.flatMap((stored, at): Finding | never[] => {
      const result = results[at]!;
      if ('problem' in result) {
        return { stored, message: `Its submission cannot be read: ${result.problem.message}` };
      }
      const successor = successorOf(stored, result.value);
      const parts = differingParts(stored, successor);
      if (parts.length === 0) return [];
      return {
        stored,
        successor,
        message: `It differs from its submission in: ${parts.join(', ')}.`,
      };
    });
    after = Number(batch.at(-1)!.policy.id);
    yield { checked: batch.length, findings, lastId: after };
  }
}

function loadStored({ store }: Context, after: number, limit: number): Promise<Stored[]> {
  return inSnapshot(store.primary.pool, async (sql) => {
    const batch = (await loadRuns(sql, { after, limit, bytes: BATCH_BYTES })).runs.flat();
    const entries = await selectIndexEntries(
      sql,
      batch.map(({ meaningId }) => meaningId),
    );
    const tags = await selectTags(
      sql,
      batch.map(({ policy }) => policy.id),
    );
    return batch.map((each) => ({
      ...each,
      entry: entries.get(each.meaningId)!,
      tags: tags.get(each.policy.id) ?? [],
    }));
  });
}

/** Writes the policies and their meanings again, but not one that has changed since it was read. */
async function mend(write: Write, findings: readonly Finding[]): Promise<void> {
  if (findings.length === 0) return;
  const { sql } = write;
  const ids = findings.map(({ stored }) => Number(stored.policy.id));
  const documentIds = new Map(
    (await selectSources(sql, { ids })).map((row) => [row.id, row.document_id]),
  );
  const successors = findings.flatMap(({ stored, successor }) =>
    successor && documentIds.get(stored.policy.id) === stored.documentId ? successor : [],
  );

  const entries = new Map(successors.map(({ entry }) => [entry.fingerprint, entry]));
  const meaningIds = await selectMeaningIds(sql, [...entries.keys()]);
  await deleteIndexRows(sql, [...meaningIds.values()]);
  await insertMeanings(
    sql,
    [...meaningIds].map(([fingerprint, id]) => ({ id, entry: entries.get(fingerprint)! })),
  );
  await removePolicies(
    write,
    successors.map(({ replaces }) => Number(replaces!.id)),
  );
  await addPolicies(write, successors);
}

function report({ stored, message }: Finding, mended: boolean): Difference {
  return { policyId: stored.policy.id, message, mended };
}

async function catalogueNames(context: Context): Promise<string[]> {
  return (await cataloguesAfter(context, 0)).map(({ name }) => name);
}

function miscounts(found: Recount): string[] {
  const tally = {
    'Groups of duplicates with a wrong size': found.groups,
    'Catalogues with a wrong number of offers': found.offers,
    'Meanings without a policy': found.unusedMeanings,
    'Documents without a policy': found.unusedDocuments,
  };
  return [
    ...(isDeepStrictEqual(found.counted, found.recorded) ? [] : ['The statistics are wrong.']),
    ...Object.entries(tally).flatMap(([what, { length }]) => (length ? `${what}: ${length}.` : [])),
  ];
}
