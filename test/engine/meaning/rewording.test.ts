import fc from 'fast-check';
import { expect, it } from 'vitest';
import { normalise } from '../../../src/engine/normalise.js';
import { arbitraryPolicies, arbitraryReading } from '../../support/arbitraries.js';
import { atom, ex, number, odrl } from '../../support/model.js';

const eachRule = (reword) => (policy) => ({
  ...policy,
  permissions: policy.permissions.flatMap(reword),
  prohibitions: policy.prohibitions.flatMap(reword),
});

const eachConstraint = (reword) => {
  const visit = (c) => reword(c.type === 'atomic' ? c : { ...c, operands: c.operands.map(visit) });
  return eachRule((rule) => ({ ...rule, constraints: rule.constraints.map(visit) }));
};

const spelledOut = (c) => {
  const as = (operator, values = c.values) => ({ ...c, operator: odrl(operator), values });
  if (c.operator === odrl('lteq')) return { type: 'or', operands: [as('lt'), as('eq')] };
  if (c.operator === odrl('gt')) return { type: 'and', operands: [as('gteq'), as('neq')] };
  if (c.operator !== odrl('isAnyOf')) return c;
  return { type: 'or', operands: c.values.map((value) => as('isAnyOf', [value])) };
};

const reversed = (policy) =>
  eachRule((rule) => ({
    ...rule,
    actions: rule.actions.toReversed(),
    constraints: rule.constraints.toReversed(),
    duties: rule.duties.toReversed(),
  }))({
    ...policy,
    permissions: policy.permissions.toReversed(),
    prohibitions: policy.prohibitions.toReversed(),
    obligations: policy.obligations.toReversed(),
  });

// A rule that matches nothing is named by its structure, which the last two change.
const REWORDINGS = [
  ['reordering rules', reversed, true],
  ['repeating rules', eachRule((rule) => [rule, rule]), true],
  [
    'reordering operands',
    eachConstraint((c) => (c.operands ? { ...c, operands: c.operands.toReversed() } : c)),
    true,
  ],
  [
    'one rule per action',
    eachRule((rule) => rule.actions.map((action) => ({ ...rule, actions: [action] }))),
    true,
  ],
  [
    'moving constraints into refinements of the action',
    eachRule((rule) => ({
      ...rule,
      actions: rule.actions.map(({ name }) => ({ name, refinements: rule.constraints })),
      constraints: [],
    })),
    true,
  ],
  ['spelling out operators', eachConstraint(spelledOut), false],
  [
    'splitting each rule at a value',
    eachRule((rule) =>
      ['lt', 'gteq'].map((operator) => ({
        ...rule,
        constraints: [...rule.constraints, atom(ex('size'), operator, number(7))],
      })),
    ),
    false,
  ],
] as const;

it.each(REWORDINGS)('%s changes no fingerprint', (_, reword, keepsStructure) => {
  const property = fc.property(arbitraryPolicies(1), arbitraryReading, ([policy], reading) => {
    const before = normalise(policy, reading);
    const after = normalise(reword(policy), reading);
    expect(after.meaning.fingerprint).toBe(before.meaning.fingerprint);
    const hasUnmatched = [...before.warnings, ...after.warnings].some(
      ({ code }) => code === 'RULE_NEVER_MATCHES',
    );
    if (keepsStructure || !hasUnmatched)
      expect(after.termsFingerprint).toBe(before.termsFingerprint);
  });
  fc.assert(property, { seed: 3, numRuns: 200 });
});
