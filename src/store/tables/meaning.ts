import { LRUCache } from 'lru-cache';
import { decodeMeaning, type Meaning } from '../../engine/index.js';
import type { Vocabulary } from '../../model/index.js';
import { flatMap, once } from '../../values/index.js';
import { jsonRows, packed, plainArray, sql, unpacked, type Db } from '../database/sql.js';
import type { IndexEntry } from '../indexing/entry.js';
import { pruningShapes, reviseIndex } from './shape.js';

/** Characters of encoded meanings. Decoded, they take about six times as many bytes. */
const CAPACITY = 8_000_000;
const ENTRY_OVERHEAD = 200;
/** A meaning never changes, but a reindex may mend a damaged one from another process. */
const LIFETIME_MS = 10 * 60_000;

/** Meanings by id (a number) or by fingerprint (a string), in a table called `meaning`. */
function meaningsWith(keys: readonly number[] | readonly string[]) {
  const [type, match] =
    typeof keys[0] === 'number'
      ? [sql`bigint`, sql`id = key`]
      : [sql`text`, sql`fingerprint = ${packed(sql`key`)}`];
  return sql`unnest(${keys}::${type}[]) wanted (key),
    LATERAL (SELECT * FROM meaning WHERE ${match} OFFSET 0) meaning`;
}

export interface EncodedMeaning {
  readonly fingerprint: string;
  readonly encoded: string;
}

/** Decoding more characters than this would keep other requests waiting. */
const LARGE = 65_536;
const largeMeanings = new WeakMap<Meaning, EncodedMeaning>();

/** The stored text of a meaning that is too large to be decided on the main thread. */
export const encodingIfLarge = (meaning: Meaning) => largeMeanings.get(meaning);

/** A search that hands the text to a worker never reads these parts. */
function decodedLater(encoded: string, fingerprint: string, vocabulary?: Vocabulary): Meaning {
  const decoded = once(() => decodeMeaning(encoded, fingerprint, vocabulary));
  const meaning = {
    fingerprint,
    get permitted() {
      return decoded().permitted;
    },
    get obligations() {
      return decoded().obligations;
    },
    get example() {
      return decoded().example;
    },
  };
  largeMeanings.set(meaning, { fingerprint, encoded });
  return meaning;
}

const emptyCache = () =>
  new LRUCache<number | string, Meaning>({ maxSize: CAPACITY, ttl: LIFETIME_MS });

export class MeaningCache {
  #cache = emptyCache();
  #vocabulary: Vocabulary | undefined;

