import { describe, expect, it } from 'vitest';
import { difference, intersection } from '../../../src/engine/meaning/algebra.js';
import { normalise } from '../../../src/engine/normalise.js';
import type { Constraint, Policy } from '../../../src/model/policy.js';
import { DEFAULT_READING, completeReading } from '../../../src/model/reading.js';
import { exportMeaning, exportRuleSet } from '../../../src/odrl/write/index.js';
import { split } from '../../../src/paper/index.js';
import { atom, ex, name, named, number, odrl, policy, rule } from '../../support/model.js';
import { FORMATS, expectFingerprint } from './round-trip.js';

const PERMIT = completeReading({ defaultEffect: 'PERMIT' });
const to = (action: string, parts = {}) => rule({ actions: named(odrl(action)), ...parts });
const reads = (...constraints: Constraint[]) =>
  policy({ permissions: [to('read', { constraints })] });
const any = (...operands: Constraint[]): Constraint => ({ type: 'or', operands });
const all = (...operands: Constraint[]): Constraint => ({ type: 'and', operands });
const age = (operator: string, at: number) => atom(ex('age'), operator, number(at));
const meaningOf = (written: Policy, reading = DEFAULT_READING) =>
  normalise(written, reading).meaning;

/** The JSON-LD and the warning codes of an export that has been seen to read back. */
async function exported(written: Policy, keep = 'PERMISSIONS', reading = DEFAULT_READING) {
  const meaning = meaningOf(written, reading);
  const result = exportMeaning(meaning, reading, { format: 'JSON_LD', keep });
  await expectFingerprint(result, reading, meaning.fingerprint);
  return { ...result.document, warnings: result.warnings.map(({ code }) => code) };
}

const plain = (value) => value['@value'] ?? value['@id'] ?? value;
const said = ({ constraint = [] }) =>
  constraint.map(({ operator, rightOperand }) => `${operator} ${[rightOperand].flat().map(plain)}`);

describe('the plainest ODRL', () => {
  it('says use, not its parts', async () => {
    const targets = named(ex('book'));
    const permissions = [to('use', { targets }), to('print', { targets })];
    expect(await exported(policy({ permissions }))).toEqual({
      '@context': 'http://www.w3.org/ns/odrl.jsonld',
      '@type': 'Set',
      uid: expect.stringMatching(/^urn:odrl-registry:policy:[0-9a-f]{64}$/),
      permission: [{ '@type': 'Permission', action: 'use', target: ex('book') }],
      warnings: [],
    });
  });

  it('says isAnyOf, not one rule per value', async () => {
    const purposes = ['a', 'b'].map((purpose) => atom(odrl('purpose'), 'eq', name(purpose)));
    const { permission } = await exported(reads(any(...purposes), any(age('eq', 1), age('eq', 2))));
    expect(permission.map(said)).toEqual([['isAnyOf 1,2', 'isAnyOf a,b']]);
  });

  it('says a range less a value in one rule, and two ranges in two', async () => {
    const holed = await exported(reads(age('gteq', 18), age('neq', 30)));
    expect(holed.permission.map(said)).toEqual([['gteq 18', 'odrl:neq 30']]);
    const apart = await exported(reads(any(age('lt', 18), age('gt', 65))));
    expect(apart.permission.map(said)).toEqual([['lt 18'], ['gt 65']]);
  });

  it('says a whole count or day as one value', async () => {
    const day = atom(odrl('dateTime'), 'neq', { kind: 'day', at: '86400' });
    const { permission } = await exported(reads(atom(odrl('count'), 'eq', number(3)), day));
    expect(permission.map(said)).toEqual([['eq 3', 'odrl:neq 1970-01-02']]);
  });

  it('carves a prohibition out of the permission', async () => {
    const prohibitions = [to('read', { constraints: [age('lt', 18)] })];
    const document = await exported({ ...reads(), prohibitions });
    expect(document.permission.map(said)).toEqual([['gteq 18']]);
    expect(document).not.toHaveProperty('prohibition');
  });
});

