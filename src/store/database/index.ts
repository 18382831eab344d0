import { checkServer, connect, withClient, type Connection } from './connection.js';
import { startEmbedded } from './embedded/index.js';
import { migrate } from './migrate.js';
import { chooseSchema, enterSchema, keepSeparate } from './schema.js';
import type { DatabaseLog, DatabaseSettings } from './settings.js';
import { explainStartFailure } from './start-failure.js';
import { withCertificateCheck } from './url.js';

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
  /** Without a `known` schema, this is the primary, which decides it. */
  async function open(given: string, setting: string, known?: string): Promise<Connection> {
    try {
      const checked = withCertificateCheck(given);
      await withClient(checked, checkServer);
      const schema = known ?? (await chooseSchema(checked, log));
      const url = await enterSchema(checked, schema);
      if (known === undefined) await migrate(url).then(() => keepSeparate(url, schema));
      const connection = await connect(url, schema, settings, log);
      closers.push(() => connection.close());
      return connection;
    } catch (error) {
      throw explainStartFailure(error, setting);
    }
  }

  try {
    let { url } = settings;
    if (url === undefined) {
      const embedded = await startEmbedded(settings.dataDir, { exclusive, log });
      closers.push(() => embedded.stop());
      url = embedded.url;
    }
    const primary = await open(url, 'DATABASE_URL');
    const { readUrl } = settings;
    // For searches: the replica, which may lag, or else the primary itself.
    const replica =
      readUrl === undefined ? primary : await open(readUrl, 'READ_DATABASE_URL', primary.schema);
    const ping = async () => {
      await Promise.all([...new Set([primary, replica])].map((each) => each.ping()));
    };
    return { primary, replica, ping, close };
  } catch (error) {
    await close();
    throw error;
  }
}
