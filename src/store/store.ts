import type { Database } from './database/index.js';
import { MeaningCache } from './meaning-cache.js';
import { ShapeCache } from './search/shapes.js';
import { Writer } from './write/writer.js';

/** A database, and what this process remembers of it. */
export interface Store {
  readonly primary: Database['primary'];
  readonly replica: Database['replica'];
  readonly writer: Writer;
  readonly meanings: MeaningCache;
  readonly shapes: ShapeCache;
}

const stores = new WeakMap<Database, Store>();

/** The same database gives the same store. */
export function storeOf(database: Database): Store {
  const { primary, replica } = database;
  const store = stores.get(database) ?? {
    primary,
    replica,
    writer: new Writer(primary.pool),
    meanings: new MeaningCache(),
    shapes: new ShapeCache(),
  };
  stores.set(database, store);
  return store;
}
