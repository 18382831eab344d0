import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { decodeMeaning, encodeMeaning } from '../../src/engine/diagram/codec.js';
import { fingerprintOf, hashRule } from '../../src/engine/diagram/hash.js';
import { normalise } from '../../src/engine/normalise.js';
import { simpleRules } from '../../src/engine/diagram/paths.js';
import { completeReading } from '../../src/model/reading.js';
import { readPolicy } from '../../src/odrl/read/index.js';

// These values are in users' databases. If one changes, the format needs a new version prefix.
const pinned = JSON.parse(
  readFileSync(new URL('../fixtures/fingerprints-v1.json', import.meta.url), 'utf8'),
);

it.each(pinned)(
  'keeps the format for $name',
  async ({ document, reading, expected, superseded }) => {
    const read = await readPolicy(document, { reading: completeReading(reading) });
    const { meaning, termsFingerprint } = normalise(read.policy, read.reading);
    expect({
      fingerprint: meaning.fingerprint,
      termsFingerprint,
      rules: [...simpleRules(meaning.permitted)].map(hashRule),
      stored: encodeMeaning(meaning),
    }).toEqual(expected);

    // Where a result has been corrected, what was stored before must still open.
    for (const { stored, fingerprint } of [expected, superseded ?? []].flat()) {
      const decoded = decodeMeaning(stored, fingerprint);
      expect(fingerprintOf(decoded.permitted, decoded.obligations)).toBe(fingerprint);
    }
  },
);
