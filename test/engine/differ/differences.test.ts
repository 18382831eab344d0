import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Budget, differences, normalise } from '../../../src/engine/index.js';
import { compare, readPolicy } from '../../../src/index.js';
import { arbitraryPolicies, arbitraryReading } from '../../support/arbitraries.js';
import { CX, CX_2025, EX, is, may, pay, set, use } from '../../support/offers.js';
import { judge } from '../../support/oracle.js';

const between = async (left: object, right: object) =>
  compare(await readPolicy(set(left)), await readPolicy(set(right))).differences;

const purpose = (...names: string[]) => is('purpose', 'isAnyOf', names);
const few = is('count', 'lteq', 5);
const priced = (amount: number, unit?: string) => [
  { ...use(few), duty: [pay('eq', amount, unit)] },
];
const plain = { permission: [use(few)] };
const legal = (ending: string, times = 5) => ({
  ...plain,
  [`${EX}terms`]: `${'All rights reserved. '.repeat(times)}${ending}`,
});

it.each<[string, object, object, ...string[]]>([
  [
    'nothing for other words',
    [use(purpose('a', 'b'))],
    [use(purpose('b')), use(is('purpose', 'eq', 'a'))],
  ],
  ['a price', priced(10), priced(12), 'DUTY payAmount: 10 EUR → 12 EUR'],
  ['a currency', priced(10), priced(10, 'USD'), 'DUTY payAmount: 10 EUR → 10 USD'],
  [
    'a new ban',
    plain,
    { ...plain, prohibition: [may(`${EX}train`)] },
    'PROHIBITION added prohibition: ex:train',
  ],
  [
    'a ban that changes nothing',
    plain,
    { ...plain, prohibition: [may('sell')] },
    'PROHIBITION added prohibition: sell',
  ],
  [
    'a longer list of bans',
    { ...plain, prohibition: [may('print')] },
    { ...plain, prohibition: [may(['print', 'index'])] },
    'PROHIBITION added prohibition: index',
  ],
  [
    'an assigner',
    { ...plain, assigner: 'A' },
    { ...plain, assigner: 'B' },
    'ASSIGNER assigner: A → B',
  ],
  [
    'a target, once',
    { target: `${EX}x`, permission: [may('read'), may('sell', few)] },
    { target: `${EX}y`, permission: [may('read'), may('sell', few)] },
    'SUBJECT target: ex:x → ex:y',
  ],
  ['an action', [use(few)], [may('read', few)], 'ACTION action: use → read'],
  [
    'a value',
    [use(few, purpose('a'))],
    [use({ and: [purpose('b'), is('count', 'lt', 6)] })],
    'CONDITION purpose: a → b',
  ],
  [
    'one more value',
    [use(purpose('a', 'b'))],
    [use(purpose('c')), use(purpose('b')), use(purpose('a'))],
    'CONDITION purpose: added c',
  ],
  [
    'a new condition',
    [use(few)],
    [use(few, purpose('a'))],
    'CONDITION added condition: purpose is a',
  ],
  [
    'a namespace',
    [use(is(`${CX}Membership`, 'eq', 'active'))],
    [use(is(`${CX_2025}Membership`, 'eq', 'active'))],
    'CONDITION cx-policy:Membership is active → cx-2025:Membership is active',
  ],
  [
    'one rule of several',
    [may('read', few), may('sell', purpose('a'))],
    [may('sell', purpose('b')), may('read', few)],
    'CONDITION purpose: a → b (in the permission to sell)',
  ],
  [
    'a new permission',
    plain,
    [use(few), may('sell', purpose('a'))],
    'RULE added permission: sell · purpose is a',
  ],
  [
    'nothing of a rule that others cover',
    [use(few)],
    { permission: [use(few), may('read', few, purpose('a'))], obligation: [may('attribute')] },
    'OBLIGATION added obligation: attribute',
  ],
  [
    'a duty that has gone',
    priced(10),
    plain,
    'DUTY removed duty: compensate · payAmount is 10 EUR',
  ],
  [
    'a strategy',
    { ...plain, prohibition: [may('print')] },
    { ...plain, prohibition: [may('print')], conflict: 'perm' },
    'RULE conflict: prohibit → perm',
  ],
  [
    'a clause',
    { ...plain, [`${EX}law`]: 'DE' },
    { ...plain, [`${EX}law`]: 'FR' },
    'CLAUSE ex:law: "DE" → "FR"',
  ],
])('names %s', async (_, left, right, ...expected) => {
  expect((await between(left, right)).map(({ kind, text }) => `${kind} ${text}`)).toEqual(expected);
});

it('gives both sides of a difference', async () => {
  expect(await between(priced(10), priced(12))).toMatchObject([
    { left: '10 EUR', right: '12 EUR' },
  ]);
  expect(await between(plain, priced(12))).toMatchObject([{ left: null }]);
});

it('shows a long clause from where it differs', async () => {
  const [{ text }] = await between(legal('No resale.'), legal('No training.'));
  expect(text).toMatch(/resale.* → .*training/);
  expect(text.length).toBeLessThan(120);
  expect(await between(legal('a', 50), legal('b', 50))).toMatchObject([
    { text: 'ex:terms: its text has changed' },
  ]);
});

it('finds the one price that differs in a list that has no diagram', async () => {
  const list = (dear: number) =>
    Array.from({ length: 40 }, (_, at) => ({
      ...use(is('spatial', 'isPartOf', `${EX}area-${at}`)),
      duty: [pay('eq', at === dear ? 99 : 10 + at)],
    }));
  expect((await between(list(-1), list(7).reverse())).map(({ text }) => text)).toEqual([
    'payAmount: 17 EUR → 99 EUR (in the permission to use · spatial is part of ex:area-7)',
  ]);
});

it('is empty exactly when two policies are equivalent, with the same terms and assigners', () => {
  const outcomes = new Set<string>();
  const changes = fc.constantFrom('other', 'reversed', 'repeated', 'shortened', 'assigned');
  const samples = fc.sample(fc.tuple(arbitraryPolicies(2), arbitraryReading, changes), {
    seed: 3,
    numRuns: 250,
  });
  for (const [[a, other], reading, change] of samples) {
    const b = {
      other,
      reversed: {
        ...a,
        permissions: a.permissions.toReversed(),
        prohibitions: a.prohibitions.toReversed(),
      },
      repeated: {
        ...a,
        permissions: [
          ...a.permissions,
          ...a.permissions.map((one) => ({
            ...one,
            constraints: [...one.constraints, ...(other.permissions[0]?.constraints ?? [])],
          })),
        ],
      },
      shortened: { ...a, prohibitions: a.prohibitions.slice(1) },
      assigned: { ...a, assigners: ['urn:other'] },
    }[change];
    const [left, right] = [a, b].map((policy) => ({
      policy,
      reading,
      normal: normalise(policy, reading),
      assigners: policy.assigners,
    }));
    const isSame =
      left.normal.termsFingerprint === right.normal.termsFingerprint &&
      change !== 'assigned' &&
      judge(a, b, reading).relation === 'EQUIVALENT';
    const lines = differences(left, right, new Budget());
    expect(lines.length === 0, JSON.stringify({ a, b, reading })).toBe(isSame);
    outcomes.add(`${change} ${isSame}`);
  }
  expect([...outcomes]).toEqual(
    expect.arrayContaining(['other false', 'repeated true', 'shortened false', 'reversed true']),
  );
});
