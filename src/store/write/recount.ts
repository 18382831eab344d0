import { isDeepStrictEqual } from 'node:util';
import { sql, unpacked, type Db } from '../database/sql.js';
import type { Statistics } from '../records.js';
import { addToOfferCounts, listCatalogues } from '../tables/catalogue.js';
import { writeGroupSizes, type GroupSize } from '../tables/duplicate-group.js';
import { tagOf } from '../tables/policy-tag.js';
import { readCounts } from '../tables/registry-state.js';
import type { Write } from './writer.js';

interface Recount {
  counted: Omit<Statistics, 'catalogues' | 'pendingRereads'>;
  recorded: Omit<Statistics, 'catalogues' | 'pendingRereads'>;
  /** The true sizes of the groups whose recorded ones are wrong. */
  groups: GroupSize[];
  /** By how much the offer counts that are wrong have to change. */
  offers: [name: string, change: number][];
  unusedMeanings: string[];
  unusedDocuments: string[];
}

/** Counts everything afresh. It reads every policy, so only `verify` and `reindex` use it. */
async function recount(db: Db): Promise<Recount> {
  const names = (await listCatalogues(db)).map(({ name }) => name);
  const tags = names.map((name) => tagOf('catalogue', name));
  const [found] = await db.query<Omit<Recount, 'recorded'>>(sql`
    WITH sizes AS MATERIALIZED (
      SELECT meaning_id, terms_fingerprint, count(*) AS size FROM policy
      GROUP BY GROUPING SETS ((meaning_id), (terms_fingerprint), (meaning_id, terms_fingerprint))
    ), groups AS (
      SELECT coalesce(${unpacked('meaning.fingerprint')}, '') AS fingerprint,
        coalesce(${unpacked('terms_fingerprint')}, '') AS terms, size
      FROM sizes LEFT JOIN meaning ON meaning.id = meaning_id WHERE size >= 2
    ), offers AS (
      SELECT name, (SELECT count(*) FROM policy_tag WHERE tag = given.tag) - offer_count AS change
      FROM catalogue JOIN unnest(${names}::text[], ${tags}::bigint[]) given (name, tag) USING (name)
    )
    SELECT
      (SELECT json_build_object(
          'policies', coalesce(sum(size) FILTER (WHERE terms_fingerprint IS NULL), 0),
          'distinctMeanings', count(*) FILTER (WHERE terms_fingerprint IS NULL),
          'distinctTerms', count(*) FILTER (WHERE meaning_id IS NULL))
        FROM sizes) AS counted,
      ARRAY(SELECT json_build_object('fingerprint', fingerprint, 'terms', terms, 'size', coalesce(size, 0))
        FROM groups FULL JOIN (SELECT fingerprint, terms_fingerprint AS terms, rank FROM duplicate_group) g
          USING (fingerprint, terms)
        WHERE size IS DISTINCT FROM -rank) AS groups,
      ARRAY(SELECT json_build_array(name, change) FROM offers WHERE change <> 0) AS offers,
      ARRAY(SELECT id FROM meaning WHERE NOT EXISTS (SELECT FROM policy WHERE meaning_id = meaning.id))
        AS "unusedMeanings",
      ARRAY(SELECT id FROM document WHERE NOT EXISTS (SELECT FROM policy WHERE document_id = document.id))
        AS "unusedDocuments"`);
  return { ...found!, recorded: await readCounts(db) };
}

/** A sentence for each kind of count that is wrong. `db` has to see one moment. */
export async function findMiscounts(db: Db): Promise<string[]> {
  return describe(await recount(db));
}

/** Mends what `findMiscounts` finds, and says the same. */
export async function mendMiscounts(write: Write): Promise<string[]> {
  await write.query(sql`SET LOCAL enable_seqscan = on`);
  const found = await recount(write);
  Object.assign(write.state, found.counted);
  await writeGroupSizes(write, found.groups);
  await addToOfferCounts(write, found.offers);
  for (const id of found.unusedMeanings) write.released.meaning.add(id);
  for (const id of found.unusedDocuments) write.released.document.add(id);
  write.isSweeping = true;
  return describe(found);
}

function describe(found: Recount): string[] {
  const tally = {
    'Groups of duplicates with a wrong size': found.groups,
    'Catalogues with a wrong number of offers': found.offers,
    'Meanings without a policy': found.unusedMeanings,
    'Documents without a policy': found.unusedDocuments,
  };
  return [
    ...(isDeepStrictEqual(found.counted, found.recorded) ? [] : ['The statistics are wrong.']),
    ...Object.entries(tally).flatMap(([what, { length }]) => (length ? `${what}: ${length}.` : [])),
  ];
}
