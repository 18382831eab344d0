import { DEFAULT_READING, type Submission } from '../../model/index.js';
import { READER_REVISION } from '../../odrl/index.js';
import { flatMap } from '../../values/index.js';
import {
  jsonRows,
  packed,
  plainArray,
  raw,
  sql,
  unpacked,
  type Db,
  type Sql,
} from '../database/sql.js';
import type { StoredPolicy } from '../records.js';
import { documentsInsert } from './document.js';
import { tagOf, tagsOf } from './policy-tag.js';

// Users' text is kept inside JSON, which can hold the characters that PostgreSQL's text cannot.

/** What is known of a policy beside its id, date and fingerprints. */
export type Details = Omit<
  StoredPolicy,
  'id' | 'fingerprint' | 'termsFingerprint' | 'registeredAt' | 'isOutdated'
>;

/** The part of a submission that is neither the document nor among the details. */
export type Source = Pick<Submission, 'uid' | 'position' | 'parents'>;

const USUAL_READING = JSON.stringify(DEFAULT_READING);

/** Leaves out empty lists and the default reading. */
export function encodeDetails(details: Details): string {
  const { uid, catalogue, dataset, labels, assigners, warnings, reading, format } = details;
  const unlessEmpty = (list: readonly unknown[]) => (list.length > 0 ? list : undefined);
  return JSON.stringify({
    uid,
    catalogue,
    dataset,
    title: details.title,
    labels: unlessEmpty(labels),
    assigners: unlessEmpty(assigners),
    warnings: unlessEmpty(warnings),
    clauses: details.clauses,
    reading: JSON.stringify(reading) === USUAL_READING ? undefined : reading,
    format,
  });
}

export function decodeDetails(text: string): Details {
  const stored = JSON.parse(text) as Partial<Details>;
  return { labels: [], assigners: [], warnings: [], reading: DEFAULT_READING, ...stored };
}

export interface PolicyRow {
  id: string;
  meaning_id: string;
  document_id: string;
  registered_at: Date;
  key: string;
  fingerprint: string;
  terms_fingerprint: string;
  details: string;
  reader_revision: number;
  tried_revision: number;
}

/** A `PolicyRow`, from a row called `policy`. */
export const POLICY_COLUMNS = sql`policy.id, policy.meaning_id, policy.document_id,
  policy.registered_at, encode(policy.submission_key, 'hex') AS key, policy.details,
  policy.reader_revision, policy.tried_revision,
  ${unpacked('policy.terms_fingerprint')} AS terms_fingerprint,
  (SELECT ${unpacked('fingerprint')} FROM meaning WHERE meaning.id = policy.meaning_id) AS fingerprint`;

export function toStoredPolicy(row: PolicyRow): StoredPolicy {
  return {
    id: row.id,
    fingerprint: row.fingerprint,
    termsFingerprint: row.terms_fingerprint,
    registeredAt: row.registered_at,
    isOutdated: row.reader_revision < READER_REVISION || undefined,
    ...decodeDetails(row.details),
  };
}

/** The policy whose id is in `column`. OFFSET keeps it a lookup, whatever the planner expects. */
export function policyWithId(column: string): Sql {
  return raw(`LATERAL (SELECT * FROM policy WHERE policy.id = ${column} OFFSET 0) policy`);
}

const select = (db: Db, from: Sql) =>
  db.query<PolicyRow>(sql`SELECT ${POLICY_COLUMNS} FROM ${from}`);

export function selectPolicies(db: Db, ids: readonly (number | string)[]) {
  return select(db, sql`unnest(${plainArray(ids)}) wanted (id), ${policyWithId('wanted.id')}`);
}

/** The policies that have these submission keys. */
export function selectSubmitted(db: Db, keys: readonly string[]) {
  const from = sql`unnest(${plainArray(keys, 'text')}) wanted (key),
    LATERAL (SELECT * FROM policy WHERE submission_key = decode(wanted.key, 'hex') OFFSET 0) policy`;
  return select(db, from);
}

export function selectOffers(db: Db, catalogue: string) {
  const tag = tagOf('catalogue', catalogue);
  return select(db, sql`policy_tag, ${policyWithId('policy_id')} WHERE tag = ${tag}`);
}

/** The oldest policy with each terms fingerprint. */
export function selectExamples(db: Db, termsFingerprints: readonly string[]) {
  const terms = packed(sql`wanted.terms`);
  const from = sql`unnest(${termsFingerprints}::text[]) wanted (terms), LATERAL (
      SELECT * FROM policy WHERE terms_fingerprint BETWEEN ${terms} AND ${terms}
      ORDER BY terms_fingerprint, id LIMIT 1
    ) policy`;
  return select(db, from);
}

export type SourceRow = PolicyRow & { source: string };

/** Those that wait to be read again, or those with these ids. */
export type Only = 'pending' | readonly number[];

/** The next policies after an id, until their sources come to `bytes`. */
export function selectSources(db: Db, after: number, limit: number, bytes: number, only?: Only) {
  // The sum keeps the planner on the ids, which give the order.
  const wanted =
    only === 'pending'
      ? sql`AND tried_revision + 0 < ${READER_REVISION}`
      : only && sql`AND id = ANY (${plainArray(only)})`;
  // The running total leaves out the row's own size, so the first policy is always returned.
  return db.query<SourceRow>(sql`
    SELECT ${POLICY_COLUMNS}, source FROM (
      SELECT *, sum(octet_length(source)) OVER (ORDER BY id) - octet_length(source) AS before
      FROM (SELECT * FROM policy WHERE id > ${after} ${wanted ?? sql``} ORDER BY id LIMIT ${limit}) next
    ) policy
    WHERE before < ${bytes}::float8 ORDER BY id`);
}

