import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Budget } from '../../../src/engine/budget.js';
import { relate } from '../../../src/engine/decide/compare.js';
import { evaluate } from '../../../src/engine/decide/evaluate.js';
import { findOutside, findShared } from '../../../src/engine/decide/witness.js';
import { Builder } from '../../../src/engine/diagram/builder.js';
import { decodeMeaning, encodeMeaning } from '../../../src/engine/diagram/codec.js';
import { isCanonical } from '../../../src/engine/diagram/hash.js';
import { isWithin } from '../../../src/engine/formula/events.js';
import { diagramOf } from '../../../src/engine/formula/rebuild.js';
import { difference, intersection } from '../../../src/engine/meaning/algebra.js';
import { matchAll } from '../../../src/engine/meaning/effects.js';
import { isHopeless } from '../../../src/engine/meaning/hopeless.js';
import { RuleEvents } from '../../../src/engine/meaning/rule-events.js';
import {
  diagramSenseOf,
  normalise,
  normaliseAsRules,
  senseOf,
} from '../../../src/engine/normalise.js';
import { summaryOf } from '../../../src/engine/words/describe-meaning.js';
import { describeRule } from '../../../src/engine/words/describe.js';
import { DEFAULT_READING } from '../../../src/model/reading.js';
import { readEvent } from '../../../src/odrl/read/index.js';
import { arbitraryPolicies, arbitraryReading, flaggedPolicy } from '../../support/arbitraries.js';
import {
  inTerritory,
  onFilm,
  paying,
  priceList,
  seeded,
  times,
} from '../../support/large-policies.js';
import { atom, ex, name, named, number, odrl, policy, rule } from '../../support/model.js';
import { judge } from '../../support/oracle.js';

const SEED = Number(process.env.SEED ?? 3);
const RUNS = Number(process.env.RUNS ?? 1);

const pairs = fc
  .tuple(
    fc.oneof(
      { weight: 5, arbitrary: arbitraryPolicies(2) },
      fc.tuple(flaggedPolicy, flaggedPolicy),
    ),
    fc.nat(3),
  )
  .map(([[left, other], edit]) => [
    left,
    [
      other,
      { ...left, permissions: [...other.permissions.slice(0, 1), ...left.permissions] },
      { ...left, prohibitions: other.prohibitions },
      { ...left, obligations: other.obligations, conflict: other.conflict },
    ][edit],
  ]);

/** Each way to hold a policy: as a diagram, as it is written, and as it is stored without a diagram. */
function formsOf(written, reading) {
  const { meaning } = normaliseAsRules(written, reading);
  return [
    normalise(written, reading).meaning,
    senseOf(written, reading),
    decodeMeaning(encodeMeaning(meaning), meaning.fingerprint),
  ];
}

function forAllPairs(numRuns, check) {
  const property = fc.property(pairs, arbitraryReading, ([left, right], reading) => {
    check(formsOf(left, reading), formsOf(right, reading), { left, right, reading });
  });
  fc.assert(property, { seed: SEED, numRuns: numRuns * RUNS });
}

const sameEvents = (a, b) => isWithin(a, b) && isWithin(b, a);

