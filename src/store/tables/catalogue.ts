import type { Session } from '../database/sql.js';
import type { Catalogue } from '../records.js';

const LAST_ID = 2 ** 31 - 1;

export async function findCatalogue({ prisma }: Session, name: string) {
  return (await prisma.catalogue.findUnique({ where: { name }, omit: { id: true } })) ?? undefined;
}

/** In the order of their first import. */
export function listCatalogues(
  { prisma }: Session,
  after = 0,
  take?: number,
): Promise<(Catalogue & { id: number })[]> {
  const where = { id: { gt: Math.min(after, LAST_ID) } };
  return prisma.catalogue.findMany({ where, orderBy: { id: 'asc' }, take });
}

export async function markImported({ prisma }: Session, name: string, importedAt: Date) {
  const create = { name, importedAt, offerCount: 0 };
  await prisma.catalogue.upsert({ where: { name }, create, update: { importedAt } });
}

/** False when there is one of that name, which stays as it is. */
export async function createCatalogue(session: Session, name: string, importedAt: Date) {
  if (await findCatalogue(session, name)) return false;
  await markImported(session, name, importedAt);
  return true;
}

export async function deleteCatalogue({ prisma }: Session, name: string): Promise<boolean> {
  return (await prisma.catalogue.deleteMany({ where: { name } })).count > 0;
}

export async function addToOfferCounts({ prisma }: Session, changes: Iterable<[string, number]>) {
  for (const [name, increment] of changes) {
    await prisma.catalogue.updateMany({ where: { name }, data: { offerCount: { increment } } });
  }
}
