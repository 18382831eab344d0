import type { Db } from '../database/sql.js';
import type { Catalogue } from '../records.js';

const LAST_ID = 2 ** 31 - 1;

export async function findCatalogue({ prisma }: Db, name: string) {
  return (await prisma.catalogue.findUnique({ where: { name }, omit: { id: true } })) ?? undefined;
}

/** In the order of their first import. */
export function listCatalogues(
  { prisma }: Db,
  after = 0,
  take?: number,
): Promise<(Catalogue & { id: number })[]> {
  const where = { id: { gt: Math.min(after, LAST_ID) } };
  return prisma.catalogue.findMany({ where, orderBy: { id: 'asc' }, take });
}

export async function markImported({ prisma }: Db, name: string, importedAt: Date) {
  const create = { name, importedAt, offerCount: 0 };
  await prisma.catalogue.upsert({ where: { name }, create, update: { importedAt } });
}

/** By name, for those that exist. */
export async function selectImportDates({ prisma }: Db, names: readonly string[]) {
  const where = { name: { in: [...new Set(names)] } };
  const found = names.length > 0 ? await prisma.catalogue.findMany({ where }) : [];
  return new Map(found.map(({ name, importedAt }) => [name, importedAt]));
}

export async function deleteCatalogue({ prisma }: Db, name: string): Promise<boolean> {
  return (await prisma.catalogue.deleteMany({ where: { name } })).count > 0;
}

export async function addToOfferCounts({ prisma }: Db, changes: Iterable<[string, number]>) {
  for (const [name, increment] of changes) {
    await prisma.catalogue.updateMany({ where: { name }, data: { offerCount: { increment } } });
  }
}

export const countCatalogues = ({ prisma }: Db) => prisma.catalogue.count();
