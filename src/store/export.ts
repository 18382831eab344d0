import type { Db } from './database/sql.js';
import { loadRuns, type Range } from './submissions.js';
import { listCatalogues, selectImportDates } from './tables/catalogue.js';
import { nextVocabulary } from './tables/vocabulary.js';

/** The ids of the last ones that an export has listed. */
export type Listed = Readonly<Record<'vocabulary' | 'catalogue', number>>;

/**
 * Up to `range.limit` records, in the order in which a restore needs them: vocabularies, catalogues,
 * and then documents with their policies. A vocabulary may be large, so each has a page.
 */
export async function readRecords(db: Db, last: Listed, range: Range) {
  const vocabulary = await nextVocabulary(db, last.vocabulary);
  if (vocabulary) {
    const importDates = new Map<string, Date>();
    return { vocabularies: [vocabulary], catalogues: [], documents: [], importDates, more: true };
  }
  const { limit } = range;
  const { runs, more } = await loadRuns(db, range);
  const pending = await listCatalogues(db, last.catalogue, limit + 1);
  const catalogues = pending.slice(0, limit);
  const documents = runs.slice(0, limit - catalogues.length);
  const names = documents.flat().flatMap(({ policy }) => policy.catalogue ?? []);
  return {
    vocabularies: [],
    catalogues,
    documents,
    importDates: await selectImportDates(db, names),
    more: more || pending.length + runs.length > limit,
  };
}
