import { tagOf } from '../tables/policy-tag.js';
import { POLICY_COLUMNS, policyWithId, type PolicyRow } from './fragments.js';
import type { Sql } from '../database/sql.js';

const STATEMENT = `
SELECT encode(submission_key, 'hex') AS key, ${POLICY_COLUMNS}
FROM policy_tag, ${policyWithId('policy_id')} WHERE tag = $1`;

/** Every policy of a catalogue. */
export async function selectOffers(sql: Sql, catalogue: string) {
  return (await sql.query<PolicyRow & { key: string }>(STATEMENT, [tagOf('catalogue', catalogue)]))
    .rows;
}
