import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  Builder,
  describeRule,
  diagramOf,
  findOutside,
  relate,
  summaryOf,
} from '../../src/engine/index.js';
import { normaliseAsRules } from '../../src/engine/normalise.js';
import {
  compare,
  decompose,
  evaluate,
  normalise,
  readPolicy,
  split,
  type Dialect,
  type Witness,
} from '../../src/index.js';
import { contentOf } from '../../src/library/read.js';
import {
  documentOf,
  enumerate,
  EVENTS,
  policies,
  relationOf,
  vocabulariesOf,
  worlds,
  type World,
} from '../support/hierarchies.js';

const settings = (numRuns: number) => ({ seed: 15, numRuns: Number(process.env.RUNS ?? numRuns) });
const read = (document: object | string, world: World, dialect?: Dialect) =>
  readPolicy(document, { vocabularies: vocabulariesOf(world), reading: { dialect } });
const dialects = fc.constantFrom<Dialect>('ODRL', 'EDC');

/** The positions of the enumerated events that agree with a witness. */
function completionsOf({ facts }: Witness): number[] {
  const given = facts.map(({ attribute, value }) => [attribute.split('/').at(-1)!, value] as const);
  return [...EVENTS.keys()].filter((at) =>
    given.every(([attribute, value]) => Reflect.get(EVENTS[at]!, attribute) === value),
  );
}

it('relates policies as enumeration does, with witnesses that are what they claim', async () => {
  const seen = new Set<string>();
  await fc.assert(
    fc.asyncProperty(worlds, policies, policies, async (world, a, b) => {
      const [inA, inB] = [enumerate(a, world), enumerate(b, world)];
      const comparison = compare(
        await read(documentOf(a), world),
        await read(documentOf(b), world),
      );
      expect(comparison).toMatchObject({ relation: relationOf(inA, inB), exact: true });
      seen.add(comparison.relation);
      for (const [witness, left, right] of [
        [comparison.permittedByBoth, true, true],
        [comparison.onlyLeft, true, false],
        [comparison.onlyRight, false, true],
      ] as const) {
        const fits = (at: number) => inA[at] === left && inB[at] === right;
        expect(witness !== null).toBe([...EVENTS.keys()].some(fits));
        if (!witness) continue;
        expect(completionsOf(witness)).not.toEqual([]);
        expect(completionsOf(witness).every(fits)).toBe(true);
        expect(JSON.stringify(witness)).not.toContain('\\t');
      }
    }),
    settings(100),
  );
  expect(seen.size).toBe(5);
});

it('does so too by search alone, and with summaries that show no encoding', async () => {
  await fc.assert(
    fc.asyncProperty(worlds, policies, policies, async (world, a, b) => {
      const [left, right] = [await read(documentOf(a), world), await read(documentOf(b), world)]
        .map(contentOf)
        .map(({ policy, reading }) => normaliseAsRules(policy, reading).meaning);
      const [inA, inB] = [enumerate(a, world), enumerate(b, world)];
      expect(relate(left, right).relation).toBe(relationOf(inA, inB));
      const witness = findOutside(left.permitted, right.permitted);
      if (witness) {
        expect(completionsOf(witness)).not.toEqual([]);
        expect(completionsOf(witness).every((at) => inA[at] && !inB[at])).toBe(true);
      }
      const builder = new Builder();
      const { rules } = summaryOf(left.permitted, Infinity);
      expect(builder.any(rules.map((rule) => builder.fromRule(rule)))).toBe(
        diagramOf(left.permitted, builder),
      );
      expect(rules.map(describeRule).join()).not.toContain('\t');
    }),
    settings(80),
  );
});

it('evaluates as enumeration does', async () => {
  await fc.assert(
    fc.asyncProperty(worlds, policies, fc.nat(6), async (world, rules, offset) => {
      const isSampled = (_: unknown, at: number) => at % 7 === offset;
      const events = EVENTS.filter(isSampled).map((event) => ({
        facts: Object.entries(event).map(([attribute, value]) => ({ attribute, value })),
      }));
      const evaluation = evaluate(await read(documentOf(rules), world), events);
      expect(evaluation.events.map(({ decision }) => decision)).toEqual(
        enumerate(rules, world)
          .filter(isSampled)
          .map((isPermitted) => (isPermitted ? 'PERMITTED' : 'DENIED')),
      );
    }),
    settings(30),
  );
});

it('writes exports that read back, and rules that show no encoding', async () => {
  await fc.assert(
    fc.asyncProperty(
      worlds,
      policies,
      policies,
      dialects,
      async (world, rules, { permission }, dialect) => {
        const duties = {
          obligation: permission.slice(1),
          permission: rules.permission.with(0, {
            ...rules.permission[0]!,
            ...{ duty: permission[0] },
          }),
        };
        const policy = await read(documentOf({ ...rules, ...duties }), world, dialect);
        const normal = normalise(policy);
        const exports = [
          normal.export(),
          normal.export({ keep: 'PROHIBITIONS', format: 'TURTLE' }),
          decompose(policy).export(),
          ...(split(policy).count < 40 ? [split(policy).export()] : []),
        ];
        for (const { document } of exports) {
          expect(normalise(await read(document, world, dialect)).fingerprint).toBe(
            normal.fingerprint,
          );
        }
        const listed = [...normal.rules()];
        expect(listed).toHaveLength(normal.ruleCount);
        expect(JSON.stringify([listed, normal.obligations, exports[0]])).not.toContain('\\t');
      },
    ),
    settings(25),
  );
});

it('gives fingerprints that neither the order of statements nor one that follows from others changes', async () => {
  await fc.assert(
    fc.asyncProperty(worlds, policies, async (world, rules) => {
      const implied = world.edges.flatMap(([narrow, middle]) =>
        world.edges
          .filter(([from]) => from === middle)
          .map(([, broad]) => [narrow, broad] as const),
      );
      const reworded = { ...world, edges: [...implied, ...world.edges].reverse() };
      const { fingerprint, termsFingerprint } = normalise(await read(documentOf(rules), world));
      expect(normalise(await read(documentOf(rules), reworded))).toMatchObject({
        fingerprint,
        termsFingerprint,
      });
    }),
    settings(40),
  );
});
