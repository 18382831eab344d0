import type { Sql } from '../database/sql.js';

const STATEMENT = `
SELECT last_meaning_id,
  CASE WHEN (SELECT count(*) FROM shape) <> $1 THEN ARRAY(SELECT definition FROM shape) END
    AS definitions
FROM registry_state`;

/** The greatest meaning id, and every shape unless there are exactly `knownShapes` of them. */
export async function readIndexState(
  sql: Sql,
  knownShapes: number,
): Promise<{ lastMeaningId: number; definitions: string[] | null }> {
  const { rows } = await sql.query<{ last_meaning_id: string; definitions: string[] | null }>(
    STATEMENT,
    [knownShapes],
  );
  return { lastMeaningId: Number(rows[0]!.last_meaning_id), definitions: rows[0]!.definitions };
}