  /** Decoded meanings, by their ids or by their fingerprints. */
  async load(db: Db, keys: readonly number[] | readonly string[]) {
    // What arrives after a `clear` goes into the cache that was thrown away.
    const cache = this.#cache;
    const found = new Map<number | string, Meaning>();
    const missing = [...new Set<number | string>(keys)].filter((key) => {
      const meaning = cache.get(key);
      if (meaning) found.set(key, meaning);
      return !meaning;
    }) as typeof keys;
    if (missing.length === 0) return found;

    const rows = await db.query<{ id: string; fingerprint: string; encoded: string }>(sql`
      SELECT id, ${unpacked('fingerprint')} AS fingerprint, encoded FROM ${meaningsWith(missing)}`);
    for (const { id, fingerprint, encoded } of rows) {
      const key = typeof keys[0] === 'number' ? Number(id) : fingerprint;
      const meaning =
        encoded.length > LARGE
          ? decodedLater(encoded, fingerprint, this.#vocabulary)
          : decodeMeaning(encoded, fingerprint, this.#vocabulary);
      cache.set(key, meaning, { size: encoded.length + ENTRY_OVERHEAD });
      found.set(key, meaning);
    }
    return found;
  }

  /** A decoded meaning holds the hierarchies that its names are said by. */
  sayUnder(vocabulary: Vocabulary | undefined): void {
    if (vocabulary !== this.#vocabulary) this.clear();
    this.#vocabulary = vocabulary;
  }

  clear(): void {
    this.#cache = emptyCache();
  }
}

/** Whether any meaning is stored as its rules. Those fingerprints sort before all canonical ones. */
export async function holdsUncanonical(db: Db): Promise<boolean> {
  const rows = await db.query(
    sql`SELECT true FROM meaning WHERE fingerprint < 't' ORDER BY fingerprint LIMIT 1`,
  );
  return rows.length > 0;
}

export async function selectMeaningIds(db: Db, fingerprints: readonly string[]) {
  const rows = await db.query<{ key: string; id: string }>(
    sql`SELECT key, id FROM ${meaningsWith(fingerprints)}`,
  );
  return new Map(rows.map(({ key, id }) => [key, Number(id)]));
}

/** Meanings with their index rows, by fingerprint, in the form in which they are written. */
export async function selectIndexEntries(db: Db, fingerprints: readonly string[]) {
  const rows = await db.query<IndexEntry>(sql`
    SELECT wanted.key AS fingerprint, encoded,
      ARRAY(SELECT rule_key.key FROM rule_key WHERE meaning_id = meaning.id) AS keys,
      (SELECT coalesce(json_agg(json_build_object(
          'shapeId', shape_id::text, 'shape', (SELECT definition FROM shape WHERE id = shape_id),
          'hash', encode(hash, 'hex'), 'allowed', allowed::text, 'flags', flags, 'area', area::text
        ) ORDER BY position), '[]')
        FROM simple_rule WHERE meaning_id = meaning.id) AS rules
    FROM ${meaningsWith([...new Set(fingerprints)])}`);
  return new Map(rows.map((entry) => [entry.fingerprint, entry]));
}

/** Definitions by id. */
type Shapes = Map<string, string>;

const shapesInsert = (shapes: Shapes) => sql`
  INSERT INTO shape (id, definition)
  SELECT * FROM unnest(${[...shapes.keys()]}::bigint[], ${[...shapes.values()]}::text[])
  ON CONFLICT DO NOTHING`;

export async function insertShapes(db: Db, shapes: Shapes): Promise<void> {
  if (shapes.size > 0) await db.query(shapesInsert(shapes));
}

/**
 * Stores meanings with all their index rows. One that exists must have lost its index rows first.
 * With `laterShapes`, their shapes are noted there and not stored.
 */
export async function insertMeanings(
  db: Db,
  meanings: readonly { id: number; entry: IndexEntry }[],
  laterShapes?: Shapes,
): Promise<void> {
  if (meanings.length === 0) return;
  const shapes = new Map<string, string>();
  const rules = flatMap(meanings, ({ id, entry }) =>
    entry.rules.map(({ shapeId, shape, hash, allowed, flags, area }, position) => {
      (laterShapes ?? shapes).set(shapeId, shape);
      return { meaning: id, shape: shapeId, position, hash, allowed, flags, area };
    }),
  );
  await db.query(sql`
    WITH meanings AS (
      INSERT INTO meaning (id, fingerprint, encoded)
      SELECT id, ${packed(sql`fingerprint`)}, encoded FROM ROWS FROM (
        unnest(${plainArray(meanings.map(({ id }) => id))}),
        unnest(${meanings.map(({ entry }) => entry.fingerprint)}::text[]),
        ${jsonRows(meanings.map(({ entry }) => entry.encoded))}
      ) given (id, fingerprint, encoded)
      ON CONFLICT (id) DO UPDATE SET encoded = excluded.encoded
    ), shapes AS (${shapesInsert(shapes)}), rules AS (
      INSERT INTO simple_rule (meaning_id, shape_id, position, hash, allowed, flags, area)
      SELECT meaning, shape, position, decode(hash, 'hex'), allowed, flags, area
      FROM json_to_recordset(${JSON.stringify(rules)}::json) AS given (meaning bigint, shape bigint,
        position integer, hash text, allowed int8multirange, flags integer[], area box)
    )
    INSERT INTO rule_key (key, meaning_id) SELECT * FROM unnest(
      ${plainArray(flatMap(meanings, ({ entry }) => entry.keys))},
      ${plainArray(flatMap(meanings, ({ id, entry }) => entry.keys.map(() => id)))})`);
}

/** Writes those of the meanings that are stored again, under the same ids. */
export async function rewriteMeanings(db: Db, given: readonly IndexEntry[]): Promise<void> {
  const entries = new Map(given.map((entry) => [entry.fingerprint, entry]));
  const found = await selectMeaningIds(db, [...entries.keys()]);
  const meanings = [...found].map(([key, id]) => ({ id, entry: entries.get(key)! }));
  if (meanings.length === 0) return;
  const where = { meaningId: { in: [...found.values()] } };
  await db.prisma.ruleKey.deleteMany({ where });
  await pruningShapes(db, [...found.values()], () => db.prisma.simpleRule.deleteMany({ where }));
  await insertMeanings(db, meanings);
  await reviseIndex(db);
}
