import { connect, type Connection } from './connection.js';
import { startEmbedded } from './embedded/index.js';
import { migrate } from './migrate.js';
import type { DatabaseLog, DatabaseSettings } from './settings.js';

export type Database = Awaited<ReturnType<typeof openDatabase>>;

export interface OpenOptions {
  /** Refuse a `dataDir` that another process holds, instead of joining its PostgreSQL. */
  readonly exclusive?: boolean;
  readonly log?: DatabaseLog;
}

/** Connects, after starting the embedded server where there is no URL, and migrates. */
export async function openDatabase(
  settings: DatabaseSettings,
  { exclusive = false, log }: OpenOptions = {},
) {
  const closers: (() => Promise<void>)[] = [];
  /** Closes the pools, and stops the embedded server if this process started it. */
  async function close(): Promise<void> {
    for (const closeOne of closers.splice(0).reverse()) await closeOne();
  }
  async function open(url: string): Promise<Connection> {
    const connection = await connect(url, settings, log);
    closers.push(() => connection.close());
    return connection;
  }

  try {
    let { url } = settings;
    if (url === undefined) {
      const embedded = await startEmbedded(settings.dataDir, { exclusive, log });
      closers.push(() => embedded.stop());
      url = embedded.url;
    }
    const primary = await open(url);
    await migrate(url);
    // For searches: the replica, which may lag, or else the primary itself.
    const replica = settings.readUrl === undefined ? primary : await open(settings.readUrl);
    const ping = async () => {
      await Promise.all([...new Set([primary, replica])].map((each) => each.ping()));
    };
    return { primary, replica, ping, close };
  } catch (error) {
    await close();
    throw error;
  }
}
