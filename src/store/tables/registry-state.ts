import { sql, type Db } from '../database/sql.js';

/** Ids stay below 2^53, so they are numbers in the program. */
export interface State {
  policies: number;
  distinctMeanings: number;
  distinctTerms: number;
  lastPolicyId: number;
  lastMeaningId: number;
  lastDocumentId: number;
}

/** Waits for the write lock. */
export async function lockState(db: Db): Promise<State> {
  const [state] = await db.query<State>(sql`
    SELECT policies, distinct_meanings AS "distinctMeanings", distinct_terms AS "distinctTerms",
      last_policy_id::float8 AS "lastPolicyId", last_meaning_id::float8 AS "lastMeaningId",
      last_document_id::float8 AS "lastDocumentId"
    FROM registry_state WHERE id = 1 FOR UPDATE`);
  return state!;
}

export async function saveState(db: Db, state: State): Promise<void> {
  await db.query(sql`
    UPDATE registry_state SET policies = ${state.policies},
      distinct_meanings = ${state.distinctMeanings}, distinct_terms = ${state.distinctTerms},
      last_policy_id = ${state.lastPolicyId}, last_meaning_id = ${state.lastMeaningId},
      last_document_id = ${state.lastDocumentId}
    WHERE id = 1`);
}

export function readCounts({ prisma }: Db) {
  const select = { policies: true, distinctMeanings: true, distinctTerms: true } as const;
  return prisma.registryState.findFirstOrThrow({ select });
}

/** The last policy that an unfinished reindex has dealt with, or 0. */
export async function readReindexedTo({ prisma }: Db): Promise<number> {
  return Number((await prisma.registryState.findFirstOrThrow()).reindexedTo ?? 0);
}

export async function saveReindexedTo({ prisma }: Db, reindexedTo: number | null) {
  await prisma.registryState.updateMany({ data: { reindexedTo } });
}
