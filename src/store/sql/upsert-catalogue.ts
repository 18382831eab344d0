import type { Catalogue } from '../records.js';
import type { Sql } from '../database/sql.js';

const STATEMENT = `
INSERT INTO catalogue (name, imported_at, offer_count) VALUES ($1, $2, 0)
ON CONFLICT (name) DO UPDATE SET imported_at = excluded.imported_at
RETURNING name, imported_at AS "importedAt", offer_count AS "offerCount"`;

export async function upsertCatalogue(sql: Sql, name: string, importedAt: Date) {
  return (await sql.query<Catalogue>(STATEMENT, [name, importedAt])).rows[0]!;
}
