import { describe, expect, it } from 'vitest';
import { completeReading, DEFAULT_READING } from '../../../src/model/reading.js';
import { readEvent } from '../../../src/odrl/read/index.js';
import { ex, name, number, odrl } from '../../support/model.js';
import { fingerprints, permitting, read, typed, when, type Options } from './support.js';

const constraintOf = async (document: object, options?: Options) =>
  (await read(document, options)).policy.permissions[0]?.constraints[0];

describe('the kind of a value', () => {
  it.each([
    ['ex:n', 'eq', '10', number(10)],
    ['ex:n', 'eq', '01234', name('01234')],
    ['ex:n', 'eq', '1.10', name('1.10')],
    ['ex:n', 'lt', '1.10', number(1.1)],
    ['payAmount', 'eq', '1.10', number(1.1)],
    ['version', 'gt', '2', name('2')],
    ['odrl:target', 'eq', 1, name('1')],
    ['odrl:action', 'neq', 'Read', name(odrl('read'))],
    ['ex:n', 'eq', typed('5e0', 'xsd:double'), number(5)],
    ['ex:n', 'eq', typed('1', 'xsd:boolean'), name('true')],
    ['ex:n', 'eq', true, name('true')],
    ['ex:n', 'eq', 'ex:DE', name(ex('DE'))],
    ['ex:n', 'eq', 'quality:1', name('quality:1')],
    ['ex:n', 'eq', '_:EU', name('_:EU')],
    ['ex:n', 'isAnyOf', ['a,b'], name('a,b')],
    ['ex:n', 'isAnyOf', typed('ex:a,10', 'xsd:token'), name('ex:a,10')],
    ['ex:n', 'eq', 'PT1H', { kind: 'duration', at: '3600' }],
    ['ex:n', 'eq', '1970-01-02', { kind: 'day', at: '86400' }],
    ['dateTime', 'lt', '1970-01-01T06:00Z', { kind: 'instant', at: '21600' }],
    ['dateTime', 'lt', '1970-01-01 06:00', { kind: 'instant', at: '21600' }],
    ['ex:n', 'gteq', 'contractAgreement', { kind: 'offset', at: '0' }],
    [
      'ex:n',
      'lt',
      typed('contractAgreement + 1d', 'edc:dateExpression'),
      { kind: 'offset', at: '86400' },
    ],
    ['event', 'lt', 'policyUsage', name(odrl('policyUsage'))],
  ])('%s %s %j', async (operand, operator, written, value) => {
    expect(await constraintOf(when(operand, operator, written))).toMatchObject({ values: [value] });
  });

  it('keeps the order of coordinates, and only of those', async () => {
    const differ = async (operand: string) =>
      (await fingerprints(when(operand, 'eq', [1, 2]))) !==
      (await fingerprints(when(operand, 'eq', [2, 1])));
    expect([await differ('absoluteSpatialPosition'), await differ('ex:tier')]).toEqual([
      true,
      false,
    ]);
  });

  it('follows the dataType of the constraint', async () => {
    const document = when('ex:n', 'eq', '1.10', { dataType: 'xsd:decimal' });
    expect(await constraintOf(document)).toMatchObject({ values: [number(1.1)] });
  });
});

describe('aliases', () => {
  const operand = async (written: unknown, ...aliases: [string, string][]) => {
    const reading = { aliases: aliases.map(([from, to]) => ({ from, to })) };
    return ((await constraintOf(when(written, 'eq', 'a'), { reading })) as { operand: string })
      .operand;
  };

  it('prefer a whole name, then the longest namespace', async () => {
    const namespaces: [string, string][] = [
      [ex(''), 'urn:a:'],
      [ex('v2/'), 'urn:b:'],
    ];
    expect(await operand('ex:v2/x', ...namespaces)).toBe('urn:b:x');
    expect(await operand('ex:v2/x', ...namespaces, [ex('v2/x'), 'purpose'])).toBe(odrl('purpose'));
  });

  it('do not take a whole name for the start of a longer one', async () => {
    expect(await operand('ex:age', [ex('a'), 'urn:b'])).toBe(ex('age'));
  });

  it('apply once', async () => {
    expect(await operand('a', ['a', 'b'], ['b', 'a'])).toBe('b');
  });

  it('leave verbatim names alone', async () => {
    expect(await operand(typed('a', 'xsd:token'), ['a', 'b'])).toBe('a');
  });

  it('reach actions, targets and values', async () => {
    const reading = { aliases: [{ from: 'urn:old:', to: ex('') }] };
    const under = (prefix: string) =>
      permitting({
        action: `${prefix}a`,
        target: `${prefix}t`,
        constraint: { leftOperand: 'x', operator: 'eq', rightOperand: `${prefix}v` },
      });
    expect(await fingerprints(under('urn:old:'), { reading })).toBe(
      await fingerprints(under('ex:')),
    );
  });

  it('come with the names in multiValued resolved', async () => {
    const { reading } = await read(permitting({}), {
      reading: { multiValued: ['ex:group', 'purpose'] },
    });
    expect(reading.multiValued).toEqual([ex('group'), odrl('purpose')]);
  });
});

describe('the facts of an event', () => {
  const facts = (attribute: string, value: string, more = {}) =>
    readEvent({ facts: [{ attribute, value, ...more }] }, DEFAULT_READING);

  it('are read like a document', () => {
    expect(facts('action', 'READ')).toEqual([
      { attribute: odrl('action'), value: name(odrl('read')) },
    ]);
    expect(facts('odrl:target', '1')).toEqual([{ attribute: odrl('target'), value: name('1') }]);
    expect(facts('payAmount', '5.50', { unit: 'EUR', scope: 'TARGET' })).toEqual([
      { attribute: odrl('payAmount'), value: number(5.5), unit: 'EUR', scope: 'TARGET' },
    ]);
  });

  it('give an untyped decimal as a name and as a number', () => {
    expect(facts('age', '17.50').map(({ value }) => value)).toEqual([name('17.50'), number(17.5)]);
    expect(facts('version', '1.10').map(({ value }) => value)).toEqual([name('1.10')]);
  });

  it('follow aliases', () => {
    const reading = completeReading({ aliases: [{ from: 'years', to: 'age' }] });
    expect(readEvent({ facts: [{ attribute: 'years', value: '1' }] }, reading)[0]?.attribute).toBe(
      'age',
    );
  });

  it('are refused as bad input when ill typed', () => {
    expect(() => facts('age', 'old', { datatype: 'xsd:integer' })).toThrow(
      expect.objectContaining({ code: 'BAD_USER_INPUT', path: 'facts[0]' }),
    );
  });
});
