import { packed } from './fragments.js';
import type { Sql } from '../database/sql.js';

const STATEMENT = `
SELECT oldest.id FROM unnest($1::text[]) wanted (terms), LATERAL (
  SELECT id FROM policy
  WHERE terms_fingerprint BETWEEN ${packed('wanted.terms')} AND ${packed('wanted.terms')}
  ORDER BY terms_fingerprint, id LIMIT 1
) oldest`;

/** The id of the oldest policy with each terms fingerprint. */
export async function selectGroupExamples(sql: Sql, termsFingerprints: readonly string[]) {
  const { rows } = await sql.query<{ id: string }>(STATEMENT, [termsFingerprints]);
  return rows.map(({ id }) => Number(id));
}
