import fc from 'fast-check';
import type { Constraint, Policy } from '../../src/model/policy.js';
import { completeReading, type Reading } from '../../src/model/reading.js';
import type { Value } from '../../src/values/value.js';
import { atom, cc, collection, ex, name, named, number, odrl, policy, rule } from './model.js';

// Policies are drawn from few names and values, so that they often meet, nest and coincide.

const NEW_YEAR = 1_767_225_600;
const ORDERING = ['eq', 'neq', 'lt', 'lteq', 'gt', 'gteq'];

const comparisons = (operand: string, operators: string[], values: Value[]) =>
  fc.oneof(
    {
      weight: 4,
      arbitrary: fc
        .tuple(fc.constantFrom(...operators), fc.constantFrom(...values))
        .map(([operator, value]) => atom(operand, operator, value)),
    },
    fc
      .tuple(fc.constantFrom('isAnyOf', 'isNoneOf'), fc.subarray(values, { minLength: 1 }))
      .map(([operator, listed]) => atom(operand, operator, ...listed)),
  );

const ATOMS = {
  age: comparisons(ex('age'), ORDERING, [10, 18, 65.5].map(number)),
  count: comparisons(odrl('count'), ORDERING, [1, 2, 2.5].map(number)),
  dateTime: comparisons(odrl('dateTime'), ORDERING, [
    { kind: 'day', at: String(NEW_YEAR) },
    { kind: 'instant', at: String(NEW_YEAR) },
    { kind: 'instant', at: String(NEW_YEAR + 86_400) },
  ]),
  elapsedTime: comparisons(odrl('elapsedTime'), ORDERING, [
    { kind: 'duration', at: '3600' },
    { kind: 'duration', at: '2629746' },
  ]),
  purpose: comparisons(odrl('purpose'), ['eq', 'neq'], [ex('research'), 'marketing'].map(name)),
  assignee: comparisons(odrl('assignee'), ['eq', 'neq'], [ex('buyer'), ex('lab')].map(name)),
  spatial: fc
    .constantFrom('EU', 'Nordics')
    .map((area) => atom(odrl('spatial'), 'isPartOf', name(area))),
  group: fc
    .tuple(
      fc.constantFrom('isAnyOf', 'isNoneOf'),
      fc.subarray(['gold', 'banned'], { minLength: 1 }),
    )
    .map(([operator, groups]) => atom(ex('BusinessPartnerGroup'), operator, ...groups.map(name))),
};
export type Operand = keyof typeof ATOMS;
export const OPERANDS = Object.keys(ATOMS) as Operand[];

const ACTIONS = [
  ...['use', 'use', 'read', 'play', 'display', 'sell', 'write', 'modify'].map(odrl),
  ex('train'),
];
const COMMERCIAL = [cc('CommercialUse'), cc('CommericalUse'), odrl('commercialize')];
const arbitraryAction = fc.oneof(
  { weight: 8, arbitrary: fc.constantFrom(...ACTIONS) },
  fc.constantFrom(...COMMERCIAL),
);

const rarely = <T>(arbitrary: fc.Arbitrary<T>, maxLength = 1) =>
  fc.oneof(
    { weight: 4, arbitrary: fc.constant([] as T[]) },
    fc.array(arbitrary, { minLength: 1, maxLength }),
  );

const someOf = (...names: string[]) => fc.subarray(names).map((chosen) => named(...chosen));

export function arbitraryConstraint(operands: Operand[], depth = 2): fc.Arbitrary<Constraint> {
  const atomic = fc.oneof(...operands.map((operand) => ATOMS[operand]));
  if (depth === 0) return atomic;
  const logical = fc.record({
    type: fc.constantFrom('and' as const, 'or' as const, 'xone' as const),
    operands: fc.array(arbitraryConstraint(operands, depth - 1), { minLength: 2, maxLength: 3 }),
  });
  return fc.oneof({ weight: 3, arbitrary: atomic }, logical);
}

