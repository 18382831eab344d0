import { unwrap } from '../model/index.js';
import {
  addPolicies,
  deleteCatalogueRow,
  encodeDetails,
  removePolicies,
  selectOffers,
  upsertCatalogue,
  type Catalogue,
  type NewPolicy,
  type PolicyRow,
} from '../store/index.js';
import type { Context } from './context.js';
import { checkCatalogueName, isCatalogueName, submissionOf } from './input.js';
import { decodeCursor, pageOf } from './paging.js';
import { runWithParents } from './parents.js';
import type { CatalogueImport, DocumentInput, Page, PageRequest } from './registry.js';

export async function importCatalogue(
  context: Context,
  name: string,
  input: DocumentInput,
): Promise<CatalogueImport> {
  checkCatalogueName(name);
  const { offers, failed } = unwrap(
    await runWithParents(context, 'prepareCatalogue', submissionOf(input), name),
  );

  return context.store.writer.run(async (write) => {
    const catalogue = await upsertCatalogue(write.sql, name, new Date());
    const outgoing = new Map((await selectOffers(write.sql, name)).map((row) => [row.key, row]));
    const before = outgoing.size;
    const incoming: NewPolicy[] = [];
    let unchanged = 0;
    for (const offer of offers) {
      const row = outgoing.get(offer.key);
      if (row) unchanged++;
      if (row && isStoredAs(offer, row)) outgoing.delete(offer.key);
      // An offer under a new id is written again, with the id and date of its record.
      else
        incoming.push({
          ...offer,
          replaces: row && { id: row.id, registeredAt: row.registered_at },
        });
    }
    await removePolicies(
      write,
      [...outgoing.values()].map(({ id }) => Number(id)),
    );
    await addPolicies(write, incoming);
    return {
      catalogue: { ...catalogue, offerCount: offers.length },
      added: offers.length - unchanged,
      removed: before - unchanged,
      unchanged,
      failed,
    };
  });
}

function isStoredAs({ entry, termsFingerprint, details }: NewPolicy, row: PolicyRow): boolean {
  return (
    entry.fingerprint === row.fingerprint &&
    termsFingerprint === row.terms_fingerprint &&
    encodeDetails(details) === row.details
  );
}

export async function deleteCatalogue({ store }: Context, name: string): Promise<boolean> {
  if (!isCatalogueName(name)) return false;
  return store.writer.run(async (write) => {
    const offers = await selectOffers(write.sql, name);
    await removePolicies(
      write,
      offers.map(({ id }) => Number(id)),
    );
    return deleteCatalogueRow(write.sql, name);
  });
}

export async function getCatalogue(
  { store }: Context,
  name: string,
): Promise<Catalogue | undefined> {
  if (!isCatalogueName(name)) return undefined;
  const found = await store.primary.prisma.catalogue.findUnique({
    where: { name },
    omit: { id: true },
  });
  return found ?? undefined;
}

export async function listCatalogues(
  context: Context,
  { first, after }: PageRequest,
): Promise<Page<Catalogue>> {
  const [, lastId] = decodeCursor<[string, number]>(after, ['catalogue', 0]);
  return pageOf(
    await cataloguesAfter(context, lastId, first + 1),
    first,
    ({ id }) => ['catalogue', id],
    ({ name, importedAt, offerCount }) => ({ name, importedAt, offerCount }),
  );
}

const LAST_CATALOGUE_ID = 2 ** 31 - 1;

export function cataloguesAfter({ store }: Context, id: number, take?: number) {
  return store.primary.prisma.catalogue.findMany({
    where: { id: { gt: Math.min(id, LAST_CATALOGUE_ID) } },
    orderBy: { id: 'asc' },
    take,
  });
}