describe('duties and obligations', () => {
  const choice = (i: number) => ['a', 'b'].map((x) => atom(ex(`${100 + i}${x}`), 'eq', number(1)));
  const twenty = Array.from({ length: 20 }, (_, i) => choice(i));

  it.each([
    ['and of or', twenty.map((pair) => any(...pair))],
    ['or of and', [any(...twenty.map((pair) => all(...pair)))]],
  ])('stay one rule of the same size as an %s with a million paths', async (_, constraints) => {
    const { obligation } = await exported(policy({ obligations: [to('inform', { constraints })] }));
    expect(obligation).toHaveLength(1);
    expect(JSON.stringify(obligation).match(/leftOperand/g)).toHaveLength(40);
  });

  it('stay shallow enough to read back as a long xone', async () => {
    const constraints = [{ type: 'xone', operands: twenty.flat() }];
    const { obligation } = await exported(policy({ obligations: [to('inform', { constraints })] }));
    expect(obligation[0].constraint[0].or['@list']).toHaveLength(40);
  });

  it('keep their consequences, also where nothing can fulfil them', async () => {
    const never = to('compensate', {
      constraints: [age('lt', 1), age('gt', 2)],
      duties: [to('delete')],
    });
    const { obligation } = await exported(policy({ obligations: [never] }));
    expect(obligation).toMatchObject([
      { action: 'compensate', consequence: [{ action: 'delete' }] },
    ]);
  });

  it('turn a remedy into a duty, and a duty into a remedy', async () => {
    const duties = [to('compensate')];
    const remedied = { ...reads(), prohibitions: [to('read', { duties })] };
    expect((await exported(remedied)).permission).toMatchObject([
      { duty: [{ action: 'compensate' }] },
    ]);
    const { prohibition } = await exported(
      policy({ permissions: [to('read', { duties })] }),
      'PROHIBITIONS',
    );
    expect(prohibition[0]).toMatchObject({ action: 'read', remedy: [{ action: 'compensate' }] });
  });
});

describe('where plain ODRL cannot say it', () => {
  it('makes the assignee or action a left operand', async () => {
    const prohibitions = [to('use', { assignees: named(ex('bob')) }), to('distribute')];
    const document = await exported(policy({ permissions: [to('use')], prohibitions }));
    expect(document.permission).toMatchObject([
      {
        action: 'use',
        constraint: [
          { leftOperand: 'odrl:action', rightOperand: { '@id': 'odrl:distribute' } },
          { leftOperand: 'odrl:assignee', rightOperand: { '@id': ex('bob') } },
        ],
      },
    ]);
    expect(document.warnings).toEqual(['ROLE_AS_OPERAND']);
    expect(document['rdfs:comment']).toMatch(/anyone but Bob/);
  });

  it('negates an uninterpreted constraint with xone', async () => {
    const { permissions } = reads(atom(odrl('spatial'), 'isPartOf', name('EU')));
    const { permission, warnings } = await exported({ ...reads(), prohibitions: permissions });
    expect(permission[0].constraint[0].xone['@list'][0].operator).toBe('isPartOf');
    expect(warnings).toEqual(['NEGATION_AS_XONE']);
  });

  it('keeps the order of a sequence', async () => {
    const steps = [age('gt', 1), atom(odrl('purpose'), 'eq', name('a'))];
    for (const operands of [steps, steps.toReversed()]) {
      const meaning = meaningOf(reads({ type: 'andSequence', operands }));
      for (const format of FORMATS) {
        const result = exportMeaning(meaning, DEFAULT_READING, { format, keep: 'PERMISSIONS' });
        await expectFingerprint(result, DEFAULT_READING, meaning.fingerprint);
        expect(result.warnings).toMatchObject([{ code: 'SEQUENCE_KEPT' }]);
      }
    }
  });

  it('lets rules with alternative duties overlap, and keeps them permissions', async () => {
    const permissions = ['attribute', 'compensate'].map((duty) =>
      to('read', { duties: [to(duty)] }),
    );
    const { permission, warnings } = await exported(policy({ permissions }));
    expect(permission.map(({ duty }) => duty.length)).toEqual([1, 1]);
    expect(warnings).toEqual(['DIALECT_MATTERS', 'RULES_MAY_OVERLAP']);
    expect(await exported(policy({ permissions }), 'PROHIBITIONS')).toMatchObject({
      permission,
      warnings: ['DIALECT_MATTERS', 'PERMISSIONS_KEPT', 'RULES_MAY_OVERLAP'],
    });
  });

  it('overrides the default only for the other kind of rule', async () => {
    const ban = policy({ prohibitions: [to('sell')] });
    const asProhibitions = await exported(ban, 'PROHIBITIONS', PERMIT);
    expect(asProhibitions).toMatchObject({ prohibition: [{ action: 'sell' }], warnings: [] });
    expect(asProhibitions).not.toHaveProperty('permission');
    const asPermissions = await exported(ban, 'PERMISSIONS', PERMIT);
    expect(asPermissions.prohibition).toEqual([{ '@type': 'Prohibition' }]);
    expect(asPermissions.warnings).toContain('DEFAULT_RULE');
  });

  it('never writes a policy without rules, which some read as no restriction', async () => {
    const reading = completeReading({ emptyPolicy: 'PERMITS_USE', multiValued: [odrl('count')] });
    const { permission, warnings } = await exported(
      reads(age('lt', 1), age('gt', 2)),
      'PERMISSIONS',
      reading,
    );
    expect(permission.map(said)).toEqual([['gt 0', 'lt 0']]);
    expect(warnings).toEqual(['FALSE_RULE']);
  });
});

