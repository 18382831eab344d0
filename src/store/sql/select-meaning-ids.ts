import type { Sql } from './sql.js';

const STATEMENT = `SELECT fingerprint, id FROM meaning WHERE fingerprint = ANY ($1::text[])`;

export async function selectMeaningIds(sql: Sql, fingerprints: readonly string[]) {
  const { rows } = await sql.query<{ fingerprint: string; id: string }>(STATEMENT, [fingerprints]);
  return new Map(rows.map(({ fingerprint, id }) => [fingerprint, Number(id)]));
}
