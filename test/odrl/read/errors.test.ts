import { describe, expect, it } from 'vitest';
import { readPolicies } from '../../../src/odrl/read/index.js';
import { permitting, refusal, set, turtle, typed, when, withReading } from './support.js';

const constraint = 'permission[0].constraint[0]';

describe('an invalid policy is refused with the cause and the place', () => {
  it.each([
    [when('count', 'lteqq', 1), 'Did you mean "lteq"?', `${constraint}.operator`],
    [when('count', ['lt', 'gt'], 1), 'has 2', constraint],
    [when('count', 'lt', []), 'no rightOperand', constraint],
    [when('count', 'lt', {}), 'is empty', `${constraint}.rightOperand`],
    [when('count', 'lt', '1,000'), 'Write 1000 or 1.000', `${constraint}.rightOperand`],
    [when('count', 'isAnyOf', '1,000'), 'one number or two', `${constraint}.rightOperand`],
    [
      when('count', 'lt', typed('1.5', 'xsd:integer')),
      'whole number',
      `${constraint}.rightOperand`,
    ],
    [when('dateTime', 'lt', '2025-13-01'), 'that exists', `${constraint}.rightOperand`],
    [
      when('dateTime', 'lt', typed('P30D', 'xsd:dateTime')),
      'xsd:duration?',
      `${constraint}.rightOperand`,
    ],
    [
      permitting({ constraint: [{ leftOperant: 'count', operator: 'lt', rightOperand: 1 }] }),
      'Did you mean "leftOperand"?',
      constraint,
    ],
    [permitting({ constraint: [{ xone: [] }] }), 'no operands', `${constraint}.xone`],
    [set({ action: 'use', target: 'ex:a' }), 'but no permission', 'action'],
    [permitting({ action: {} }), 'is empty', 'permission[0].action'],
    [set({ permision: { action: 'use' } }), 'Did you mean "permission"?', 'permision'],
    [{ ...permitting({}), conflict: 'prohibbit' }, 'Did you mean "prohibit"?', 'conflict'],
    [
      turtle('ex:p odrl:prohibition ex:r . ex:r odrl:remedy ex:d . ex:d odrl:consequence ex:d .'),
      'contains itself',
      'prohibition.remedy.consequence',
    ],
  ])('%#: %j', async (document, words, path) => {
    expect(await refusal(document)).toEqual({
      code: 'INVALID_POLICY',
      message: expect.stringContaining(words),
      path,
    });
  });
});

describe('limits', () => {
  const leaf = 'odrl:leftOperand odrl:count ; odrl:operator odrl:lt ; odrl:rightOperand 1 .';
  const chain = (length: number, link: (from: string, to: string) => string) =>
    Array.from({ length }, (_, n) => link(`ex:n${n}`, `ex:n${n + 1}`)).join('\n');
  const doubling = `${chain(40, (a, b) => `${a} odrl:and (${b} ${b}) .`)} ex:n40 ${leaf}`;
  const rule = (key: string) => `ex:p odrl:permission [ odrl:action odrl:use ; ${key} ex:n0 ] .`;
  const limits = { expandedNodes: 5000 };

  it.each([
    ['nesting', `${rule('odrl:constraint')} ${chain(2000, (a, b) => `${a} odrl:and ${b} .`)}`],
    ['nesting', `${rule('odrl:duty')} ${chain(200, (a, b) => `${a} odrl:consequence ${b} .`)}`],
    ['nesting', `${rule('ex:if')} ${chain(200, (a, b) => `${a} ex:next ${b} .`)}`],
    ['nesting', chain(200, (a, b) => `${a} odrl:inheritFrom ${b} .`)],
    ['expandedNodes', rule('odrl:constraint') + doubling],
    ['expandedNodes', rule('ex:if') + doubling],
    [
      'expandedNodes',
      `${chain(40, (a, b) => `${a} odrl:inheritFrom ${b}, ${b}x . ${b}x odrl:inheritFrom ${b} .`)} ex:n40 odrl:permission [ odrl:action odrl:use ] .`,
    ],
  ])('names %s (%#)', async (name, body) => {
    expect(await refusal(turtle(body), { limits })).toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining(name),
    });
  });

  it.each([typed('1e999999999', 'xsd:double'), '9'.repeat(401), `P${'9'.repeat(401)}D`])(
    'names digits (%#)',
    async (value) => {
      expect(await refusal(when('ex:n', 'lt', value))).toMatchObject({
        code: 'LIMIT_EXCEEDED',
        message: expect.stringContaining('digits'),
      });
    },
  );

  it('still reads a small policy after many that share one huge constraint', async () => {
    const many = chain(20, (a) => `${a}p odrl:permission [ odrl:constraint ex:n0 ] .`);
    const text = turtle(`${many} ${doubling} ex:small odrl:permission [ odrl:action odrl:use ] .`);
    const outcomes = await readPolicies(text, withReading({ limits }));
    expect(outcomes.map((outcome) => 'read' in outcome)).toEqual([...Array(20).fill(false), true]);
    expect(outcomes[19]).toMatchObject({ error: { message: expect.stringContaining('(500)') } });
  });
});
