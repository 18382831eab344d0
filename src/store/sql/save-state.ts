import type { State } from '../tables/registry-state.js';
import type { Sql } from '../database/sql.js';

const STATEMENT = `
UPDATE registry_state
SET policies = $1, distinct_meanings = $2, distinct_terms = $3,
  last_policy_id = $4, last_meaning_id = $5, last_document_id = $6, reindexed_to = $7
WHERE id = 1`;

export async function saveState(sql: Sql, state: State): Promise<void> {
  await sql.query(STATEMENT, [
    state.policies,
    state.distinctMeanings,
    state.distinctTerms,
    state.lastPolicyId,
    state.lastMeaningId,
    state.lastDocumentId,
    state.reindexedTo,
  ]);
}
