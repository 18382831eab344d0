import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import cors from '@fastify/cors';
import Fastify, { LogController, type FastifyBaseLogger, type FastifyInstance } from 'fastify';
import { OdrlError } from '../../model/index.js';
import type { Store } from '../../store/index.js';
import { mountGraphql } from '../graphql/index.js';
import type { Settings } from '../settings.js';
import { guardAccess } from './access.js';
import { limitBufferedBodies } from './buffered-bodies.js';
import { unpackBodies } from './compressed-bodies.js';
import { drainOnClose } from './drain.js';
import { monitor } from './monitoring.js';
import { vouchForOwnRequests } from './own-requests.js';
import { SECURITY_HEADERS, servePages } from './pages.js';
import { answerFailures, refuse } from './refusals.js';

/** Time to receive a whole request. */
const RECEIVE_MS = 300_000;

/** Hooks run in the order in which they are added here. */
export async function createApp(
  settings: Settings,
  store: Store,
  log: FastifyBaseLogger,
): Promise<FastifyInstance> {
  const app = Fastify({
    loggerInstance: log,
    logController: new LogController({
      disableRequestLogging: true,
      requestIdLogLabel: 'requestId',
    }),
    genReqId: requestId,
    bodyLimit: settings.limits.bodyBytes,
    requestTimeout: RECEIVE_MS,
    return503OnClosing: false,
    frameworkErrors: (_error, _request, reply) =>
      void refuse(reply, 400, new OdrlError('BAD_USER_INPUT', 'The URL is malformed.')),
  });
  answerFailures(app, settings.limits.bodyBytes);
  // Only /graphql takes a body, and it brings its own parser.
  app.removeAllContentTypeParsers();
  app.addHook('onRequest', (request, reply, done) => {
    reply.headers({ ...SECURITY_HEADERS, 'x-request-id': request.id });
    done();
  });
  if (settings.corsOrigins.length > 0) {
    await app.register(cors, {
      origin: [...settings.corsOrigins],
      methods: ['GET', 'POST'],
      exposedHeaders: ['x-request-id', 'retry-after'],
      maxAge: 600,
    });
  }
  drainOnClose(app);
  const accessOf = guardAccess(app, settings);
  vouchForOwnRequests(app, settings.corsOrigins);
  unpackBodies(app, settings.limits.bodyBytes);
  limitBufferedBodies(app, settings.limits.bufferedBytes);
  monitor(app, store, () => api.load());
  await servePages(app);
  const api = await mountGraphql(app, { ...settings, store, accessOf });
  return app;
}

/** A proxy's id is kept, so that its log and ours can be joined. */
function requestId({ headers: { 'x-request-id': given } }: IncomingMessage): string {
  return typeof given === 'string' && /^[\w.-]{1,64}$/.test(given) ? given : randomUUID();
}
