import type { Db } from './database/sql.js';
import { loadRuns, type Range } from './submissions.js';
import { listCatalogues, selectImportDates } from './tables/catalogue.js';

/** Up to `range.limit` records: the catalogues after an id, and then documents with their policies. */
export async function readRecords(db: Db, lastCatalogue: number, range: Range) {
  const { limit } = range;
  const { runs, more } = await loadRuns(db, range);
  const pending = await listCatalogues(db, lastCatalogue, limit + 1);
  const catalogues = pending.slice(0, limit);
  const documents = runs.slice(0, limit - catalogues.length);
  const names = documents.flat().flatMap(({ policy }) => policy.catalogue ?? []);
  return {
    catalogues,
    documents,
    importDates: await selectImportDates(db, names),
    more: more || pending.length + runs.length > limit,
  };
}
