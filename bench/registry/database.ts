import { openDatabase } from '../../src/store/database/index.js';
import { DEFAULT_POOL } from '../../src/store/index.js';
import { createStore } from '../../src/store/store.js';

export type Database = Awaited<ReturnType<typeof openBeside>>;

/** The store of a running server, with a connection for what the store does not tell. */
export async function openBeside(dataDir: string) {
  const database = await openDatabase({ ...DEFAULT_POOL, dataDir, statementMs: 600_000 });
  return { ...createStore(database), primary: database.primary };
}
