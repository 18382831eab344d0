import type { Sql } from './sql.js';

export interface MeaningRow {
  id: string;
  fingerprint: string;
  encoded: string;
}

/** The meanings that have these ids or fingerprints, in no order. */
export async function selectMeanings(
  sql: Sql,
  column: 'id' | 'fingerprint',
  values: readonly (string | number)[],
): Promise<MeaningRow[]> {
  const { rows } = await sql.query<MeaningRow>(
    `SELECT found.* FROM unnest($1::${column === 'id' ? 'bigint' : 'text'}[]) wanted (value),
      LATERAL (SELECT * FROM meaning WHERE ${column} = wanted.value OFFSET 0) found`,
    [values],
  );
  return rows;
}
