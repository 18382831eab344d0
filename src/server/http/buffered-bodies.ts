import { Transform } from 'node:stream';
import type { FastifyInstance } from 'fastify';
import { OdrlError } from '../../model/index.js';

/** This much of every body is free, so that large uploads cannot crowd out small queries. */
export const FREE_BYTES = 64 * 1024;

/**
 * Bounds the memory that request bodies hold together, each until its answer is sent.
 * Bytes count as they arrive, so merely announcing a large body reserves nothing.
 */
export function limitBufferedBodies(app: FastifyInstance, bufferedBytes: number): void {
  let total = 0;
  app.addHook('preParsing', (request, reply, payload, done) => {
    const { 'content-length': length = 0, 'transfer-encoding': chunked } = request.headers;
    const asSent = payload === request.raw;
    if (asSent && !chunked && Number(length) <= FREE_BYTES) return done(null, payload);

    let received = 0;
    let held = 0;
    const counter = new Transform({
      transform(chunk: Buffer, _encoding, next) {
        received += chunk.length;
        if (received <= FREE_BYTES) return next(null, chunk);
        if (total + chunk.length > bufferedBytes) {
          const message = `Requests in progress fill the limit bufferedBytes (${bufferedBytes}). Try again shortly.`;
          return next(new OdrlError('UNAVAILABLE', message));
        }
        held += chunk.length;
        total += chunk.length;
        next(null, chunk);
      },
    });
    // The body parser hears errors only while it reads.
    counter.on('error', () => undefined);
    if (!asSent) payload.on('error', (error) => counter.destroy(error));
    reply.raw.once('close', () => {
      counter.destroy();
      total -= held;
    });
    done(null, payload.pipe(counter));
  });
}
