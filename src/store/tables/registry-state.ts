import type { Sql } from '../database/sql.js';

export interface State {
  policies: number;
  distinctMeanings: number;
  distinctTerms: number;
  lastPolicyId: number;
  lastMeaningId: number;
  lastDocumentId: number;
  reindexedTo: number | null;
}

const STATEMENT = `
SELECT policies, distinct_meanings AS "distinctMeanings", distinct_terms AS "distinctTerms",
  last_policy_id::float8 AS "lastPolicyId", last_meaning_id::float8 AS "lastMeaningId",
  last_document_id::float8 AS "lastDocumentId", reindexed_to::float8 AS "reindexedTo"
FROM registry_state WHERE id = 1 FOR UPDATE`;

/** Waits for the write lock. */
export async function lockState(sql: Sql): Promise<State> {
  return (await sql.query<State>(STATEMENT)).rows[0]!;
}
