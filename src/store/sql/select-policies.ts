import { POLICY_COLUMNS, policyWithId, type PolicyRow } from './fragments.js';
import type { Sql } from '../database/sql.js';

const STATEMENT = `
SELECT ${POLICY_COLUMNS} FROM unnest($1::bigint[]) wanted (id), ${policyWithId('wanted.id')}`;

export async function selectPolicies(sql: Sql, ids: readonly number[]): Promise<PolicyRow[]> {
  return (await sql.query<PolicyRow>(STATEMENT, [ids])).rows;
}
