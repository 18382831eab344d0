import type { FastifyError, FastifyInstance, FastifyReply } from 'fastify';
import { limitExceeded, OdrlError } from '../../model/index.js';

/** Answers in the shape of a GraphQL error, so that a client reads every refusal in one way. */
export function refuse(reply: FastifyReply, status: number, error: OdrlError): FastifyReply {
  const { message, ...extensions } = error.toProblem();
  return reply.code(status).send({ errors: [{ message, extensions }] });
}

/** Gives a code to whatever fails before GraphQL is reached, and hides what is our own fault. */
export function answerFailures(app: FastifyInstance, bodyBytes: number): void {
  app.setNotFoundHandler((_request, reply) =>
    refuse(reply, 404, new OdrlError('NOT_FOUND', 'Nothing is here. The API is at /graphql.')),
  );
  app.setErrorHandler((error: FastifyError | OdrlError, request, reply) => {
    // Closing on a client that is still sending would reset the connection before it reads why.
    reply.removeHeader('connection');
    request.raw.unpipe().resume();

    if (error instanceof OdrlError) {
      return refuse(reply, error.code === 'UNAVAILABLE' ? 503 : 400, error);
    }
    const status = error.statusCode ?? 500;
    if (status === 413) {
      return refuse(reply, status, limitExceeded('bodyBytes', bodyBytes, 'The request body'));
    }
    if (status < 500) return refuse(reply, status, new OdrlError('BAD_USER_INPUT', error.message));
    request.log.error({ err: error }, 'Request failed');
    const extensions = { code: 'INTERNAL_SERVER_ERROR' };
    return reply.code(500).send({ errors: [{ message: 'Internal error.', extensions }] });
  });
}