const payment = (operator: string, amount: number) =>
  rule({
    actions: named(odrl('compensate')),
    constraints: [atom(odrl('payAmount'), operator, number(amount))],
  });

const arbitraryDuty = fc.constantFrom(
  rule({ actions: named(odrl('attribute')) }),
  payment('gteq', 5),
  { ...payment('gteq', 5), duties: [rule({ actions: named(odrl('delete')) })] },
  payment('eq', 5),
);

export function arbitraryRule(operands: Operand[]) {
  return fc
    .record({
      actions: fc
        .uniqueArray(arbitraryAction, { minLength: 1, maxLength: 2 })
        .map((actions) => named(...actions)),
      targets: fc.oneof(
        { weight: 9, arbitrary: someOf(ex('book'), ex('film')) },
        fc.constant([collection(ex('shelf'))]),
      ),
      assignees: rarely(fc.constantFrom(...named(ex('lab')), collection(ex('staff')))),
      constraints: fc.array(arbitraryConstraint(operands), { maxLength: 2 }),
      duties: rarely(arbitraryDuty, 2),
    })
    .map(rule);
}

/** A policy whose constraints are on the given operands. */
export function arbitraryPolicy(operands: Operand[] = ['age', 'purpose']): fc.Arbitrary<Policy> {
  return fc
    .record({
      permissions: fc.array(arbitraryRule(operands), { maxLength: 3 }),
      prohibitions: fc.oneof(fc.constant([]), fc.array(arbitraryRule(operands), { maxLength: 2 })),
      obligations: rarely(arbitraryDuty, 2),
      conflict: rarely(fc.constantFrom('perm' as const, 'prohibit' as const, 'invalid' as const)),
    })
    .map(({ conflict: [conflict], ...rules }) =>
      policy({ ...rules, ...(conflict && { conflict }) }),
    );
}

/** Policies over the same one or two operands, few enough for the oracle to list their events. */
export function arbitraryPolicies(count: number): fc.Arbitrary<Policy[]> {
  return fc
    .subarray(OPERANDS, { minLength: 1, maxLength: 2 })
    .chain((operands) =>
      fc.array(arbitraryPolicy(operands), { minLength: count, maxLength: count }),
    );
}

const flaggedRule = fc
  .record({
    actions: fc
      .subarray(
        [odrl('use'), odrl('read'), odrl('sell'), ex('train'), ex('mine'), cc('CommercialUse')],
        { maxLength: 2 },
      )
      .map((actions) => named(...actions)),
    targets: fc.subarray([...named(ex('book')), collection(ex('shelf'))]),
    assignees: fc.subarray([...named(ex('lab')), collection(ex('staff'))]),
    constraints: rarely(ATOMS.assignee),
    duties: rarely(fc.constant(rule({ actions: named(odrl('attribute')) }))),
  })
  .map(rule);

/** A policy in which nearly every prohibition has flags, often in several roles. */
export const flaggedPolicy: fc.Arbitrary<Policy> = fc
  .record({
    permissions: fc.array(flaggedRule, { minLength: 1, maxLength: 2 }),
    prohibitions: fc.array(flaggedRule, { minLength: 1, maxLength: 3 }),
    conflict: fc.constantFrom(undefined, undefined, ...(['perm', 'prohibit', 'invalid'] as const)),
  })
  .map(policy);

export const arbitraryReading: fc.Arbitrary<Reading> = fc
  .record({
    defaultEffect: fc.constantFrom('PROHIBIT' as const, 'PROHIBIT' as const, 'PERMIT' as const),
    actions: fc.constantFrom('HIERARCHY' as const, 'HIERARCHY' as const, 'LITERAL' as const),
    emptyPolicy: fc.constantFrom('PERMITS_NOTHING' as const, 'PERMITS_USE' as const),
  })
  .map(completeReading);
