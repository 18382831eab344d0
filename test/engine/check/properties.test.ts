import fc from 'fast-check';
import { expect, it } from 'vitest';
import { checkWith } from '../../../src/engine/check/check.js';
import {
  Budget,
  check,
  FormulaBuilder,
  isAtLeast,
  normalise,
  requestOf,
  usabilityBounds,
} from '../../../src/engine/index.js';
import { describeWritten } from '../../../src/engine/words/describe-part.js';
import { ruleOf } from '../../../src/engine/written/parts.js';
import { DEFAULT_READING as reading, type Policy, type Rule } from '../../../src/model/index.js';
import { rule } from '../../support/model.js';
import { offers, requests } from './arbitraries.js';
import { AT, usabilityOf } from './oracle.js';

const RUNS = Number(process.env.CHECK_RUNS ?? 200);
const samples = (seed: number) => fc.sample(fc.tuple(offers, requests), { seed, numRuns: RUNS });
const offered = (policy: Policy) => ({
  policy,
  reading,
  meaning: normalise(policy, reading).meaning,
});
const asked = (policy: Policy) => requestOf(policy, reading, String(AT), new Budget());
const spelt = (...policies: Policy[]) =>
  policies
    .map(({ conflict = '', permissions, prohibitions, obligations }) => {
      const lists = [permissions, prohibitions, obligations];
      return (
        conflict +
        lists
          .map((rules) => rules.map((one) => describeWritten(one, reading)).join('; '))
          .join(' | ')
      );
    })
    .join('\n');

it('answers as listing every event does: on diagrams, on formulas and from the meaning alone', () => {
  const seen = new Map<string, number>();
  for (const [policy, written] of samples(1)) {
    const [offer, request, expected] = [
      offered(policy),
      asked(written),
      usabilityOf(policy, written),
    ];
    const about = spelt(policy, written);
    expect(request.wishes.length > 0, about).toBe(expected !== undefined);
    if (!expected) continue;
    seen.set(expected, (seen.get(expected) ?? 0) + 1);
    for (const answer of [
      check(offer, request, new Budget()),
      checkWith(new FormulaBuilder(new Budget()), offer, request),
    ]) {
      expect(answer.usability, about).toBe(expected);
      expect(answer.unmet.length === 0, about).toBe(expected === 'ALL');
    }
    const { least, most } = usabilityBounds(offer, request, new Budget());
    expect([isAtLeast(expected, least), isAtLeast(most, expected)], about).toEqual([true, true]);
  }
  expect([...seen.values()].filter((count) => count > RUNS / 20)).toHaveLength(4);
});

const together = (rules: Rule[]) =>
  rule({
    actions: rules.flatMap(({ actions }) => actions),
    constraints: rules.flatMap(({ constraints }) => constraints),
  });

it('is usable once all that is unmet is met, and not with one of them left out', () => {
  let tried = 0;
  for (const [policy, written] of samples(2)) {
    for (const wish of written.permissions) {
      const single = { ...written, permissions: [wish] };
      if (asked(single).wishes.length === 0) continue;
      const { needs, unmet } = check(offered(policy), asked(single), new Budget());
      if (!needs) continue;
      tried++;
      const owed = [...policy.permissions.flatMap(({ duties }) => duties), ...policy.obligations];
      const all = [
        ...needs.conditions.map(({ holds, parts }) => ({
          kind: holds ? 'condition' : 'ban',
          rule: together(parts.map(ruleOf)),
        })),
        ...needs.duties.map(({ hash }) => ({
          kind: 'duty',
          rule: owed.find(
            (one) =>
              normalise({ ...single, obligations: [one] }, reading).meaning.obligations[0].hash ===
              hash,
          ),
        })),
      ];
      const usabilityWith = (met: typeof all) => {
        const of = (kind: string) => met.filter((one) => one.kind === kind).map((one) => one.rule);
        const request = asked({
          ...single,
          permissions: [
            {
              ...wish,
              constraints: [...wish.constraints, ...together(of('condition')).constraints],
            },
          ],
          prohibitions: [...single.prohibitions, ...of('ban')],
          obligations: [...single.obligations, ...of('duty')],
        });
        return check(offered(policy), request, new Budget()).usability;
      };
      const about = `${spelt(policy, single)}\n${unmet.join('\n')}`;
      expect(isAtLeast(usabilityWith(all), 'SOME'), about).toBe(true);
      for (const spare of all) {
        expect(isAtLeast(usabilityWith(all.filter((one) => one !== spare)), 'SOME'), about).toBe(
          false,
        );
      }
    }
  }
  expect(tried).toBeGreaterThan(RUNS / 5);
});
