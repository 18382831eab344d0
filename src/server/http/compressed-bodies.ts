import { PassThrough, type Transform } from 'node:stream';
import { createBrotliDecompress, createGunzip, createInflate } from 'node:zlib';
import type { FastifyInstance } from 'fastify';
import { OdrlError } from '../../model/index.js';

const UNPACKERS = new Map<string, () => Transform>([
  ['gzip', createGunzip],
  ['x-gzip', createGunzip],
  ['deflate', createInflate],
  ['br', createBrotliDecompress],
]);

/** Unpacks bodies as they arrive, so the limits on bodies that follow count the unpacked bytes. */
export function unpackBodies(app: FastifyInstance, bodyBytes: number): void {
  app.addHook('preParsing', (request, reply, payload, done) => {
    const encoding = request.headers['content-encoding']?.trim().toLowerCase() ?? '';
    const unpacker = UNPACKERS.get(encoding)?.();
    if (!unpacker) return done(null, payload);
    // Fastify would hold the unpacked length against it, unless it refuses the body at once.
    if (Number(request.headers['content-length']) <= bodyBytes) {
      delete request.headers['content-length'];
    }
    const unpacked = new PassThrough();
    unpacker.on('error', () => {
      unpacked.destroy(new OdrlError('BAD_USER_INPUT', `The request body is not ${encoding}.`));
    });
    // The body parser hears errors only while it reads.
    unpacked.on('error', () => undefined);
    reply.raw.once('close', () => unpacker.destroy());
    done(null, payload.pipe(unpacker).pipe(unpacked));
  });
}
