import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { relate } from '../../../src/engine/decide/compare.js';
import { explain } from '../../../src/engine/decide/exactness.js';
import { normalise } from '../../../src/engine/normalise.js';
import { read, refusal } from './support.js';

describe.each(['spellings', 'comparisons'])('%s.json', (file) => {
  const cases = JSON.parse(
    readFileSync(new URL(`../../fixtures/${file}.json`, import.meta.url), 'utf8'),
  );

  for (const { name, reading, ...expected } of cases) {
    it(name, async () => {
      if (expected.error) {
        expect((await refusal(expected.document, { reading })).code).toBe(expected.error);
        return;
      }
      const normal = async (source: object) => {
        const result = await read(source, { reading });
        return normalise(result.policy, result.reading);
      };
      const [left, right] = [await normal(expected.left), await normal(expected.right)];
      const { relation } = relate(left.meaning, right.meaning);
      expect(relation).toBe(expected.relation);
      expect(explain(left.meaning, right.meaning, relation).exact).toBe(expected.exact);
      expect(left.meaning.fingerprint === right.meaning.fingerprint).toBe(
        relation === 'EQUIVALENT',
      );
      if ('sameTerms' in expected) {
        expect(left.termsFingerprint === right.termsFingerprint).toBe(expected.sameTerms);
      }
    });
  }
});
