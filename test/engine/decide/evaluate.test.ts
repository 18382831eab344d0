import { expect, it } from 'vitest';
import { evaluate } from '../../../src/engine/decide/evaluate.js';
import { normalise } from '../../../src/engine/normalise.js';
import { DEFAULT_READING } from '../../../src/model/reading.js';
import { parseInstant } from '../../../src/values/time.js';
import { atom, ex, name, named, number, odrl, policy, rule } from '../../support/model.js';

const run = (parts, ...events) =>
  evaluate(normalise(policy(parts), DEFAULT_READING).meaning, events, DEFAULT_READING);
const fact = (attribute, value) => ({ attribute, value });
const doing = (action) => fact(odrl('action'), name(odrl(action)));
const may = (action, parts = {}) => rule({ actions: named(odrl(action)), ...parts });
const decide = (constraints, ...facts) =>
  run({ permissions: [may('use', { constraints })] }, [doing('read'), ...facts]).events[0];

const adult = atom(ex('age'), 'gteq', number(18));
const pay = may('compensate', { constraints: [atom(odrl('payAmount'), 'gteq', number(5))] });
const paying = (amount) => [doing('compensate'), fact(odrl('payAmount'), number(amount))];

it('names only the attributes that would decide', () => {
  const either = { type: 'or', operands: [adult, atom(ex('role'), 'eq', name('pupil'))] };
  expect(decide([either], fact(ex('age'), number(20)))).toEqual({
    decision: 'PERMITTED',
    missing: [],
  });
  expect(decide([either], fact(ex('age'), number(9)))).toEqual({
    decision: 'UNKNOWN',
    missing: [ex('role')],
  });
});

it('reads a deprecated action as its replacement', () => {
  expect(run({ permissions: [may('modify')] }, [doing('write')]).verdict).toBe('VALID');
});

it('reads text as a number where the policy compares one', () => {
  expect(decide([adult], fact(ex('age'), name('17.5'))).decision).toBe('DENIED');
});

it('takes a date for any instant of that day', () => {
  const until = [atom(odrl('dateTime'), 'lt', parseInstant('2026-03-02T12:00Z'))];
  const on = (day) => decide(until, fact(odrl('dateTime'), parseInstant(day))).decision;
  expect(['2026-03-01', '2026-03-02', '2026-03-03'].map(on)).toEqual([
    'PERMITTED',
    'UNKNOWN',
    'DENIED',
  ]);
});

it('takes the facts about a multi-valued operand for all of its values', () => {
  const group = ex('BusinessPartnerGroup');
  const constraints = [
    atom(group, 'isAnyOf', name('gold')),
    atom(group, 'isNoneOf', name('banned')),
  ];
  const inGroups = (...groups) =>
    decide(constraints, ...groups.map((g) => fact(group, name(g)))).decision;
  expect([inGroups('gold'), inGroups('gold', 'banned'), inGroups()]).toEqual([
    'PERMITTED',
    'DENIED',
    'UNKNOWN',
  ]);
});

it('refuses two values for one attribute', () => {
  expect(() => decide([adult], fact(ex('age'), number(1)), fact(ex('age'), number(30)))).toThrow(
    expect.objectContaining({ code: 'BAD_USER_INPUT', path: 'events[0]' }),
  );
});

it('lets another event fulfil a duty, but not the event itself, and lets a fact overrule both', () => {
  const parts = { permissions: [may('use', { duties: [pay] })] };
  const [duty] = run(parts, [doing('read')]).events[0].missing;
  expect(run(parts, [doing('read')], paying(5)).events.map(({ decision }) => decision)).toEqual([
    'PERMITTED',
    'UNKNOWN',
  ]);
  expect(run(parts, [doing('read'), fact(duty, name('false'))], paying(5)).verdict).toBe('INVALID');
});

it('asks that each obligation be matched by one event', () => {
  const parts = { permissions: [may('use')], obligations: [pay] };
  expect(run(parts, paying(5))).toMatchObject({ verdict: 'VALID', unmetObligations: [] });
  expect(run(parts, [doing('compensate')]).verdict).toBe('UNKNOWN');
  expect(run(parts, paying(4))).toMatchObject({
    verdict: 'INVALID',
    unmetObligations: ['compensate · payAmount ≥ 5'],
  });
});
