import { dialectOf, unwrap, type PartialReading } from '../model/index.js';
import type { Catalogue, PolicyFilter } from '../store/index.js';
import { foreseeChanges } from './changes.js';
import type { Context } from './context.js';
import { checkName, isName, submissionOf } from './input.js';
import { decodeCursor, pageOf } from './paging.js';
import { runWithParents } from './parents.js';
import type { CatalogueImport, DocumentInput, Page, PageRequest } from './registry.js';

export async function importCatalogue(
  context: Context,
  name: string,
  input: DocumentInput & { readonly allowEmpty?: boolean },
  /** How many changes may be listed. Without it none is looked for. */
  mostChanges?: number,
): Promise<CatalogueImport> {
  checkName(name, 'catalogue');
  const prepared = unwrap(
    await runWithParents(context, 'prepareCatalogue', submissionOf(context, input), name),
  );
  const { offers, failed, unreadable, incomplete, warnings } = prepared;
  const changes =
    mostChanges === undefined
      ? undefined
      : await foreseeChanges(context, name, prepared, mostChanges);
  const options = {
    spared: [...unreadable, ...incomplete].map(({ dataset }) => dataset),
    allowEmpty: input.allowEmpty,
  };
  const counts = await context.store.catalogues.replace(name, offers, options);
  return { ...counts, failed, warnings, changes };
}

export async function deleteCatalogue({ store }: Context, name: string): Promise<boolean> {
  return isName(name) && store.catalogues.remove(name);
}

export async function getCatalogue({ store }: Context, name: string) {
  return isName(name) ? store.catalogues.get(name) : undefined;
}

/** A question about one catalogue is read in that catalogue's dialect, unless it names another. */
export async function readingOfSearch(
  { store }: Context,
  { document, reading }: { readonly document?: unknown; readonly reading?: PartialReading | null },
  filter?: PolicyFilter | null,
): Promise<PartialReading | null | undefined> {
  const catalogues = [...new Set(filter?.catalogues)];
  if (catalogues.length !== 1 || document == null || reading?.dialect) return reading;
  const [offer] = await store.policies.list({ filter: { catalogues }, after: 0, limit: 1 });
  if (!offer) return reading;
  return { ...reading, dialect: offer.reading.dialect, defaultDialect: dialectOf(offer.reading) };
}

export async function listCatalogues(
  { store }: Context,
  { first, after }: PageRequest,
): Promise<Page<Catalogue>> {
  const [lastId] = decodeCursor(after, 'catalogue', [0]);
  return pageOf(
    await store.catalogues.list(lastId, first + 1),
    first,
    ({ id }) => ['catalogue', id],
    ({ name, importedAt, offerCount }) => ({ name, importedAt, offerCount }),
  );
}
