import type { IncomingHttpHeaders } from 'node:http';
import type { FastifyInstance } from 'fastify';

/**
 * Apollo refuses a GET that lacks a header of its own, which GraphQL clients such as urql do not
 * send. This adds it where other headers prove that no page on another site made the request.
 */
export function vouchForOwnRequests(app: FastifyInstance, corsOrigins: readonly string[]): void {
  app.addHook('onRequest', ({ method, headers }, _reply, done) => {
    const fromClient = headers.accept?.includes('application/graphql-response+json');
    if (method === 'GET' && fromClient && isOwn(headers, corsOrigins)) {
      headers['apollo-require-preflight'] = 'true';
    }
    done();
  });
}

function isOwn(headers: IncomingHttpHeaders, corsOrigins: readonly string[]): boolean {
  // A browser sends this to another origin only after a preflight, and never of its own accord.
  if (/^Bearer /i.test(headers.authorization ?? '')) return true;
  if (headers.origin !== undefined) return corsOrigins.includes(headers.origin);
  // A page cannot set these. In this mode a browser names the origin of any other; Node names none.
  const { 'sec-fetch-mode': mode, 'sec-fetch-site': site = 'same-origin' } = headers;
  return mode === 'cors' && site === 'same-origin';
}
