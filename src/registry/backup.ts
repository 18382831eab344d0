import { unboundKey, type Submitted } from '../store/index.js';
import { BACKUP_VERSION, type BackupPolicy, type BackupRecord } from './backup-record.js';
import type { Context } from './context.js';
import { decodeCursor, encodeCursor, kindOfCursor } from './paging.js';
import type { Page, PageRequest } from './registry.js';

/** A page ends early once its documents come to this. */
const PAGE_BYTES = 8_000_000;

/** Catalogues, then policies, as lines of JSON from which `restoreRecords` rebuilds everything. */
export async function exportRecords(
  { store }: Context,
  { first, after }: PageRequest,
): Promise<Page<string>> {
  const { lastCatalogue, lastPolicy, from } = placeOf(after);
  const version = BACKUP_VERSION;
  // Each page begins with any catalogues not yet listed, so an offer never precedes its catalogue.
  const range = { after: lastPolicy, limit: first, bytes: PAGE_BYTES };
  const { page, moment } = await store.export(lastCatalogue, range, from);
  const { catalogues, documents, importDates, more: hasNextPage } = page;

  const records: BackupRecord[] = [
    ...catalogues.map(({ name, importedAt }): BackupRecord => {
      return { version, type: 'catalogue', name, importedAt: importedAt.toISOString() };
    }),
    ...documents.map((run): BackupRecord => {
      const { document } = run[0]!.submission;
      return {
        version,
        type: 'document',
        document,
        policies: run.map((each) => backupOf(each, importDates)),
      };
    }),
  ];
  const endCursor = encodeCursor([
    moment ? 'export' : 'backup',
    catalogues.at(-1)?.id ?? lastCatalogue,
    Number(documents.at(-1)?.at(-1)?.policy.id ?? lastPolicy),
    ...(moment ? [moment.version, moment.snapshot] : []),
  ]);
  return {
    nodes: records.map((each) => JSON.stringify(each)),
    pageInfo: { hasNextPage, endCursor },
  };
}

/** The cursor of a last page names no moment, and so leads to what has been added since. */
function placeOf(after: PageRequest['after']) {
  if (kindOfCursor(after) !== 'export') {
    const [lastCatalogue, lastPolicy] = decodeCursor(after, 'backup', [0, 0]);
    return { lastCatalogue, lastPolicy };
  }
  const [lastCatalogue, lastPolicy, version, snapshot] = decodeCursor(after, 'export', [
    0,
    0,
    '',
    '',
  ]);
  return { lastCatalogue, lastPolicy, from: { version, snapshot } };
}

function backupOf(
  { policy, submission, key }: Submitted,
  importDates: ReadonlyMap<string, Date>,
): BackupPolicy {
  const { id, labels, catalogue, dataset, assigners } = policy;
  const { format, reading, uid, position, parents } = submission;
  const offer =
    catalogue === undefined
      ? undefined
      : {
          catalogue,
          importedAt: importDates.get(catalogue)?.toISOString(),
          dataset,
          uid: policy.uid,
          assigners,
          key: unboundKey(key),
        };
  const registeredAt = policy.registeredAt.toISOString();
  return { id, registeredAt, labels, format, reading, uid, position, parents, offer };
}
