import fc from 'fast-check';
import type { Constraint, Named, Policy, Rule } from '../../src/model/policy.js';
import { arbitraryConstraint, type Operand } from './arbitraries.js';
import {
  ALSO,
  atom,
  cc,
  collection,
  ex,
  name,
  named,
  number,
  odrl,
  policy,
  rule,
} from './model.js';

// Policies with all that the oracle cannot judge: refinements, sequences, units, other roles,
// references, and duties that are themselves random rules.

const sometimes = <T>(arbitrary: fc.Arbitrary<T>, maxLength = 1, odds = 3) =>
  fc.oneof(
    { weight: odds, arbitrary: fc.constant([] as T[]) },
    fc.array(arbitrary, { minLength: 1, maxLength }),
  );

const ODDITIES = [
  { ...atom(odrl('payAmount'), 'lteq', number('5.25')), unit: ex('euro') },
  { ...atom(odrl('payAmount'), 'eq', name(ex('price'))), byReference: true },
  { ...atom(ex('level'), 'eq', name('high')), operator: ex('atLeast') },
  atom(ex('level'), 'isAnyOf', name('high'), number(3), name('3')),
  atom(ex('level'), 'eq', name('high'), name('low')),
  atom(odrl('event'), 'lt', name(odrl('policyUsage'))),
  atom(odrl('industry'), 'neq', name('arms')),
  atom('inForceDate', 'lt', { kind: 'offset', at: '8640000' }),
  atom(odrl('action'), 'neq', name(odrl('display'))),
  atom(odrl('target'), 'isNoneOf', name(ex('book')), name('7')),
  atom(odrl('assigner'), 'eq', name(ex('shop'))),
  atom(odrl('compensatedParty'), 'neq', name(ex('shop'))),
  atom(ALSO, 'isAnyOf', name('train'), name(ex('lab'))),
  atom(ALSO, 'isNoneOf', name(odrl('commercialize'))),
] as Constraint[];

export function elaboratePolicy(operands: Operand[]): fc.Arbitrary<Policy> {
  const plain = fc.oneof(
    { weight: 3, arbitrary: arbitraryConstraint(operands, 1) },
    fc.constantFrom(...ODDITIES),
  );
  const constraint: fc.Arbitrary<Constraint> = fc.oneof(
    { weight: 4, arbitrary: plain },
    fc.record({
      type: fc.constantFrom('andSequence' as const, 'xone' as const, 'or' as const),
      operands: fc.array(plain, { minLength: 2, maxLength: 2 }),
    }),
  );
  const refined = (...names: string[]): fc.Arbitrary<Named> =>
    fc.oneof(
      { weight: 4, arbitrary: fc.constantFrom(...named(...names)) },
      fc.record(
        { name: fc.constantFrom(...names), refinements: fc.tuple(constraint) },
        { requiredKeys: ['refinements'] },
      ),
    );
  const entity = (...names: string[]): fc.Arbitrary<Named> =>
    fc.oneof(
      { weight: 3, arbitrary: refined(...names) },
      refined(ex('group'), ...names).map((one) => ({ ...collection(ex('group')), ...one })),
    );
  const ruleWith = (duties: fc.Arbitrary<Rule[]>) =>
    fc
      .record({
        actions: fc.array(
          refined(...['use', 'play', 'display', 'pay'].map(odrl), 'train', cc('CommercialUse')),
          {
            maxLength: 2,
          },
        ),
        targets: sometimes(entity(ex('book'), '7'), 2, 1),
        assignees: sometimes(entity(ex('lab'))),
        assigners: sometimes(refined(ex('shop'))),
        roles: sometimes(
          fc.constant({ role: odrl('compensatedParty'), names: [ex('shop'), 'bank'] }),
        ),
        constraints: fc.array(constraint, { maxLength: 2 }),
        duties,
      })
      .map(rule);
  const duty = ruleWith(sometimes(ruleWith(fc.constant([]))));
  return fc
    .record({
      permissions: fc.array(ruleWith(sometimes(duty)), { maxLength: 2 }),
      prohibitions: sometimes(ruleWith(sometimes(duty)), 1, 1),
      obligations: sometimes(duty, 2, 1),
      conflict: fc.constantFrom(undefined, undefined, 'invalid' as const, 'prohibit' as const),
    })
    .map(policy);
}