/** It is sent in hex after an x, since an array has no empty member without quotes. */
const unhexed = sql`decode(substr(given.reliance, 2), 'hex')`;

/** What the next policies after an id rely on, in hex; null where that is not known. */
export function selectReliance(db: Db, after: number, limit: number) {
  return db.query<{ id: string; reliance: string | null }>(sql`
    SELECT id, encode(reliance, 'hex') AS reliance FROM policy
    WHERE id > ${after} ORDER BY id LIMIT ${limit}`);
}

export async function saveReliance(
  db: Db,
  rows: readonly (readonly [id: string, reliance: string])[],
) {
  await db.query(sql`
    UPDATE policy SET reliance = ${unhexed} FROM unnest(${plainArray(rows.map(([id]) => id))},
      ${plainArray(
        rows.map(([, reliance]) => `x${reliance}`),
        'text',
      )}) given (id, reliance)
    WHERE policy.id = given.id`);
}

export interface PolicyToInsert {
  readonly policy: StoredPolicy;
  readonly key: string;
  readonly source: Source;
  readonly reliance: string;
  readonly meaningId: number;
  readonly documentId: number;
}

/** One statement for the policies, their tags and those of their documents that are new. */
export async function insertPolicies(
  db: Db,
  rows: readonly PolicyToInsert[],
  documents: ReadonlyMap<number, string>,
): Promise<void> {
  const column = (valueOf: (row: PolicyToInsert) => number | string, type?: string) =>
    sql`unnest(${plainArray(rows.map(valueOf), type)})`;
  const tags = flatMap(rows, (row) => tagsOf(row.policy).map((tag) => ({ tag, row })));
  await db.query(sql`
    WITH documents AS (${documentsInsert(documents)}), policies AS (
      INSERT INTO policy (id, meaning_id, document_id, registered_at, submission_key,
        terms_fingerprint, details, source, reader_revision, tried_revision, reliance)
      SELECT id, meaning, document, registered, decode(key, 'hex'), ${packed(sql`terms`)}, details, source,
        ${raw(READER_REVISION)}, ${raw(READER_REVISION)}, ${unhexed}
      FROM ROWS FROM (
        ${column((row) => row.policy.id)}, ${column((row) => row.meaningId)},
        ${column((row) => row.documentId)},
        ${column((row) => row.policy.registeredAt.toISOString(), 'timestamptz')},
        ${column((row) => row.key, 'text')}, ${column((row) => row.policy.termsFingerprint, 'text')},
        ${jsonRows(rows.map((row) => encodeDetails(row.policy)))},
        ${jsonRows(rows.map((row) => JSON.stringify(row.source)))},
        ${column((row) => `x${row.reliance}`, 'text')}
      ) given (id, meaning, document, registered, key, terms, details, source, reliance)
    )
    INSERT INTO policy_tag (tag, policy_id, meaning_id) SELECT * FROM unnest(
      ${plainArray(tags.map(({ tag }) => tag))}, ${plainArray(tags.map(({ row }) => row.policy.id))},
      ${plainArray(tags.map(({ row }) => row.meaningId))})`);
}

/** Writes a policy's details and tags again. */
export async function updateDetails(db: Db, policy: StoredPolicy, meaningId: string) {
  const { id } = policy;
  await db.query(sql`UPDATE policy SET details = ${encodeDetails(policy)} WHERE id = ${id}`);
  await db.query(sql`DELETE FROM policy_tag WHERE policy_id = ${id}`);
  await db.query(sql`INSERT INTO policy_tag (tag, policy_id, meaning_id)
    SELECT unnest(${plainArray(tagsOf(policy))}), ${id}::bigint, ${meaningId}::bigint`);
}

export async function deletePolicies(db: Db, rows: readonly PolicyRow[]): Promise<void> {
  await db.query(sql`DELETE FROM policy WHERE id = ANY (${plainArray(rows.map(({ id }) => id))})`);
}

/** False if any of the rows is gone, or is no longer as it was read. */
export async function deleteIfUnchanged(db: Db, rows: readonly PolicyRow[]): Promise<boolean> {
  const compared = ['meaning_id', 'document_id', 'terms_fingerprint', 'details'] as const;
  const byId = new Map(rows.map((row) => [row.id, row]));
  const deleted = await db.query<Pick<PolicyRow, 'id' | (typeof compared)[number]>>(sql`
    DELETE FROM policy WHERE id = ANY (${plainArray([...byId.keys()])})
    RETURNING id, meaning_id, document_id, details, ${unpacked('terms_fingerprint')} AS terms_fingerprint`);
  return (
    deleted.length === byId.size &&
    deleted.every((row) => compared.every((column) => row[column] === byId.get(row.id)![column]))
  );
}

/** Deletes those of the meanings or documents that no policy has. Index rows go with a meaning. */
export async function deleteUnused(db: Db, table: 'meaning' | 'document', ids: readonly string[]) {
  await db.query(sql`
    DELETE FROM ${raw(table)} released WHERE id = ANY (${plainArray(ids)})
      AND (SELECT true FROM policy WHERE ${raw(table)}_id = released.id LIMIT 1) IS NULL`);
}
