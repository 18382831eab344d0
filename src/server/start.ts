import { isIPv6, type AddressInfo } from 'node:net';
import type { FastifyInstance } from 'fastify';
import { pino, type Logger } from 'pino';
import { OdrlError } from '../model/index.js';
import { openStore } from '../store/index.js';
import { createApp } from './http/app.js';
import type { Settings } from './settings.js';

export interface Server {
  /** Where the web page is. Ends in a slash. */
  readonly url: string;
  readonly log: Logger;
  /** Finishes the requests in progress, then stops the workers and the database. */
  close(): Promise<void>;
}

export async function startServer(settings: Settings): Promise<Server> {
  const log = pino(
    {
      level: settings.logLevel,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
    },
    process.stderr,
  );
  const store = await openStore(settings.database, { exclusive: true, log });
  let app: FastifyInstance | undefined;
  async function close(): Promise<void> {
    try {
      await app?.close();
    } finally {
      await store.close();
    }
  }

  try {
    app = await createApp(settings, store, log);
    await app.ready();
    return { url: await listen(app, settings), log, close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function listen(app: FastifyInstance, { host, port }: Settings): Promise<string> {
  try {
    await app.listen({ host, port });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const reason = code === 'EADDRINUSE' ? 'it is in use. Set another PORT' : message;
    throw new OdrlError('UNAVAILABLE', `Cannot listen on port ${port} of ${host}: ${reason}.`);
  }
  const name = ['0.0.0.0', '::'].includes(host) ? '127.0.0.1' : host;
  return `http://${isIPv6(name) ? `[${name}]` : name}:${(app.server.address() as AddressInfo).port}/`;
}
