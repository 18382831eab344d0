import fc from 'fast-check';
import { expect, it } from 'vitest';
import { difference, intersection } from '../../../src/engine/meaning/algebra.js';
import { Builder } from '../../../src/engine/diagram/builder.js';
import { normalise } from '../../../src/engine/normalise.js';
import { RuleEvents } from '../../../src/engine/meaning/rule-events.js';
import { exportMeaning, exportRuleSet } from '../../../src/odrl/write/index.js';
import { decompose, split } from '../../../src/paper/index.js';
import { OPERANDS, arbitraryPolicies, arbitraryReading } from '../../support/arbitraries.js';
import { elaboratePolicy } from '../../support/elaborate-policies.js';
import { FORMATS, KINDS, expectFingerprint, readBack } from './round-trip.js';

const seed = 2026;
const runs = (numRuns: number) => ({ seed, numRuns });
const formats = fc.constantFrom(...FORMATS);
const kinds = fc.constantFrom(...KINDS);
const policies = fc.oneof(
  arbitraryPolicies(1).map(([only]) => only),
  fc.subarray(OPERANDS, { minLength: 1, maxLength: 2 }).chain(elaboratePolicy),
);

it('reads back to the same fingerprint', async () => {
  await fc.assert(
    fc.asyncProperty(
      policies,
      arbitraryReading,
      formats,
      kinds,
      async (policy, reading, format, keep) => {
        const { meaning } = normalise(policy, reading);
        await expectFingerprint(
          exportMeaning(meaning, reading, { format, keep }),
          reading,
          meaning.fingerprint,
        );
      },
    ),
    runs(200),
  );
});

it('reads decomposed and split rules back to the fingerprint of their policy', async () => {
  const steps = fc.constantFrom(decompose, split);
  await fc.assert(
    fc.asyncProperty(
      policies,
      arbitraryReading,
      formats,
      steps,
      async (policy, reading, format, step) => {
        const rules = step(policy, reading);
        fc.pre(rules.count <= 200);
        const { fingerprint } = normalise(policy, reading).meaning;
        await expectFingerprint(exportRuleSet(rules, reading, { format }), reading, fingerprint);
      },
    ),
    runs(100),
  );
});

it('reads intersections and differences back, unless one needs a duty unfulfilled', async () => {
  const operations = fc.constantFrom(intersection, difference);
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(
      arbitraryPolicies(2),
      arbitraryReading,
      operations,
      kinds,
      async (pair, reading, operation, keep) => {
        const [left, right] = pair.map((policy) => normalise(policy, reading).meaning);
        const { meaning } = operation(left, right);
        let exported;
        try {
          exported = exportMeaning(meaning, reading, { format: 'JSON_LD', keep });
        } catch (error) {
          expect([operation, error.code]).toEqual([difference, 'NOT_EXPRESSIBLE']);
          return void outcomes.add('refused');
        }
        await expectFingerprint(exported, reading, meaning.fingerprint);
        outcomes.add('read back');
      },
    ),
    runs(100),
  );
  expect(outcomes.size).toBe(2);
});

it('writes disjoint rules of one kind without logical constraints, or warns', async () => {
  await fc.assert(
    fc.asyncProperty(policies, arbitraryReading, kinds, async (written, reading, keep) => {
      const exported = exportMeaning(normalise(written, reading).meaning, reading, {
        format: 'JSON_LD',
        keep,
      });
      const warned = (...codes) => exported.warnings.some(({ code }) => codes.includes(code));
      const { permissions, prohibitions } = (await readBack(exported, reading)).policy;
      const kept = keep === 'PERMISSIONS' || warned('PERMISSIONS_KEPT');
      const [rules, others] = kept ? [permissions, prohibitions] : [prohibitions, permissions];
      expect(others).toHaveLength(
        warned('DEFAULT_RULE') || (warned('FALSE_RULE') && !rules.length) ? 1 : 0,
      );

      const logical = rules
        .flatMap((rule) => [
          ...rule.constraints,
          ...[...rule.targets, ...rule.assignees, ...rule.assigners].flatMap((n) => n.refinements),
        ])
        .some(({ type }) => type !== 'atomic');
      if (logical) expect(warned('NEGATION_AS_XONE', 'SEQUENCE_KEPT')).toBe(true);

      if (warned('RULES_MAY_OVERLAP')) return;
      const builder = new Builder();
      const matcher = new RuleEvents(reading, builder);
      rules.reduce((earlier, rule) => {
        expect(builder.and(earlier, matcher.of(rule))).toBe(false);
        return builder.or(earlier, matcher.of(rule));
      }, false);
    }),
    runs(100),
  );
});

it('gives one document for one meaning, however the policy was written', async () => {
  await fc.assert(
    fc.asyncProperty(policies, arbitraryReading, formats, async (policy, reading, format) => {
      const options = { format, keep: 'PERMISSIONS' as const };
      const first = exportMeaning(normalise(policy, reading).meaning, reading, options);
      const { meaning } = await readBack(first, reading);
      expect(exportMeaning(meaning, reading, options)).toEqual(first);
    }),
    runs(100),
  );
});
