import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { portableSha256, sha256 } from '../../src/values/sha256.js';

it('hashes alike with and without Node, lone surrogates too', () => {
  const anyUnit = fc.nat(0xffff).map((code) => String.fromCharCode(code));
  fc.assert(
    fc.property(fc.string({ unit: anyUnit, maxLength: 200, size: 'max' }), (text) => {
      const expected = createHash('sha256').update(text).digest('hex');
      expect([sha256(text), portableSha256(text)]).toEqual([expected, expected]);
    }),
    { seed: 1 },
  );
});
