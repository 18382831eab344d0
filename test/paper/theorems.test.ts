import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Budget } from '../../src/engine/budget.js';
import { Builder } from '../../src/engine/diagram/builder.js';
import { relate } from '../../src/engine/decide/compare.js';
import { normalise } from '../../src/engine/normalise.js';
import { RuleEvents } from '../../src/engine/meaning/rule-events.js';
import type { Dimension, SimpleRule } from '../../src/engine/types.js';
import type { Constraint } from '../../src/model/policy.js';
import { DEFAULT_READING } from '../../src/model/reading.js';
import { conjoin } from '../../src/paper/conjoin.js';
import { axesOf } from '../../src/paper/constants.js';
import { disjuncts } from '../../src/paper/disjunctive-form.js';
import type { Formula } from '../../src/paper/formula.js';
import { identityOf } from '../../src/paper/identity.js';
import { split } from '../../src/paper/index.js';
import { reformulate } from '../../src/paper/reformulate.js';
import { regularise, simpleRulesOf } from '../../src/paper/regularise.js';
import { splitAndMatch } from '../../src/paper/split-and-match.js';
import { splitIntervals } from '../../src/paper/split-intervals.js';
import { setHas } from '../../src/values/sets.js';
import {
  arbitraryConstraint,
  arbitraryPolicies,
  arbitraryReading,
} from '../support/arbitraries.js';
import { elaboratePolicy } from '../support/elaborate-policies.js';
import { ex, odrl, policy, rule } from '../support/model.js';

const seed = 2026;

// Every event that the random constraints on these three operands can tell apart.
type Event = Record<string, number | string>;
const EVENTS: Event[] = [0, 10, 12, 18, 40, 65.5, 70].flatMap((age) =>
  [0, 1, 2, 3, 4].flatMap((count) =>
    [ex('research'), 'marketing', 'other'].map((purpose) => ({
      [ex('age')]: age,
      [odrl('count')]: count,
      [odrl('purpose')]: purpose,
    })),
  ),
);
const constraints = fc.array(arbitraryConstraint(['age', 'count', 'purpose']), { maxLength: 3 });

const COMPARE = {
  eq: (a, [b]) => a === b,
  neq: (a, [b]) => a !== b,
  lt: (a, [b]) => a < b,
  lteq: (a, [b]) => a <= b,
  gt: (a, [b]) => a > b,
  gteq: (a, [b]) => a >= b,
  isAnyOf: (a, list) => list.includes(a),
  isNoneOf: (a, list) => !list.includes(a),
};

function matchesAsWritten(constraint: Constraint, event: Event): boolean {
  if (constraint.type === 'atomic') {
    const values = constraint.values.map((v) => (v.kind === 'name' ? v.text : Number(v.at)));
    return COMPARE[constraint.operator.slice(odrl('').length)](event[constraint.operand], values);
  }
  const met = constraint.operands.filter((operand) => matchesAsWritten(operand, event)).length;
  return { or: met > 0, xone: met === 1 }[constraint.type] ?? met === constraint.operands.length;
}

const valueIn = (dimension: Dimension, event: Event) => event[dimension['operand']];

function matchesFormula(formula: Formula, event: Event): boolean {
  switch (formula.type) {
    case 'and':
      return formula.operands.every((operand) => matchesFormula(operand, event));
    case 'or':
      return formula.operands.some((operand) => matchesFormula(operand, event));
    case 'not':
      return !matchesFormula(formula.operand, event);
    case 'numeric':
      return COMPARE[formula.operator](valueIn(formula.dimension, event), [Number(formula.at)]);
    case 'entity':
      return COMPARE[formula.operator](valueIn(formula.dimension, event), formula.names);
  }
}

const matching = (rules: SimpleRule[], event: Event) =>
  rules.filter((conditions) =>
    conditions.every(({ dimension, values }) => setHas(values, String(valueIn(dimension, event)))),
  );

const distinct = (rules: SimpleRule[]) => [
  ...new Map(rules.map((r) => [identityOf(r), r])).values(),
];