describe('the search, the diagram and the oracle', () => {
  it('agree on the relation of every form to every other', () => {
    const seen = new Set();
    forAllPairs(250, (lefts, rights, { left, right, reading }) => {
      const { relation, overlaps } = judge(left, right, reading);
      seen.add(relation);
      for (const a of lefts) {
        for (const b of rights) expect(relate(a, b)).toEqual({ relation, overlaps });
      }
    });
    expect(seen.size).toBe(5);
  });

  it('agree on witnesses, and on the evaluation of all of their facts or only some', () => {
    forAllPairs(120, (lefts, rights, { reading }) => {
      const run = (form, facts) => evaluate(form, [readEvent({ facts }, reading)], reading);
      for (const [find, inRight] of [
        [findShared, 'PERMITTED'],
        [findOutside, 'DENIED'],
      ] as const) {
        const exists = find(lefts[0].permitted, rights[0].permitted) !== undefined;
        const witness = find(lefts[1].permitted, rights[2].permitted);
        expect(witness !== undefined).toBe(exists);
        if (!witness) continue;
        const { facts } = witness;
        for (const form of lefts) expect(run(form, facts).events[0].decision).toBe('PERMITTED');
        for (const form of rights) expect(run(form, facts).events[0].decision).toBe(inRight);
        const some = facts.filter((_, at) => at % 2 === 0);
        for (const form of lefts) expect(run(form, some)).toEqual(run(lefts[0], some));
      }
    });
  });

  it('agree on intersections, differences, warnings and what equal fingerprints mean', () => {
    forAllPairs(120, ([a, , storedA], [b, , storedB], { left, right, reading }) => {
      for (const operation of [intersection, difference]) {
        const mixed = operation(storedA, b).meaning;
        expect(relate(mixed, operation(a, b).meaning).relation).toBe('EQUIVALENT');
      }
      if (storedA.fingerprint === storedB.fingerprint) expect(a.fingerprint).toBe(b.fingerprint);
      const [canonical, written] = [normalise, normaliseAsRules].map((form) =>
        [left, right].map((each) => form(each, reading)),
      );
      expect(written[0].warnings).toEqual(canonical[0].warnings);
      if (written[0].termsFingerprint === written[1].termsFingerprint) {
        expect(canonical[0].termsFingerprint).toBe(canonical[1].termsFingerprint);
      }
    });
  });

  // Only many rules over many dimensions make the search halve a region or part a goal.
  it('agree on hundreds of rules, and on dozens of dimensions', () => {
    const below = seeded(SEED);
    const bound = (operands: number) =>
      atom(ex(`a${below(operands)}`), ['lt', 'gteq', 'neq', 'eq'][below(4)], number(below(4)));
    const overTargets = () =>
      rule({ targets: named(ex(`t${below(70)}`)), constraints: times(below(3), () => bound(3)) });
    const overDimensions = () => rule({ constraints: times(2 + below(2), () => bound(16)) });
    const seen = new Set();
    for (let turn = 0; turn < 40 * RUNS; turn++) {
      const [count, make] = turn % 2 === 0 ? [150, overTargets] : [7, overDimensions];
      const left = policy({
        permissions: times(count, make),
        prohibitions: times(count / 3, make),
      });
      const right = {
        ...left,
        permissions: [...left.permissions.slice(below(3)), ...times(below(3), make)].reverse(),
      };
      const [searched, walked] = [senseOf, diagramSenseOf].map((form) =>
        relate(form(left, DEFAULT_READING), form(right, DEFAULT_READING)),
      );
      expect(searched).toEqual(walked);
      seen.add(walked.relation);
      if (turn < 4 * RUNS) expectSummary(senseOf(left, DEFAULT_READING).permitted);
    }
    expect(seen.size).toBe(4);
  });
});

function expectSummary(events) {
  const builder = new Builder(new Budget(Infinity));
  const whole = diagramOf(events, builder);
  const { rules, isComplete } = summaryOf(events, Infinity, new Budget(Infinity));
  const diagrams = rules.map((each) => builder.fromRule(each));
  expect(isComplete).toBe(true);
  expect(builder.any(diagrams)).toBe(whole);
  rules.forEach((conditions, at) => {
    expect(builder.any(diagrams.toSpliced(at, 1))).not.toBe(whole);
    conditions.forEach((_, dropped) => {
      expect(isWithin(builder.fromRule(conditions.toSpliced(dropped, 1)), whole)).toBe(false);
    });
  });
}

describe('a summary', () => {
  it('permits the same events, and has no rule or condition to spare', () => {
    forAllPairs(120, (forms) => forms.forEach(({ permitted }) => expectSummary(permitted)));
  });

  it.each([10, 200])('of a price list of %i has a line for each territory', (territories) => {
    const { permitted } = normalise(priceList(territories), DEFAULT_READING).meaning;
    const texts = summaryOf(permitted, 500).rules.map(describeRule);
    expect(texts).toHaveLength(territories);
    expect(texts).toContain(
      'distribute · on ex:film · spatial isPartOf ex:land3 · with the duty (compensate · payAmount = 103) fulfilled',
    );
  });

  it('stops where there are far more rules than were asked for', () => {
    const either = (at) => ({ type: 'or', operands: [inTerritory(at), inTerritory(100 + at)] });
    const written = policy({ permissions: [onFilm({ constraints: times(20, either) })] });
    const { rules, isComplete } = summaryOf(senseOf(written, DEFAULT_READING).permitted, 10);
    expect(isComplete).toBe(false);
    expect(rules.length).toBeGreaterThan(10);
  });

  it('names in one rule the thousands of targets that have the same terms', () => {
    const permissions = times(3000, (at) =>
      rule({ targets: named(ex(`t${at}`)), constraints: [atom(ex('age'), 'gt', number(at % 3))] }),
    );
    const { permitted } = senseOf(policy({ permissions }), DEFAULT_READING);
    expect(summaryOf(permitted, 100).rules).toHaveLength(3);
  });
});