describe('refusals', () => {
  const options = { format: 'TURTLE', keep: 'PERMISSIONS' } as const;
  const refusal = (code: string, text: string) =>
    expect.objectContaining({ code, message: expect.stringContaining(text) });

  it('name the duty that a difference needs unfulfilled', () => {
    const paid = policy({ permissions: [to('read', { duties: [to('compensate')] })] });
    const { meaning } = difference(meaningOf(reads()), meaningOf(paid));
    expect(() => exportMeaning(meaning, DEFAULT_READING, options)).toThrow(
      refusal('NOT_EXPRESSIBLE', 'compensate'),
    );
  });

  it.each([
    [reads(atom(ex('team'), 'isAnyOf', name('a'))), { multiValued: [ex('team')] }],
    [policy({ permissions: [to('write')] }), { actions: 'LITERAL' }],
  ])('cover what only the reading of the other policy can say', (written, reading) => {
    const everything = meaningOf(policy({ permissions: [rule()] }));
    const { meaning } = intersection(everything, meaningOf(written, completeReading(reading)));
    expect(() => exportMeaning(meaning, DEFAULT_READING, options)).toThrow(
      refusal('NOT_EXPRESSIBLE', 'another reading'),
    );
  });

  it('say how many rules are too many', () => {
    const outside = (i: number) =>
      any(atom(ex(`a${i}`), 'lt', number(0)), atom(ex(`a${i}`), 'gt', number(1)));
    const wide = reads(...Array.from({ length: 30 }, (_, i) => outside(i)));
    expect(() => exportMeaning(meaningOf(wide), DEFAULT_READING, options)).toThrow(
      refusal('LIMIT_EXCEEDED', `${2 ** 30} rules passes the limit exportedRules (50000)`),
    );
    const rules = split(reads(), DEFAULT_READING, [{ policy: wide, reading: DEFAULT_READING }]);
    expect(() => exportRuleSet(rules, DEFAULT_READING, options)).toThrow(
      refusal('LIMIT_EXCEEDED', 'about 9.31e+20 rules'),
    );
  });

  it('follow the configured limits', () => {
    const meaning = meaningOf(reads(any(age('lt', 18), age('gt', 65))));
    const within = (limits) => () =>
      exportMeaning(meaning, DEFAULT_READING, { ...options, limits });
    expect(within({ exportedRules: 2 })).not.toThrow();
    expect(within({ exportedRules: 1 })).toThrow(refusal('LIMIT_EXCEEDED', '2 rules'));
    expect(within({ expandedNodes: 4 })).toThrow(refusal('LIMIT_EXCEEDED', 'expandedNodes'));
  });
});
