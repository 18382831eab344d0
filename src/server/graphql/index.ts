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
import { Deletions } from './deletions.js';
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

const MOST_SWITCHES = 4;

/** Serves GET and POST /graphql until `app` closes. */
export async function mountGraphql(
  app: FastifyInstance,
  { store, accessOf, limits, workers, contexts, defaultDialect }: ApiOptions,
): Promise<{ load(): Load }> {
  const pool = createWorkerPool(workers, limits, contexts);
  const apollo = createApollo(app.log);
  const screen = createQueryScreen(limits);
  await apollo.start();
  const rereading = rereadInBackground(store, pool, limits, app.log);
  app.addHook('onClose', async () => {
    await rereading.stop();
    await apollo.stop();
    await pool.close();
  });

  function contextOf(request: FastifyRequest, { raw }: FastifyReply): Promise<Context> {
    const work = new RequestWork(pool, limits, contexts);
    raw.once('close', () => {
      if (!raw.writableFinished) work.clientLeft();
    });
    const registry = createRegistry(store, {
      limits,
      defaultDialect,
      run: work.run.bind(work),
      onPending: rereading.wake,
    });
    const access = accessOf(request);
    const deletions = contextsOf.get(request)?.deletions.forNextTurn() ?? new Deletions();
    const context = createContext({ access, log: request.log, limits, registry, work, deletions });
    contextsOf.set(request, context);
    return Promise.resolve(context);
  }

  const contextsOf = new WeakMap<FastifyRequest, Context>();
  const execute = fastifyApolloHandler(apollo, { context: contextOf });

  /** A query that a deletion or a switch of vocabularies falls into is asked again. */
  async function answer(this: FastifyInstance, request: FastifyRequest, reply: FastifyReply) {
    for (let switches = 0; switches < MOST_SWITCHES;) {
      const body: unknown = await execute.call(this, request, reply);
      const context = contextsOf.get(request);
      if (!context || context.work.isMutation) return body;
      const haveSwitched = await context.registry.inForce.haveSwitched().catch(() => true);
      if (haveSwitched) switches++;
      else if (!context.deletions.forNextTurn()) return body;
    }
    const refusal = new OdrlError(
      'UNAVAILABLE',
      'The vocabularies keep changing. Try again shortly.',
    );
    return reply.code(statusOf(refusal)).send({ errors: [formatRefusal(refusal)] });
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
      handler: answer,
    });
    done();
  });
  return { load: () => pool.load() };
}
