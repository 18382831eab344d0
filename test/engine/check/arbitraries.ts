import fc from 'fast-check';
import type { Constraint } from '../../../src/model/policy.js';
import { atom, cc, ex, name, named, number, odrl, policy, rule } from '../../support/model.js';
import { AT } from './oracle.js';

const ordered = (operand: string, value) =>
  fc.constantFrom('lteq', 'gt').map((operator) => atom(operand, operator, value));

const atoms = fc.oneof(
  {
    weight: 4,
    arbitrary: fc
      .tuple(fc.constantFrom('eq', 'eq', 'neq'), fc.constantFrom('a', 'b'))
      .map(([operator, value]) => atom(odrl('purpose'), operator, name(value))),
  },
  { weight: 3, arbitrary: ordered(ex('age'), number(18)) },
  ordered(odrl('dateTime'), { kind: 'instant', at: String(AT + 10) }),
  ordered('inForceDate', { kind: 'offset', at: '5' }),
  ordered(odrl('elapsedTime'), { kind: 'duration', at: '10' }),
);

const constraint = fc.oneof(
  { weight: 3, arbitrary: atoms },
  fc.tuple(atoms, atoms, atoms).map(([a, b, c]): Constraint => ({
    type: 'or',
    operands: [a, { type: 'and', operands: [b, c] }],
  })),
);

const seldom = <Item>(item: fc.Arbitrary<Item>, weight = 2) =>
  fc.oneof({ weight, arbitrary: fc.constant([]) }, fc.array(item, { minLength: 1, maxLength: 2 }));

const payments = (operator: string, ...amounts: number[]) =>
  fc.constantFrom(...amounts).map((amount) =>
    rule({
      actions: named(odrl('compensate')),
      constraints: [atom(odrl('payAmount'), operator, number(amount))],
    }),
  );

function policies(duty: ReturnType<typeof payments>, conflicts: ('perm' | undefined)[]) {
  const rules = (actions: string[]) =>
    fc
      .record({
        actions: fc.constantFrom(...actions).map((action) => named(action)),
        constraints: fc.array(constraint, { maxLength: 2 }),
        duties: seldom(duty),
      })
      .map(rule);
  return fc
    .record({
      permissions: fc.array(rules(['use', 'use', 'use', 'read', 'print', 'sell'].map(odrl)), {
        minLength: 1,
        maxLength: conflicts.length > 1 ? 3 : 2,
      }),
      prohibitions: seldom(rules([odrl('use'), odrl('print'), cc('CommercialUse')])),
      obligations: seldom(duty, 5),
      conflict: fc.constantFrom(...conflicts),
    })
    .map(policy);
}

export const offers = policies(payments('eq', 10, 80, 90), [
  undefined,
  undefined,
  undefined,
  'perm',
]);
export const requests = policies(payments('lteq', 50, 100), [undefined]);
