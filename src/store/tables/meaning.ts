import { LRUCache } from 'lru-cache';
import { decodeMeaning, type Meaning } from '../../engine/index.js';
import { selectMeanings } from '../sql/select-meanings.js';
import type { Sql } from '../database/sql.js';

/** Characters of encoded meanings. Decoded, they take about six times as many bytes. */
const CAPACITY = 8_000_000;
const ENTRY_OVERHEAD = 200;
/** A meaning never changes, but a reindex may mend a damaged one from another process. */
const LIFETIME_MS = 10 * 60_000;

/** Decoded meanings, by id (a number) or fingerprint (a string). */
export class MeaningCache {
  readonly #cache = new LRUCache<number | string, Meaning>({ maxSize: CAPACITY, ttl: LIFETIME_MS });

  byId(sql: Sql, ids: readonly number[]): Promise<Map<number | string, Meaning>> {
    return this.#load(sql, 'id', ids);
  }

  byFingerprint(sql: Sql, fingerprints: readonly string[]): Promise<Map<number | string, Meaning>> {
    return this.#load(sql, 'fingerprint', fingerprints);
  }

  clear(): void {
    this.#cache.clear();
  }

  async #load(sql: Sql, column: 'id' | 'fingerprint', keys: readonly (number | string)[]) {
    const found = new Map<number | string, Meaning>();
    const missing = [...new Set(keys)].filter((key) => {
      const meaning = this.#cache.get(key);
      if (meaning) found.set(key, meaning);
      return !meaning;
    });
    if (missing.length === 0) return found;

    for (const { id, fingerprint, encoded } of await selectMeanings(sql, column, missing)) {
      const key = column === 'id' ? Number(id) : fingerprint;
      const meaning = decodeMeaning(encoded, fingerprint);
      this.#cache.set(key, meaning, { size: encoded.length + ENTRY_OVERHEAD });
      found.set(key, meaning);
    }
    return found;
  }
}
