import { packed } from './fragments.js';
import type { Sql } from '../database/sql.js';

const STATEMENT = `
SELECT value AS fingerprint, id FROM unnest($1::text[]) wanted (value),
  LATERAL (SELECT id FROM meaning WHERE fingerprint = ${packed('value')} OFFSET 0) found`;

export async function selectMeaningIds(sql: Sql, fingerprints: readonly string[]) {
  const { rows } = await sql.query<{ fingerprint: string; id: string }>(STATEMENT, [fingerprints]);
  return new Map(rows.map(({ fingerprint, id }) => [fingerprint, Number(id)]));
}
