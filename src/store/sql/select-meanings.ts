import { packed, unpacked } from './fragments.js';
import type { Sql } from '../database/sql.js';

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
  const [type, value] = column === 'id' ? ['bigint', 'value'] : ['text', packed('value')];
  const { rows } = await sql.query<MeaningRow>(
    `SELECT id, ${unpacked('fingerprint')} AS fingerprint, encoded
    FROM unnest($1::${type}[]) wanted (value),
      LATERAL (SELECT * FROM meaning WHERE ${column} = ${value} OFFSET 0) found`,
    [values],
  );
  return rows;
}
