import type { OpenOptions } from './database/index.js';
import type { DatabaseSettings } from './database/settings.js';
import type { Store } from './store.js';

/** Only this loads pg and Prisma, which the threads that prepare rows do without. */
export async function openStore(settings: DatabaseSettings, options?: OpenOptions): Promise<Store> {
  const { openDatabase } = await import('./database/index.js');
  const { createStore } = await import('./store.js');
  return createStore(await openDatabase(settings, options));
}
