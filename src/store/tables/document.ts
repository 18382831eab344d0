import { jsonRows, plainArray, sql, type Db } from '../database/sql.js';

/** The JSON of documents by id, taken in the order given until they come to `bytes`. */
export async function selectDocuments(db: Db, ids: readonly string[], bytes: number) {
  // The running total leaves out the row's own size, so the first document is always returned.
  const rows = await db.query<{ id: string; content: string }>(sql`
    SELECT id, content FROM (
      SELECT id, content, sum(octet_length(content)) OVER (ORDER BY place) - octet_length(content) AS before
      FROM unnest(${plainArray([...new Set(ids)])}) WITH ORDINALITY wanted (wanted_id, place),
        LATERAL (SELECT * FROM document WHERE id = wanted_id OFFSET 0) document
    ) sized
    WHERE before < ${bytes}::float8`);
  return new Map(rows.map(({ id, content }) => [id, content]));
}

export const documentsInsert = (jsonById: ReadonlyMap<number, string>) => sql`
  INSERT INTO document (id, content) SELECT * FROM ROWS FROM (
    unnest(${plainArray([...jsonById.keys()])}), ${jsonRows([...jsonById.values()])})`;
