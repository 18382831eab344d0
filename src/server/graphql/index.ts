import { fastifyApolloHandler } from '@as-integrations/fastify';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { OdrlError, type Dialect } from '../../model/index.js';
import { createRegistry } from '../../registry/index.js';
import type { Store } from '../../store/index.js';
import { rereadInBackground } from '../work/background.js';
import { createWorkerPool, type Load } from '../work/pool.js';
import { RequestWork } from '../work/request-work.js';
import { createApollo } from './apollo.js';
import { createContext, type AccessLevel, type Context } from './context.js';
import { formatRefusal, statusOf } from './errors.js';
import type { ApiLimits } from './limits.js';
import { createQueryScreen } from './query-text.js';
import { parseBody } from './request-body.js';
import { screenUrl } from './request-url.js';
import { inParts } from './response-body.js';

export interface ApiOptions {
  readonly store: Store;
  readonly accessOf: (request: FastifyRequest) => AccessLevel;
  readonly limits: ApiLimits;
  readonly workers: number;
  /** JSON-LD contexts by URL, beside the built-in ones. */
  readonly contexts: Readonly<Record<string, object>>;
  readonly defaultDialect?: Dialect;
}

/** Serves GET and POST /graphql until `app` closes. */
export async function mountGraphql(
  app: FastifyInstance,
  { store, accessOf, limits, workers, contexts, defaultDialect }: ApiOptions,
): Promise<{ load(): Load }> {
  const pool = createWorkerPool(workers, limits, contexts);
  const apollo = createApollo(app.log);
  const screen = createQueryScreen(limits);
  await apollo.start();
  const stopRereading = rereadInBackground(store, pool, limits, app.log);
  app.addHook('onClose', async () => {
    await stopRereading();
    await apollo.stop();
    await pool.close();
  });

  function contextOf(request: FastifyRequest, { raw }: FastifyReply): Promise<Context> {
    const work = new RequestWork(pool, limits, contexts);
    raw.once('close', () => {
      if (!raw.writableFinished) work.clientLeft();
    });
    const registry = createRegistry(store, { limits, defaultDialect, run: work.run.bind(work) });
    const access = accessOf(request);
    return Promise.resolve(createContext({ access, log: request.log, limits, registry, work }));
  }

  function admit(request: FastifyRequest): void {
    if (accessOf(request) === 'none')
      throw new OdrlError('UNAUTHENTICATED', 'Send a valid API key.');
    if (request.method !== 'POST') screenUrl(request.url, screen);
  }

  await app.register((scope, _options, done) => {
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser(
      'application/json',
      { parseAs: 'buffer' },
      (_: FastifyRequest, bytes: Buffer) => parseBody(bytes, screen, limits),
    );
    scope.route({
      method: ['GET', 'POST'],
      url: '/graphql',
      onRequest(request, reply, next) {
        try {
          admit(request);
        } catch (error) {
          if (!(error instanceof OdrlError)) throw error;
          return void reply.code(statusOf(error)).send({ errors: [formatRefusal(error)] });
        }
        next();
      },
      onSend: (_request, _reply, body, next) => next(null, inParts(body)),
      handler: fastifyApolloHandler(apollo, { context: contextOf }),
    });
    done();
  });
  return { load: () => pool.load() };
}
