import { POLICY_COLUMNS, type PolicyRow } from './fragments.js';
import { plainArray, type Sql } from '../database/sql.js';

const STATEMENT = `
SELECT wanted.key, ${POLICY_COLUMNS}
FROM unnest($1::text[]) wanted (key),
  LATERAL (SELECT * FROM policy WHERE submission_key = decode(wanted.key, 'hex') OFFSET 0) policy`;

/** The policies that have these submission keys. */
export async function selectSubmitted(sql: Sql, keys: readonly string[]) {
  return (await sql.query<PolicyRow & { key: string }>(STATEMENT, [plainArray(keys)])).rows;
}
