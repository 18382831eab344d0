import type { Statistics } from '../records.js';
import { tagOf } from '../tables/policy-tag.js';
import { unpacked } from '../sql/fragments.js';
import type { GroupKey } from '../tables/duplicate-group.js';
import type { Sql } from '../database/sql.js';

export interface Recount {
  counted: Omit<Statistics, 'catalogues'>;
  recorded: Omit<Statistics, 'catalogues'>;
  /** The true sizes of the groups whose recorded ones are wrong. */
  groups: (GroupKey & { size: number })[];
  /** By how much the offer counts that are wrong have to change. */
  offers: [name: string, change: number][];
  unusedMeanings: string[];
  unusedDocuments: string[];
}

const STATEMENT = `
WITH sizes AS MATERIALIZED (
  SELECT meaning_id, terms_fingerprint, count(*) AS size FROM policy
  GROUP BY GROUPING SETS ((meaning_id), (terms_fingerprint), (meaning_id, terms_fingerprint))
), groups AS (
  SELECT coalesce(${unpacked('meaning.fingerprint')}, '') AS fingerprint,
    coalesce(${unpacked('terms_fingerprint')}, '') AS terms, size
  FROM sizes LEFT JOIN meaning ON meaning.id = meaning_id WHERE size >= 2
), offers AS (
  SELECT name, (SELECT count(*) FROM policy_tag WHERE tag = given.tag) - offer_count AS change
  FROM catalogue JOIN unnest($1::text[], $2::bigint[]) given (name, tag) USING (name)
)
SELECT
  (SELECT json_build_object(
      'policies', coalesce(sum(size) FILTER (WHERE terms_fingerprint IS NULL), 0),
      'distinctMeanings', count(*) FILTER (WHERE terms_fingerprint IS NULL),
      'distinctTerms', count(*) FILTER (WHERE meaning_id IS NULL))
    FROM sizes) AS counted,
  (SELECT json_build_object(
      'policies', policies, 'distinctMeanings', distinct_meanings, 'distinctTerms', distinct_terms)
    FROM registry_state) AS recorded,
  ARRAY(SELECT json_build_object('fingerprint', fingerprint, 'terms', terms, 'size', coalesce(size, 0))
    FROM groups FULL JOIN (SELECT fingerprint, terms_fingerprint AS terms, rank FROM duplicate_group) g
      USING (fingerprint, terms)
    WHERE size IS DISTINCT FROM -rank) AS groups,
  ARRAY(SELECT json_build_array(name, change) FROM offers WHERE change <> 0) AS offers,
  ARRAY(SELECT id FROM meaning WHERE NOT EXISTS (SELECT FROM policy WHERE meaning_id = meaning.id))
    AS "unusedMeanings",
  ARRAY(SELECT id FROM document WHERE NOT EXISTS (SELECT FROM policy WHERE document_id = document.id))
    AS "unusedDocuments"`;

/** Counts everything afresh. It reads every policy, so only `verify` and `reindex` use it. */
export async function recount(sql: Sql, catalogues: readonly string[]): Promise<Recount> {
  const tags = catalogues.map((name) => tagOf('catalogue', name));
  return (await sql.query<Recount>(STATEMENT, [catalogues, tags])).rows[0]!;
}
