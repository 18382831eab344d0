import type { FastifyInstance } from 'fastify';
import { OdrlError } from '../../model/index.js';
import { refuse } from './refusals.js';

/** Within the 30 s that Kubernetes allows a process to stop. */
const DRAIN_MS = 25_000;

/** Makes `app.close()` finish the requests in progress and take no more. */
export function drainOnClose(app: FastifyInstance): void {
  let deadline: NodeJS.Timeout | undefined;
  app.addHook('preClose', (done) => {
    deadline = setTimeout(() => app.server.closeAllConnections(), DRAIN_MS).unref();
    // A connection that falls idle from now on would otherwise be kept for its next request.
    const sweep = setInterval(() => app.server.closeIdleConnections(), 50).unref();
    app.server.once('close', () => [deadline, sweep].forEach(clearTimeout));
    done();
  });
  app.addHook('onRequest', async (_request, reply) => {
    if (deadline)
      return refuse(reply, 503, new OdrlError('UNAVAILABLE', 'The server is stopping.'));
  });
  app.addHook('onSend', (_request, reply, payload, done) => {
    if (deadline) reply.header('connection', 'close');
    done(null, payload);
  });
}
