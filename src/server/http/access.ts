import { createHash, timingSafeEqual } from 'node:crypto';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { limitExceeded, OdrlError } from '../../model/index.js';
import type { Access, Settings } from '../settings.js';
import { isLoopback } from './loopback.js';
import { createRateLimit } from './rate-limit.js';
import { refuse } from './refusals.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Served without a key. Every other route needs one. */
    public?: boolean;
  }
}

export type AccessOf = (request: FastifyRequest) => Access | 'none';

/** Turns strangers away before their request's body is read, and tells what the others may do. */
export function guardAccess(app: FastifyInstance, settings: Settings): AccessOf {
  if (settings.apiKeys.length > 0) return requireKey(app, settings);
  if (!settings.allowAnonymous) requireLoopbackHost(app);
  return () => 'write';
}

/** A web page can point a name of its own at 127.0.0.1, but the browser then sends that name. */
function requireLoopbackHost(app: FastifyInstance): void {
  app.addHook('onRequest', async (request, reply) => {
    if (isLoopback(request.hostname)) return;
    const message = 'Without API_KEYS this server answers only to localhost or a loopback address.';
    return refuse(reply, 403, new OdrlError('FORBIDDEN', message));
  });
}

function requireKey(app: FastifyInstance, { apiKeys, limits }: Settings): AccessOf {
  const callers = apiKeys.map(({ access, key }, index) => ({
    access,
    position: index + 1,
    digest: digestOf(key),
    secondsToWait: createRateLimit(limits.requestsPerMinute),
  }));
  const granted = new WeakMap<FastifyRequest, Access>();

  app.addHook('onRequest', async (request, reply) => {
    if (request.routeOptions.config.public || request.is404) return;
    const offered = digestOf(
      /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '',
    );
    // Digests have one length and all are compared, so the time taken says nothing of any key.
    const [caller] = callers.filter(({ digest }) => timingSafeEqual(digest, offered));
    if (!caller) {
      const message = 'Send a valid API key in the header "Authorization: Bearer KEY".';
      reply.header('www-authenticate', 'Bearer');
      return refuse(reply, 401, new OdrlError('UNAUTHENTICATED', message));
    }
    request.log = request.log.child({ caller: caller.position });
    const wait = caller.secondsToWait();
    if (wait > 0) {
      const error = limitExceeded('requestsPerMinute', limits.requestsPerMinute, 'This key');
      return refuse(reply.header('retry-after', wait), 429, error);
    }
    granted.set(request, caller.access);
  });
  return (request) => granted.get(request) ?? 'none';
}

function digestOf(key: string): Buffer {
  return createHash('sha256').update(key).digest();
}
