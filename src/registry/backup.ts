import type { Submitted } from '../store/index.js';
import { BACKUP_VERSION, type BackupPolicy, type BackupRecord } from './backup-record.js';
import type { Context } from './context.js';
import { decodeCursor, encodeCursor } from './paging.js';
import type { Page, PageRequest } from './registry.js';

/** A page ends early once its documents come to this. */
const PAGE_BYTES = 8_000_000;

/** Catalogues, then policies, as lines of JSON from which `restoreRecords` rebuilds everything. */
export async function exportRecords(
  { store }: Context,
  { first, after }: PageRequest,
): Promise<Page<string>> {
  const [lastCatalogue, lastPolicy] = decodeCursor(after, 'backup', [0, 0]);
  const version = BACKUP_VERSION;
  // Each page begins with any catalogues not yet listed, so an offer never precedes its catalogue.
  const range = { after: lastPolicy, limit: first, bytes: PAGE_BYTES };
  const { runs, more } = await store.policies.byDocument(range);
  const pending = await store.catalogues.list(lastCatalogue, first + 1);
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
