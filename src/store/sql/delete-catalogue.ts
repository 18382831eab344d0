import type { Sql } from '../database/sql.js';

const STATEMENT = `DELETE FROM catalogue WHERE name = $1 RETURNING id`;

/** False when there was no such catalogue. */
export async function deleteCatalogueRow(sql: Sql, name: string): Promise<boolean> {
  return (await sql.query(STATEMENT, [name])).rows.length > 0;
}
