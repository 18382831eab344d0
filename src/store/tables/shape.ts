import { plainArray, sql, type Db } from '../database/sql.js';

/** An indexed rule as a server keeps it. */
export interface RuleRow {
  readonly meaning: number;
  /** A multirange; null where it is too long to be worth keeping. */
  readonly allowed: string | null;
  readonly flags: readonly number[];
}

/** Some of the rules of one shape. */
export interface ShapeRow {
  readonly definition: string;
  readonly rules: readonly RuleRow[];
}

/** What tells a server whether its copy of the index is still true. */
export interface IndexMarks {
  readonly lastMeaningId: number;
  /** How many meanings have ever been deleted. */
  readonly deleted: number;
  /** Changes with a reindex, and wherever the tables may have been replaced. */
  readonly revision: string;
  /** The id and fingerprint of the newest meaning among those that the server should know. */
  readonly anchor: string | null;
}

const ANCHOR = sql`id || ' ' || encode(fingerprint, 'hex')`;
const KEPT_ANCHORS = sql`ARRAY(SELECT ${ANCHOR} FROM meaning ORDER BY id DESC LIMIT 32)`;

/** Loading a dump makes new files, and copying files back takes a restart. */
const REVISION = sql`concat_ws(' ', index_revision, pg_relation_filepath('meaning'),
  CASE WHEN NOT pg_is_in_recovery() THEN extract(epoch FROM pg_postmaster_start_time()) END)`;

const marksUpTo = (known: number) => sql`
  last_meaning_id::float AS "lastMeaningId", (last_meaning_id - distinct_meanings)::float AS deleted,
  ${REVISION} AS revision,
  (SELECT ${ANCHOR} FROM meaning WHERE id <= ${known}::bigint ORDER BY id DESC LIMIT 1) AS anchor`;

const RULE = sql`json_build_object('meaning', meaning_id, 'flags', flags,
  'allowed', CASE WHEN pg_column_size(allowed) <= 1000 THEN allowed::text END)`;

export async function selectMarks(db: Db, known: number): Promise<IndexMarks> {
  const [marks] = await db.query<IndexMarks>(sql`SELECT ${marksUpTo(known)} FROM registry_state`);
  return marks!;
}

export type Snapshot = IndexMarks & { readonly anchors: string[]; readonly shapes: ShapeRow[] };

/** Every shape, with its first `most` rules. */
export async function selectShapes(db: Db, most: number): Promise<Snapshot> {
  const [snapshot] = await db.query<Snapshot>(sql`
    SELECT ${marksUpTo(0)}, ${KEPT_ANCHORS} AS anchors, (
      SELECT coalesce(json_agg(json_build_object('definition', definition, 'rules', ARRAY(
        SELECT ${RULE} FROM simple_rule WHERE (shape_id, meaning_id) > (shape.id, 0) AND shape_id <= shape.id
        ORDER BY shape_id, meaning_id LIMIT ${most}::integer
      ))), '[]') FROM shape
    ) AS shapes FROM registry_state`);
  return snapshot!;
}

/** The rules of the meanings after `known`, but for those of some shapes. */
export async function selectNewRules(db: Db, known: number, except: readonly string[]) {
  const [snapshot] = await db.query<Snapshot>(sql`
    SELECT ${marksUpTo(known)}, ${KEPT_ANCHORS} AS anchors, (
      SELECT coalesce(json_agg(json_build_object(
        'definition', (SELECT definition FROM shape WHERE id = shape_id), 'rules', rules)), '[]')
      FROM (
        SELECT shape_id, json_agg(${RULE}) AS rules FROM (
          SELECT * FROM simple_rule WHERE meaning_id > ${known}::bigint ORDER BY meaning_id OFFSET 0
        ) rule
        WHERE shape_id <> ALL (${plainArray(except)}) GROUP BY shape_id
      ) added
    ) AS shapes FROM registry_state`);
  return snapshot!;
}

/**
 * Does `remove`, which takes rules from some of the meanings, and deletes the shapes that it empties.
 * With `later`, the shapes that it may have emptied are only noted there.
 */
export async function pruningShapes(
  db: Db,
  meaningIds: readonly (number | string)[],
  remove: () => Promise<unknown>,
  later?: Set<string>,
): Promise<void> {
  const shapes = await db.query<{ id: string }>(sql`
    SELECT DISTINCT shape_id AS id FROM simple_rule WHERE meaning_id = ANY (${plainArray(meaningIds)})`);
  await remove();
  const ids = shapes.map(({ id }) => id);
  if (later) for (const id of ids) later.add(id);
  else await pruneShapes(db, ids);
}

/** Deletes those of the shapes that no rule has. */
export async function pruneShapes(db: Db, ids: readonly string[]): Promise<void> {
  if (ids.length === 0) return;
  await db.query(sql`
    DELETE FROM shape WHERE id = ANY (${plainArray(ids)}) AND (
      SELECT true FROM simple_rule WHERE (shape_id, meaning_id) > (shape.id, 0) AND shape_id <= shape.id
      ORDER BY shape_id, meaning_id LIMIT 1
    ) IS NULL`);
}

/** Tells every server that rules have changed under ids that it may know. */
export async function reviseIndex(db: Db): Promise<void> {
  await db.query(sql`UPDATE registry_state SET index_revision = index_revision + 1`);
}
