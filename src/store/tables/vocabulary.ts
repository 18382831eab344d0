import type { Document, VocabularyInput } from '../../model/index.js';
import type { Db } from '../database/sql.js';

export type VocabularySettings = Omit<VocabularyInput, 'document'>;

export interface StoredVocabulary extends VocabularySettings {
  readonly name: string;
  readonly nameCount: number;
  readonly updatedAt: Date;
  /** False while questions are still answered without it. */
  readonly isInForce: boolean;
}

export interface NewVocabulary {
  readonly name: string;
  readonly nameCount: number;
  readonly updatedAt: Date;
  readonly input: VocabularySettings & { readonly document?: Document };
  /** JSON. They are what counts, so a newer parser or list of places changes nothing unasked. */
  readonly statements: string;
}

/** Those that were put last, and those that questions are answered under. */
export type Which = 'isWanted' | 'isInForce';

const IN_ORDER = { id: 'asc' } as const;

export async function listVocabularies({ prisma }: Db): Promise<StoredVocabulary[]> {
  const rows = await prisma.vocabulary.findMany({
    where: { isWanted: true },
    select: { name: true, nameCount: true, updatedAt: true, isInForce: true, settings: true },
    orderBy: { name: 'asc' },
  });
  return rows.map(({ settings, ...row }) => ({
    ...row,
    ...(JSON.parse(settings) as VocabularySettings),
  }));
}

export function selectStatements({ prisma }: Db, which: Which) {
  const select = { name: true, statements: true };
  return prisma.vocabulary.findMany({ where: { [which]: true }, select, orderBy: IN_ORDER });
}

/** The next wanted vocabulary after an id, whole. */
export async function nextVocabulary({ prisma }: Db, after: number) {
  const where = { isWanted: true, id: { gt: Math.min(after, 2 ** 31 - 1) } };
  const row = await prisma.vocabulary.findFirst({ where, orderBy: IN_ORDER });
  if (!row) return undefined;
  const { id, name, nameCount, updatedAt, statements } = row;
  const document = row.document === null ? undefined : (JSON.parse(row.document) as Document);
  const input = { document, ...(JSON.parse(row.settings) as VocabularySettings) };
  return { id, name, nameCount, updatedAt, input, statements } satisfies NewVocabulary & {
    id: number;
  };
}

/** Replaces the wanted vocabulary of a name, or without `next` drops it. What is in force stays. */
export async function wantVocabulary({ prisma }: Db, name: string, next?: NewVocabulary) {
  await prisma.vocabulary.deleteMany({ where: { name, isInForce: false } });
  await prisma.vocabulary.updateMany({ where: { name }, data: { isWanted: false } });
  if (!next) return;
  const { input, ...columns } = next;
  const { document, ...settings } = input;
  const data = {
    ...columns,
    isWanted: true,
    isInForce: false,
    settings: JSON.stringify(settings),
    document: JSON.stringify(document),
  };
  await prisma.vocabulary.create({ data, select: { id: true } });
}

export async function putWantedInForce({ prisma }: Db): Promise<void> {
  await prisma.vocabulary.deleteMany({ where: { isWanted: false } });
  await prisma.vocabulary.updateMany({ where: { isInForce: false }, data: { isInForce: true } });
}
