import { completeReading } from '../model/reading.js';
import { selectCatalogues } from '../store/sql/select-catalogues.js';
import { upsertCatalogue } from '../store/sql/upsert-catalogue.js';
import { loadRuns, type Submitted } from '../store/submissions.js';
import { inSnapshot } from '../store/transaction.js';
import { addPolicies, type NewPolicy } from '../store/write/add-policies.js';
import {
  BACKUP_VERSION,
  parseRecord,
  type BackupPolicy,
  type BackupRecord,
} from './backup-record.js';
import { cataloguesAfter } from './catalogues.js';
import type { Context } from './context.js';
import { attempt } from './outcome.js';
import { decodeCursor, encodeCursor } from './paging.js';
import type { Failure, Page, PageRequest, Restoration } from './registry.js';

/** A page ends early once its documents come to this. */
const PAGE_BYTES = 8_000_000;

export async function exportRecords(
  context: Context,
  { first, after }: PageRequest,
): Promise<Page<string>> {
  const [, lastCatalogue, lastPolicy] = decodeCursor<[string, number, number]>(after, [
    'backup',
    0,
    0,
  ]);
  const version = BACKUP_VERSION;
  // Each page begins with any catalogues not yet listed, so an offer never precedes its catalogue.
  const { runs, more } = await inSnapshot(context.store.primary.pool, (sql) =>
    loadRuns(sql, { after: lastPolicy, limit: first, bytes: PAGE_BYTES }),
  );
  const pending = await cataloguesAfter(context, lastCatalogue, first + 1);
  const catalogues = pending.slice(0, first);
  const documents = runs.slice(0, first - catalogues.length);

  const records: BackupRecord[] = [
    ...catalogues.map(({ name, importedAt }): BackupRecord => {
      return { version, type: 'catalogue', name, importedAt: importedAt.toISOString() };
    }),
    ...documents.map((run): BackupRecord => {
      const { document } = run[0]!.submission;
      return { version, type: 'document', document, policies: run.map(backupOf) };
    }),
  ];
  const endCursor = encodeCursor([
    'backup',
    catalogues.at(-1)?.id ?? lastCatalogue,
    Number(documents.at(-1)?.at(-1)?.policy.id ?? lastPolicy),
  ]);
  const hasNextPage = more || pending.length + runs.length > first;
  return {
    nodes: records.map((each) => JSON.stringify(each)),
    pageInfo: { hasNextPage, endCursor },
  };
}

function backupOf({ policy, submission, key }: Submitted): BackupPolicy {
  const { id, labels, catalogue, dataset, assigners } = policy;
  const { format, reading, uid, position, parents } = submission;
  const offer =
    catalogue === undefined ? undefined : { catalogue, dataset, uid: policy.uid, assigners, key };
  const registeredAt = policy.registeredAt.toISOString();
  return { id, registeredAt, labels, format, reading, uid, position, parents, offer };
}

/** Reads every submission anew, and stores all that can be read in one transaction. */
export async function restoreRecords(
  context: Context,
  lines: readonly string[],
): Promise<Restoration> {
  const failed: Failure[] = [];
  const catalogues = new Map<string, Date>();
  const listed: { index: number; document: string | object; backup: BackupPolicy }[] = [];
  for (const [index, line] of lines.entries()) {
    const parsed = await attempt(() => parseRecord(line));
    if ('problem' in parsed) {
      failed.push({ index, problem: parsed.problem });
    } else if (parsed.value.type === 'catalogue') {
      catalogues.set(parsed.value.name, new Date(parsed.value.importedAt));
    } else {
      const { document, policies } = parsed.value;
      for (const backup of policies) listed.push({ index, document, backup });
    }
  }

  const { results } = await context.run(
    'prepareOne',
    listed.map(({ document, backup: { format, reading, uid, position, parents } }) => {
      return { document, format, reading: completeReading(reading), uid, position, parents };
    }),
  );
  const policies = listed.flatMap(({ index, backup }, at) => {
    const result = results[at]!;
    if ('value' in result) return restored(result.value, backup);
    failed.push({ index, uid: backup.offer?.uid ?? backup.uid, problem: result.problem });
    return [];
  });

  const created = await context.store.writer.run(async (write) => {
    const names = new Set(policies.flatMap(({ details }) => details.catalogue ?? []));
    const existing = await selectCatalogues(write.sql, [...catalogues.keys(), ...names]);
    for (const name of new Set([...catalogues.keys(), ...names])) {
      if (!existing.has(name))
        await upsertCatalogue(write.sql, name, catalogues.get(name) ?? new Date());
    }
    const added = await addPolicies(write, policies);
    return [
      ...[...catalogues.keys()].map((name) => !existing.has(name)),
      ...added.map((each) => each.created),
    ];
  });
  const count = created.filter(Boolean).length;
  return {
    restored: count,
    unchanged: created.length - count,
    failed: failed.sort((a, b) => a.index - b.index),
  };
}

function restored(policy: NewPolicy, { id, registeredAt, labels, offer }: BackupPolicy): NewPolicy {
  const { key = policy.key, ...fromCatalogue } = offer ?? {};
  return {
    ...policy,
    key,
    details: { ...policy.details, labels, ...fromCatalogue },
    restores: { id, registeredAt: new Date(registeredAt) },
  };
}