function steps(written: Constraint[], other: Constraint[]) {
  const budget = new Budget();
  const engine = new RuleEvents(DEFAULT_READING, new Builder(budget));
  const conjoined = (constraints) => conjoin(rule({ constraints }), 'permission', engine);
  const regular = reformulate(conjoined(written), budget);
  const simple = disjuncts(regular, budget);
  const axes = axesOf([regular, reformulate(conjoined(other), budget)], budget);
  const pieces = distinct(simple.flatMap((each) => [...splitIntervals(each, axes)]));
  return { conjoined: conjoined(written), regular, simple, pieces };
}

it('keeps match at every step (Theorems 1 to 3)', () => {
  fc.assert(
    fc.property(constraints, constraints, (written, other) => {
      const { conjoined, regular, simple, pieces } = steps(written, other);
      const expected = EVENTS.map((event) => written.every((c) => matchesAsWritten(c, event)));
      expect(EVENTS.map((event) => matchesFormula(conjoined, event))).toEqual(expected);
      expect(EVENTS.map((event) => matchesFormula(regular, event))).toEqual(expected);
      expect(EVENTS.map((event) => matching(simple, event).length > 0)).toEqual(expected);
      expect(EVENTS.map((event) => matching(pieces, event).length > 0)).toEqual(expected);
    }),
    { seed, numRuns: 200 },
  );
});

it('splits into rules that are disjoint and never empty (Theorem 4)', () => {
  fc.assert(
    fc.property(constraints, constraints, (written, other) => {
      const { pieces } = steps(written, other);
      const matched = EVENTS.map((event) => matching(pieces, event));
      expect(matched.filter((rules) => rules.length > 1)).toEqual([]);
      expect(new Set(matched.flat()).size).toBe(pieces.length);
    }),
    { seed, numRuns: 200 },
  );
});

it('gives the relation of the engine by comparing split rules (Theorem 5, Corollary 3)', () => {
  const seen = new Set();
  fc.assert(
    fc.property(arbitraryPolicies(2), arbitraryReading, ([left, right], reading) => {
      const result = splitAndMatch({ policy: left, reading }, { policy: right, reading });
      expect(result).toEqual(
        relate(normalise(left, reading).meaning, normalise(right, reading).meaning),
      );
      seen.add(result.relation);
    }),
    { seed, numRuns: 250 },
  );
  expect(seen.size).toBe(5);
});

it('counts and lists NS(P, V) ∖ NS(F, V) as if both sets had been built', () => {
  fc.assert(
    fc.property(arbitraryPolicies(2), ([{ permissions, prohibitions }, other]) => {
      const [budget, reading] = [new Budget(), DEFAULT_READING];
      const own = { policy: policy({ permissions, prohibitions }), reading };
      const both = [own, { policy: other, reading }].map((each) => regularise(each, budget));
      const axes = axesOf(
        both.flatMap((each) => [each.permissions, each.prohibitions]),
        budget,
      );
      const NS = (rules) =>
        new Set(rules.flatMap((r) => [...splitIntervals(r, axes)].map(identityOf)));
      const simple = simpleRulesOf(both[0], budget);
      const F = NS(simple.prohibitions);
      const expected = [...NS(simple.permissions)].filter((each) => !F.has(each));

      const rules = split(own.policy, reading, [{ policy: other, reading }]);
      const listed = [...rules.rules()].map(({ conditions }) => identityOf(conditions));
      expect(listed.sort()).toEqual(expected.sort());
      expect(rules.count).toBe(expected.length);
    }),
    { seed, numRuns: 60 },
  );
});

it('keeps the meaning when it removes prohibitions, or permissions (Theorems 6 and 7)', () => {
  const policies = fc.oneof(
    arbitraryPolicies(1).map(([only]) => only),
    elaboratePolicy(['age', 'group']),
  );
  fc.assert(
    fc.property(policies, arbitraryReading, (written, reading) => {
      const rules = split(written, reading);
      fc.pre(rules.count <= 1000);
      const builder = new Builder();
      const union = builder.any(
        [...rules.rules()].map((each) => builder.fromRule(each.conditions)),
      );
      const { permitted, obligations } = normalise(written, reading).meaning;
      expect(reading.defaultEffect === 'PERMIT' ? builder.not(union) : union).toBe(
        builder.adopt(permitted),
      );
      expect(rules.obligations.map(({ hash }) => hash)).toEqual(
        obligations.map(({ hash }) => hash),
      );
    }),
    { seed, numRuns: 150 },
  );
});
