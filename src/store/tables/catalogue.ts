import type { Catalogue } from '../records.js';
import type { Sql } from '../database/sql.js';

const STATEMENT = `
SELECT name, imported_at AS "importedAt", offer_count AS "offerCount"
FROM catalogue WHERE name = ANY ($1::text[])`;

export async function selectCatalogues(sql: Sql, names: readonly string[]) {
  const { rows } = await sql.query<Catalogue>(STATEMENT, [names]);
  return new Map(rows.map((catalogue) => [catalogue.name, catalogue]));
}
