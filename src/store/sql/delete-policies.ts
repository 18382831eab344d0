import type { Sql } from '../database/sql.js';

const STATEMENT = `DELETE FROM policy WHERE id = ANY ($1::bigint[]) RETURNING meaning_id, document_id`;

export async function deletePolicies(sql: Sql, ids: readonly number[]) {
  return (await sql.query<{ meaning_id: string; document_id: string }>(STATEMENT, [ids])).rows;
}
