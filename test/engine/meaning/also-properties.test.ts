import fc from 'fast-check';
import { expect, it } from 'vitest';
import { relate } from '../../../src/engine/decide/compare.js';
import { difference, intersection } from '../../../src/engine/meaning/algebra.js';
import { normalise } from '../../../src/engine/normalise.js';
import { exportMeaning, exportRuleSet } from '../../../src/odrl/write/index.js';
import { decompose } from '../../../src/paper/index.js';
import { splitAndMatch } from '../../../src/paper/split-and-match.js';
import { expectFingerprint, FORMATS, KINDS } from '../../odrl/write/round-trip.js';
import { arbitraryReading, flaggedPolicy } from '../../support/arbitraries.js';
import { judge } from '../../support/oracle.js';

/** Mostly with the same permissions, so that flags are often all that tells the two apart. */
const pairs = fc
  .tuple(flaggedPolicy, flaggedPolicy, fc.nat(3))
  .map(([left, right, draw]) => [
    left,
    draw ? { ...left, prohibitions: right.prohibitions } : right,
  ]);

it('relates policies with many flags as the oracle and the paper do', () => {
  const seen = new Set();
  const property = fc.property(pairs, arbitraryReading, ([left, right], reading) => {
    const { relation, overlaps } = judge(left, right, reading);
    const [a, b] = [left, right].map((policy) => normalise(policy, reading).meaning);
    expect(relate(a, b)).toEqual({ relation, overlaps });
    expect(splitAndMatch({ policy: left, reading }, { policy: right, reading })).toEqual({
      relation,
      overlaps,
    });
    seen.add(relation);
  });
  fc.assert(property, { seed: 13, numRuns: Number(process.env.RUNS ?? 150) });
  expect(seen.size).toBe(5);
});

it('reads their exports back, and those of their intersections and differences', async () => {
  const options = fc.record({
    format: fc.constantFrom(...FORMATS),
    keep: fc.constantFrom(...KINDS),
  });
  const property = fc.asyncProperty(
    pairs,
    arbitraryReading,
    options,
    async (pair, reading, how) => {
      const [a, b] = pair.map((policy) => normalise(policy, reading).meaning);
      await expectFingerprint(
        exportRuleSet(decompose(pair[0], reading), reading, how),
        reading,
        a.fingerprint,
      );
      // A difference that needs a duty unfulfilled has no export.
      const { permissions, prohibitions } = pair[1];
      const hasDuties = [...permissions, ...prohibitions].some(({ duties }) => duties.length > 0);
      for (const meaning of [a, (hasDuties ? intersection : difference)(a, b).meaning]) {
        await expectFingerprint(exportMeaning(meaning, reading, how), reading, meaning.fingerprint);
      }
    },
  );
  await fc.assert(property, { seed: 13, numRuns: Number(process.env.RUNS ?? 40) });
});
