import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { difference, intersection } from '../../../src/engine/meaning/algebra.js';
import { decodeMeaning, encodeMeaning } from '../../../src/engine/diagram/codec.js';
import { contains, relate } from '../../../src/engine/decide/compare.js';
import { evaluate } from '../../../src/engine/decide/evaluate.js';
import { mayContain, sketchOf } from '../../../src/engine/decide/sketch.js';
import { fingerprintOf } from '../../../src/engine/diagram/hash.js';
import { normalise, normaliseAsRules } from '../../../src/engine/normalise.js';
import { isWithin, meet } from '../../../src/engine/diagram/walk.js';
import { findOutside, findShared } from '../../../src/engine/decide/witness.js';
import { readEvent } from '../../../src/odrl/read/index.js';
import { arbitraryPolicies, arbitraryReading } from '../../support/arbitraries.js';
import { judge } from '../../support/oracle.js';

/** Two unrelated policies, or one and a small edit of it, which is far more often a near miss. */
const pairs = fc
  .tuple(arbitraryPolicies(2), fc.nat(3))
  .map(([[left, other], edit]) => [
    left,
    [
      other,
      { ...left, permissions: [...left.permissions, ...other.permissions.slice(0, 1)] },
      { ...left, prohibitions: other.prohibitions },
      { ...left, obligations: other.obligations, conflict: other.conflict },
    ][edit],
  ]);

function forAllPairs(numRuns, check) {
  const property = fc.property(pairs, arbitraryReading, ([left, right], reading) => {
    const [a, b] = [left, right].map((policy) => normalise(policy, reading).meaning);
    check({ a, b, reading, truth: () => judge(left, right, reading) });
  });
  fc.assert(property, { seed: 2, numRuns });
}

it('sketches rule out many pairs, and none of which one contains the other', () => {
  let ruledOut = 0;
  const property = fc.property(pairs, arbitraryReading, (policies, reading) => {
    const meanings = policies.flatMap((policy) =>
      [normalise, normaliseAsRules].map((form) => form(policy, reading).meaning),
    );
    for (const [outer, inner] of meanings.flatMap((a) => meanings.map((b) => [a, b]))) {
      if (mayContain(sketchOf(outer), sketchOf(inner))) continue;
      ruledOut++;
      expect(contains(outer, inner)).toBe(false);
    }
  });
  fc.assert(property, { seed: 2, numRuns: 400 });
  expect(ruledOut).toBeGreaterThan(100);
});

describe('against the brute-force oracle', () => {
  it('gives the relation, with equal fingerprints exactly for equivalents', () => {
    const seen = new Set();
    forAllPairs(600, ({ a, b, truth }) => {
      const { relation, overlaps } = truth();
      seen.add(relation);
      expect(relate(a, b)).toEqual({ relation, overlaps });
      expect(a.fingerprint === b.fingerprint).toBe(relation === 'EQUIVALENT');
    });
    expect(seen.size).toBe(5);
  });

  it('has a witness exactly when there is such an event, and it evaluates as claimed', () => {
    forAllPairs(300, ({ a, b, reading, truth }) => {
      const { overlaps, onlyLeft, onlyRight } = truth();
      const decisions = (witness) =>
        witness &&
        [a, b].map(
          (meaning) => evaluate(meaning, [readEvent(witness, reading)], reading).events[0].decision,
        );
      expect(decisions(findShared(a.permitted, b.permitted))).toEqual(
        overlaps ? ['PERMITTED', 'PERMITTED'] : undefined,
      );
      expect(decisions(findOutside(a.permitted, b.permitted))).toEqual(
        onlyLeft ? ['PERMITTED', 'DENIED'] : undefined,
      );
      expect(decisions(findOutside(b.permitted, a.permitted))).toEqual(
        onlyRight ? ['DENIED', 'PERMITTED'] : undefined,
      );
    });
  });
});

it('divides a policy into its intersection with another and its difference', () => {
  forAllPairs(300, ({ a, b }) => {
    const both = intersection(a, b).meaning;
    const rest = difference(a, b).meaning;
    expect(contains(a, both) && contains(b, both)).toBe(true);
    expect(isWithin(rest.permitted, a.permitted)).toBe(true);
    expect(meet(rest.permitted, b.permitted)).toBe(false);
    expect(difference(difference(a, both).meaning, rest).meaning.permitted).toBe(false);
  });
});

it('decodes a stored meaning to the same one', () => {
  forAllPairs(300, ({ a }) => {
    const { permitted, obligations } = decodeMeaning(encodeMeaning(a), a.fingerprint);
    expect(fingerprintOf(permitted, obligations)).toBe(a.fingerprint);
    expect(encodeMeaning({ ...a, permitted, obligations })).toBe(encodeMeaning(a));
  });
});
