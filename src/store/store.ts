import type { Database } from './database/index.js';
import { MeaningCache } from './tables/meaning.js';
import { ShapeCache } from './tables/shape.js';
import { addPolicies, type Added, type NewPolicy } from './write/policies.js';
import { removePolicies } from './write/remove-policies.js';
import { SharedWrite } from './write/shared-write.js';
import { Writer } from './write/writer.js';

/** A database, and what this process remembers of it. */
export interface Store {
  readonly primary: Database['primary'];
  readonly replica: Database['replica'];
  readonly writer: Writer;
  readonly addOne: SharedWrite<NewPolicy, Added>;
  readonly removeOne: SharedWrite<number, boolean>;
  readonly meanings: MeaningCache;
  readonly shapes: ShapeCache;
}

const stores = new WeakMap<Database, Store>();

/** The same database gives the same store. */
export function storeOf(database: Database): Store {
  const store = stores.get(database) ?? createStore(database);
  stores.set(database, store);
  return store;
}

function createStore({ primary, replica }: Database): Store {
  const writer = new Writer(primary.pool);
  return {
    primary,
    replica,
    writer,
    addOne: new SharedWrite(writer, addPolicies),
    removeOne: new SharedWrite(writer, removePolicies),
    meanings: new MeaningCache(),
    shapes: new ShapeCache(),
  };
}
