import { flatMap } from '../../values/index.js';
import type { StoredPolicy } from '../records.js';
import { packed } from './fragments.js';
import { jsonLines, plainArray, type Sql } from '../database/sql.js';

export interface PolicyToInsert {
  readonly policy: StoredPolicy;
  readonly key: string;
  readonly meaningId: number;
  readonly documentId: number;
  readonly details: string;
  readonly source: string;
  readonly tags: readonly string[];
}

const STATEMENT = `
WITH documents AS (
  INSERT INTO document (id, content)
  SELECT * FROM ROWS FROM (unnest($1::bigint[]), string_to_table($2::text COLLATE "C", E'\\n'))
), policies AS (
  INSERT INTO policy (id, meaning_id, document_id, registered_at, submission_key,
    terms_fingerprint, details, source)
  SELECT id, meaning, document, registered, decode(key, 'hex'), ${packed('terms')}, details, source
  FROM ROWS FROM (
    unnest($3::bigint[]), unnest($4::bigint[]), unnest($5::bigint[]), unnest($6::timestamptz[]),
    unnest($7::text[]), unnest($8::text[]),
    string_to_table($9::text COLLATE "C", E'\\n'), string_to_table($10::text COLLATE "C", E'\\n')
  ) given (id, meaning, document, registered, key, terms, details, source)
)
INSERT INTO policy_tag (tag, policy_id, meaning_id)
SELECT * FROM unnest($11::bigint[], $12::bigint[], $13::bigint[])`;

export async function insertPolicies(
  sql: Sql,
  documents: readonly { id: number; json: string }[],
  rows: readonly PolicyToInsert[],
): Promise<void> {
  await sql.query(STATEMENT, [
    plainArray(documents.map(({ id }) => id)),
    jsonLines(documents.map(({ json }) => json)),
    plainArray(rows.map(({ policy }) => policy.id)),
    plainArray(rows.map(({ meaningId }) => meaningId)),
    plainArray(rows.map(({ documentId }) => documentId)),
    plainArray(rows.map(({ policy }) => policy.registeredAt.toISOString())),
    plainArray(rows.map(({ key }) => key)),
    rows.map(({ policy }) => policy.termsFingerprint),
    jsonLines(rows.map(({ details }) => details)),
    jsonLines(rows.map(({ source }) => source)),
    plainArray(flatMap(rows, ({ tags }) => tags)),
    plainArray(flatMap(rows, ({ policy, tags }) => tags.map(() => policy.id))),
    plainArray(flatMap(rows, ({ meaningId, tags }) => tags.map(() => meaningId))),
  ]);
}
