import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance } from 'fastify';

const LOCKED = "default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
const OWN = `${LOCKED}; script-src 'self'; connect-src 'self'`;
const PAGES = [
  { url: '/', file: 'index.html', policy: `${OWN}; style-src 'self'; img-src 'self'` },
  {
    url: '/graphiql',
    file: 'graphiql.html',
    policy: `${OWN}; style-src 'self' 'unsafe-inline'; img-src 'self' data:`,
  },
];

/** What every answer carries unless its route says otherwise. */
export const SECURITY_HEADERS = {
  'content-security-policy': LOCKED,
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
};

/** The pages hold no data, so they need no key. They ask for one when the API does. */
export async function servePages(app: FastifyInstance): Promise<void> {
  const root = fileURLToPath(new URL('../../web/', import.meta.url));
  await app.register(fastifyStatic, { root, serve: false, suppressWarning: true });
  const open = { config: { public: true } };
  for (const { url, file, policy } of PAGES) {
    app.get(url, open, (_request, reply) =>
      reply.header('content-security-policy', policy).sendFile(file),
    );
  }
  app.get<{ Params: { name: string } }>('/assets/:name', open, ({ params: { name } }, reply) =>
    /^\w[\w.-]*$/.test(name) ? reply.sendFile(`assets/${name}`) : reply.callNotFound(),
  );
}
