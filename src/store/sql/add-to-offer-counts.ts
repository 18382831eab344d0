import type { Sql } from '../database/sql.js';

const STATEMENT = `
UPDATE catalogue SET offer_count = offer_count + given.change
FROM unnest($1::text[], $2::integer[]) given (name, change)
WHERE catalogue.name = given.name`;

export async function addToOfferCounts(sql: Sql, changes: ReadonlyMap<string, number>) {
  if (changes.size > 0) await sql.query(STATEMENT, [[...changes.keys()], [...changes.values()]]);
}
