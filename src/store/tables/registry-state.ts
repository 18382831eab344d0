import { waiting } from '../database/errors.js';
import { sql, type Db } from '../database/sql.js';

export interface VocabularyState {
  /** Of the vocabularies in force, and of those that were put last. Empty for none. */
  vocabularyKey: string;
  wantedVocabularyKey: string;
  vocabularySwitches: number;
  vocabularyEdits: number;
}

export const isChanging = (state: VocabularyState): boolean =>
  state.vocabularyKey !== state.wantedVocabularyKey;

const VOCABULARY_STATE = sql`vocabulary_key AS "vocabularyKey",
  wanted_vocabulary_key AS "wantedVocabularyKey", vocabulary_switches AS "vocabularySwitches",
  vocabulary_edits AS "vocabularyEdits"`;

export async function readVocabularyState(db: Db): Promise<VocabularyState> {
  return (await db.query<VocabularyState>(sql`SELECT ${VOCABULARY_STATE} FROM registry_state`))[0]!;
}

/** Ids stay below 2^53, so they are numbers in the program. */
export interface State extends VocabularyState {
  policies: number;
  distinctMeanings: number;
  distinctTerms: number;
  lastPolicyId: number;
  lastMeaningId: number;
  lastDocumentId: number;
}

export interface VersionedState {
  readonly state: State;
  /** Every write makes a new one. */
  readonly version: string;
}

const STATE = sql`xmin::text AS version,
  policies, distinct_meanings AS "distinctMeanings", distinct_terms AS "distinctTerms",
  last_policy_id::float8 AS "lastPolicyId", last_meaning_id::float8 AS "lastMeaningId",
  last_document_id::float8 AS "lastDocumentId", ${VOCABULARY_STATE}`;

/** The advisory lock that a staged write holds. Registries in other schemas have their own. */
const STAGING = sql`1868853868, 'registry_state'::regclass::oid::integer`;

export async function readState(db: Db): Promise<VersionedState> {
  const [row] = await db.query<State & { version: string }>(
    sql`SELECT ${STATE} FROM registry_state WHERE id = 1`,
  );
  const { version, ...state } = row!;
  return { version, state };
}

/** Waits for the write lock. Unless a write is being staged, none can start until this one ends. */
export async function lockState(db: Db): Promise<VersionedState & { isBesideStaged: boolean }> {
  const [row] = await waiting(
    db.query<State & { version: string; isBesideStaged: boolean }>(sql`
      SELECT *, NOT pg_try_advisory_xact_lock_shared(${STAGING}) AS "isBesideStaged"
      FROM (SELECT ${STATE} FROM registry_state WHERE id = 1 FOR UPDATE OFFSET 0) state`),
  );
  const { version, isBesideStaged, ...state } = row!;
  return { version, isBesideStaged, state };
}

/** Waits until no other write is being staged. */
export async function takeStagingTurn(db: Db): Promise<void> {
  await waiting(db.query(sql`SELECT pg_advisory_xact_lock(${STAGING})`));
}

export async function saveState(db: Db, state: State): Promise<void> {
  await db.query(sql`
    UPDATE registry_state SET policies = ${state.policies},
      distinct_meanings = ${state.distinctMeanings}, distinct_terms = ${state.distinctTerms},
      last_policy_id = ${state.lastPolicyId}, last_meaning_id = ${state.lastMeaningId},
      last_document_id = ${state.lastDocumentId}, vocabulary_key = ${state.vocabularyKey},
      wanted_vocabulary_key = ${state.wantedVocabularyKey},
      vocabulary_switches = ${state.vocabularySwitches}, vocabulary_edits = ${state.vocabularyEdits}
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
