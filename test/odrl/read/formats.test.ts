import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DEFAULT_READING as reading } from '../../../src/model/reading.js';
import { arbitraryPolicies } from '../../support/arbitraries.js';
import { FORMATS, picker, spell } from './spell.js';
import { fingerprints, fingerprintsOf } from './support.js';

it(
  'gives a policy one fingerprint in every format and spelling',
  { timeout: 120_000 },
  async () => {
    await fc.assert(
      fc.asyncProperty(arbitraryPolicies(1), fc.integer(), async ([policy], seed) => {
        const expected = fingerprintsOf({ policy: policy!, reading, warnings: [], parents: {} });
        const pick = picker(seed);
        for (const format of [...FORMATS, 'JSON_LD', 'JSON_LD'] as const) {
          const text = spell(policy!, format, pick);
          expect(await fingerprints(text), text).toBe(expected);
        }
      }),
      { seed: 3, numRuns: Number(process.env.RUNS ?? 100) },
    );
  },
);
