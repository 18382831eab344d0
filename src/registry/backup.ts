import { unboundKey, type Submitted } from '../store/index.js';
import { BACKUP_VERSION, type BackupPolicy, type BackupRecord } from './backup-record.js';
import type { Context } from './context.js';
import { decodeCursor, encodeCursor, isCursorOf } from './paging.js';
import type { Page, PageRequest } from './registry.js';

/** A page ends early once its documents come to this. */
const PAGE_BYTES = 8_000_000;

/** Vocabularies, catalogues and then policies, as lines of JSON from which `restoreRecords` rebuilds everything. */
export async function exportRecords(
  { store }: Context,
  { first, after }: PageRequest,
): Promise<Page<string>> {
  const { from, ...last } = placeOf(after);
  const range = { after: last.policy, limit: first, bytes: PAGE_BYTES };
  const { page, moment } = await store.export(last, range, from);
  const { vocabularies, catalogues, documents, importDates, more: hasNextPage } = page;

  const version = BACKUP_VERSION;
  const records: BackupRecord[] = [
    ...vocabularies.map(({ name, updatedAt, input }): BackupRecord => {
      return { version, type: 'vocabulary', name, updatedAt: updatedAt.toISOString(), ...input };
    }),
    ...catalogues.map(({ name, importedAt }): BackupRecord => {
      return { version, type: 'catalogue', name, importedAt: importedAt.toISOString() };
    }),
    ...documents.map((run): BackupRecord => {
      const { document } = run[0]!.submission;
      const policies = run.map((each) => backupOf(each, importDates));
      return { version, type: 'document', document, policies };
    }),
  ];
  const endCursor = encodeCursor([
    'export',
    vocabularies.at(-1)?.id ?? last.vocabulary,
    catalogues.at(-1)?.id ?? last.catalogue,
    Number(documents.at(-1)?.at(-1)?.policy.id ?? last.policy),
    moment?.version ?? '',
    moment?.snapshot ?? '',
  ]);
  return {
    nodes: records.map((each) => JSON.stringify(each)),
    pageInfo: { hasNextPage, endCursor },
  };
}

/** The cursor of a last page names no moment, and so leads to what has been added since. */
function placeOf(after: PageRequest['after']) {
  // As release 0.1.0 gave them.
  if (isCursorOf(after, 'backup')) {
    const [catalogue, policy] = decodeCursor(after, 'backup', [0, 0]);
    return { vocabulary: 0, catalogue, policy };
  }
  const place = decodeCursor(after, 'export', [0, 0, 0, '', '']);
  const [vocabulary, catalogue, policy, version, snapshot] = place;
  return { vocabulary, catalogue, policy, from: version ? { version, snapshot } : undefined };
}

function backupOf(
  { policy, submission, key }: Submitted,
  importDates: ReadonlyMap<string, Date>,
): BackupPolicy {
  const { id, labels, catalogue, dataset, title, assigners } = policy;
  const { format, reading, uid, position, parents } = submission;
  const offer =
    catalogue === undefined
      ? undefined
      : {
          catalogue,
          importedAt: importDates.get(catalogue)?.toISOString(),
          dataset,
          title,
          uid: policy.uid,
          assigners,
          key: unboundKey(key),
        };
  const registeredAt = policy.registeredAt.toISOString();
  return { id, registeredAt, labels, format, reading, uid, position, parents, offer };
}