describe('a policy without a diagram', () => {
  const normal = (written, budget?) => normalise(written, DEFAULT_READING, budget);

  it('has s1 fingerprints that do not depend on order, nesting, repeats or limits', () => {
    const list = priceList(27);
    const { meaning, termsFingerprint } = normal(list);
    expect([meaning.fingerprint, termsFingerprint]).toEqual([
      expect.stringMatching(/^s1:[0-9a-f]{64}$/),
      expect.stringMatching(/^s1:[0-9a-f]{64}$/),
    ]);
    const nested = list.permissions.map((each) => ({
      ...each,
      constraints: [{ type: 'and', operands: [...each.constraints, ...each.constraints] }],
    }));
    const respelt = policy({ permissions: [...nested.toReversed(), nested[3]] });
    for (const limit of [10_000, Infinity]) {
      const again = normal(respelt, new Budget(limit));
      expect([again.meaning.fingerprint, again.termsFingerprint]).toEqual([
        meaning.fingerprint,
        termsFingerprint,
      ]);
    }

    const moved = list.permissions.map((each) => ({ ...each, targets: named(ex('book')) }));
    expect(normal(policy({ permissions: moved })).termsFingerprint).toBe(termsFingerprint);
    const dearer = normal(priceList(27, (at) => (at === 5 ? 1 : 100 + at)));
    expect(dearer.meaning.fingerprint).not.toBe(meaning.fingerprint);
    expect(dearer.termsFingerprint).not.toBe(termsFingerprint);
  });

  it('is never made of one whose diagram only a low limit prevents', () => {
    expect(isCanonical(normal(priceList(12)).meaning)).toBe(true);
    expect(() => normal(priceList(12), new Budget(5000))).toThrow(/limit engineWork/);
  });

  it('is given up early only where the diagram has as many nodes as claimed', () => {
    const below = seeded(SEED);
    const extras = [
      inTerritory(0),
      inTerritory(1),
      atom(ex('age'), 'lt', number(5)),
      atom(ex('age'), 'gt', number(3)),
      atom(odrl('purpose'), 'neq', name('x')),
      { type: 'or', operands: [inTerritory(2), inTerritory(20)] },
      { type: 'xone', operands: [inTerritory(3), inTerritory(4)] },
    ];
    const sometimes = (make) => (below(6) === 0 ? [make()] : []);
    let hopeless = 0;
    for (let turn = 0; turn < 300 * RUNS; turn++) {
      const permissions = times(6 + below(3), () =>
        onFilm({
          constraints: [inTerritory(below(30)), ...sometimes(() => extras[below(7)])].slice(
            Number(below(30) === 0),
          ),
          duties: [paying(below(30)), ...sometimes(() => paying(below(3)))].slice(
            Number(below(15) === 0),
          ),
        }),
      );
      const matcher = new RuleEvents(DEFAULT_READING, new Builder());
      if (!isHopeless(matchAll(permissions, matcher), 125)) continue;
      hopeless++;
      const nodes = new Set([diagramSenseOf(policy({ permissions }), DEFAULT_READING).permitted]);
      for (const node of nodes as Set<{ children?; otherwise? }>) {
        for (const child of [...(node.children ?? []), node.otherwise ?? true]) nodes.add(child);
      }
      expect(nodes.size - 2).toBeGreaterThan(125);
    }
    expect(hopeless).toBeGreaterThan(30);
  });

  it('is compared with its rewording, also with free territories and with choices', () => {
    const list = (constraintsOf) =>
      policy({
        permissions: times(60, (at) =>
          constraintsOf(at).map((constraint) =>
            onFilm({ constraints: [constraint], duties: at % 7 === 0 ? [] : [paying(at)] }),
          ),
        ).flat(),
      });
    const both = (at) => [inTerritory(at), inTerritory(100 + at)];
    const [apart, together, fewer] = [
      both,
      (at) => [{ type: 'or', operands: both(at) }],
      (at) => both(at).slice(Number(at === 59)),
    ].map((constraintsOf) => senseOf(list(constraintsOf), DEFAULT_READING));
    const budget = new Budget(200_000);
    expect(relate(apart, together, budget).relation).toBe('EQUIVALENT');
    expect(relate(together, fewer, budget).relation).toBe('CONTAINS');
    expect(sameEvents(difference(together, fewer).meaning.permitted, false)).toBe(false);
  });

  it('over 5,000 targets is compared in steps that grow about as the rules do', () => {
    const permissions = times(5000, (at) =>
      rule({ targets: named(ex(`t${at}`)), constraints: [atom(ex('age'), 'gt', number(at))] }),
    );
    const [a, b, all] = [permissions, permissions.toReversed(), [rule()]].map((each) =>
      senseOf(policy({ permissions: each }), DEFAULT_READING),
    );
    const budget = new Budget(600_000);
    expect(relate(a, b, budget).relation).toBe('EQUIVALENT');
    expect(relate(a, all, budget).relation).toBe('CONTAINED_IN');
  });
});
