import { describe, expect, it } from 'vitest';
import { Budget } from '../../src/engine/budget.js';
import { relate } from '../../src/engine/decide/compare.js';
import { describeMeaning, describeTerms } from '../../src/engine/words/describe-meaning.js';
import { describeRule } from '../../src/engine/words/describe.js';
import { explain } from '../../src/engine/decide/exactness.js';
import { MAX_PATH_LENGTH } from '../../src/engine/diagram/node-table.js';
import { normalise } from '../../src/engine/normalise.js';
import { countRules, simpleRules } from '../../src/engine/diagram/paths.js';
import { findOutside } from '../../src/engine/decide/witness.js';
import { DEFAULT_READING } from '../../src/model/reading.js';
import { atom, ex, name, named, number, odrl, policy, rule } from '../support/model.js';

const normal = (parts, budget?) => normalise(policy(parts), DEFAULT_READING, budget);
const use = (parts = {}) => rule({ actions: named(odrl('use')), ...parts });
const age = (operator, years) => atom(ex('age'), operator, number(years));
const pay = (...constraints) => rule({ actions: named(odrl('compensate')), constraints });
const never = [age('lt', 1), age('gt', 2)];

describe('warnings', () => {
  it.each([
    ['no rules', {}, ['EMPTY_POLICY']],
    ['only an obligation', { obligations: [pay()] }, ['PERMITS_NOTHING']],
    ['a prohibition of all', { permissions: [use()], prohibitions: [use()] }, ['PERMITS_NOTHING']],
    [
      'a conflict',
      { permissions: [use()], prohibitions: [use()], conflict: 'invalid' },
      ['VOID_POLICY'],
    ],
    [
      'a contradiction',
      { permissions: [use({ constraints: never })] },
      ['RULE_NEVER_MATCHES', 'PERMITS_NOTHING'],
    ],
    [
      'an impossible duty',
      { permissions: [use({ duties: [pay(...never)] })] },
      ['RULE_NEVER_MATCHES'],
    ],
    [
      'one impossible action of two',
      {
        permissions: [
          use({ actions: [...named(odrl('read')), { name: odrl('print'), refinements: never }] }),
        ],
      },
      ['RULE_NEVER_MATCHES'],
    ],
  ])('are given for %s', (_, parts, codes) => {
    expect(normal(parts).warnings.map(({ code }) => code)).toEqual(codes);
  });
});

describe('terms', () => {
  const terms = (parts) => normal({ permissions: [use(parts)] }).termsFingerprint;
  const owedTo = (party) => [
    { ...pay(), roles: [{ role: odrl('compensatedParty'), names: [party] }] },
  ];

  it('leave out the assigner, also where a duty repeats it', () => {
    const of = (assigner, payee) => terms({ assigners: named(assigner), duties: owedTo(payee) });
    expect(of('north', 'north')).toBe(of('south', 'south'));
    expect(of('north', 'north')).not.toBe(of('south', 'north'));
  });

  it('are the same for empty offers of two assets, whose meanings differ', () => {
    const reading = { ...DEFAULT_READING, emptyPolicy: 'PERMITS_USE' } as const;
    const [a, b] = ['a', 'b'].map((target) =>
      normalise(policy({ shared: rule({ targets: named(target) }) }), reading),
    );
    expect(relate(a.meaning, b.meaning).relation).toBe('DISJOINT');
    expect([a.termsFingerprint, b.termsFingerprint]).toEqual([terms({}), terms({})]);
  });

  it('keep the refinements of the subject', () => {
    const of = (name, refinements) => terms({ assignees: [{ name, refinements }] });
    expect(of('staff', [age('gt', 17)])).toBe(of('pupils', [age('gt', 17)]));
    expect(of('staff', [age('gt', 17)])).not.toBe(of('staff', []));
  });

  it('tell a rule that excludes its own target from one that excludes another', () => {
    const on = (target) =>
      terms({ targets: named(target), constraints: [atom(odrl('target'), 'neq', name('a'))] });
    expect(on('a')).not.toBe(on('b'));
  });
});

describe('an obligation that no event meets', () => {
  const meaning = (...obligations) => normal({ permissions: [use()], obligations }).meaning;

  it('implies no other', () => {
    expect(relate(meaning(pay(...never)), meaning(pay())).relation).toBe('OVERLAPS');
  });

  it('is named by its structure, in any order', () => {
    const { fingerprint } = meaning(pay(...never));
    expect(meaning(pay(...never.toReversed())).fingerprint).toBe(fingerprint);
    expect(meaning(pay(age('lt', 1), age('gt', 3))).fingerprint).not.toBe(fingerprint);
  });

  it('is named in the notes of a comparison', () => {
    const { notes } = explain(meaning(pay(...never)), meaning(), 'CONTAINED_IN');
    expect(notes).toEqual([
      { code: 'OBLIGATION_DIFFERS', message: expect.stringMatching(/left.*compensate/) },
    ]);
  });
});

describe('limits', () => {
  const tooComplex = expect.objectContaining({ code: 'POLICY_TOO_COMPLEX' });
  const flags = (count) =>
    Array.from({ length: count }, (_, i) => atom(ex(`a${i}`), 'eq', name('x')));

  it('refuses work past the budget, and accepts work that just fits', () => {
    const parts = { permissions: [use({ constraints: flags(20) })] };
    const meter = new Budget();
    normal(parts, meter);
    expect(normal(parts, new Budget(meter.spent)).warnings).toEqual([]);
    expect(() => normal(parts, new Budget(meter.spent - 1))).toThrow(tooComplex);
  });

  it('walks the longest path of a diagram, and searches a longer rule', () => {
    const ofLength = (length) =>
      normal({ permissions: [rule({ constraints: flags(length) })] }).meaning;
    const longest = ofLength(MAX_PATH_LENGTH);
    expect(countRules(longest.permitted)).toBe(1);
    expect(findOutside(longest.permitted, false).facts).toHaveLength(MAX_PATH_LENGTH);
    const longer = ofLength(MAX_PATH_LENGTH + 1);
    expect(longer.fingerprint).toMatch(/^s1:/);
    expect(findOutside(longer.permitted, false).facts).toHaveLength(MAX_PATH_LENGTH + 1);
  });

  it.each(['permissions', 'obligations'])('takes 10,000 %s on distinct targets', (kind) => {
    const rules = Array.from({ length: 10_000 }, (_, i) =>
      use({ targets: named(ex(`t${i}`)), constraints: [age('gt', i), age('lt', i + 9)] }),
    );
    const { permitted, obligations } = normal({ [kind]: rules }).meaning;
    expect(countRules(permitted) + obligations.length).toBe(10_000);
  });
});

describe('words', () => {
  it('describe a rule', () => {
    const adult = rule({
      actions: named(odrl('read')),
      targets: named(ex('book')),
      constraints: [age('gteq', 18), age('lt', 65), atom(odrl('count'), 'lt', number(10))],
    });
    const [only] = simpleRules(normal({ permissions: [adult] }).meaning.permitted);
    expect(describeRule(only)).toBe('read · on ex:book · ex:age ≥ 18 and < 65 · count ≤ 9');
  });

  it('name a family of actions by its head', () => {
    const { meaning } = normal({
      permissions: [use()],
      prohibitions: [rule({ actions: named(odrl('play')) })],
    });
    expect(describeMeaning(meaning)).toBe('Permits: use (except play).');
  });

  it('describe terms without their subject, and with an idle prohibition', () => {
    const targets = named(ex('book'));
    const written = policy({
      permissions: [use({ targets })],
      prohibitions: [rule({ targets, actions: named(odrl('sell')) })],
    });
    expect(describeTerms(written, DEFAULT_READING)).toBe('Permits: use. Prohibits: sell.');
  });

  it('make a sentence of a witness', () => {
    const from = (years) =>
      normal({ permissions: [use({ constraints: [age('gt', years)] })] }).meaning.permitted;
    expect(findOutside(from(16), from(18)).text).toBe('Anyone performs "use", where ex:age is 18.');
  });
});

describe('shortcuts give the fingerprint of the long way', () => {
  const fingerprint = (...permissions) => normal({ permissions }).meaning.fingerprint;
  const alone = (constraint) => ({ type: 'or', operands: [constraint] });

  it.each([3, 32, 33])('for %i plain constraints', (count) => {
    const constraints = Array.from({ length: count }, (_, at) =>
      at % 3 === 2
        ? atom(ex(`kind-${at % 4}`), 'neq', name(`name-${at}`))
        : atom(ex(`size-${at % 4}`), at % 3 ? 'lt' : 'gteq', number(at % 3 ? 100 - at : at)),
    );
    const plain = normal({ permissions: [use({ constraints })] }).meaning;
    expect(plain.permitted).not.toBe(false);
    expect(plain.fingerprint).toBe(fingerprint(use({ constraints: constraints.map(alone) })));
  });

  it('for rules that each name one target', () => {
    const on = (years, ...targets) =>
      use({ targets: named(...targets.map(ex)), constraints: [age('gt', years)] });
    const each = fingerprint(
      on(1, 'b'),
      on(2, 'c'),
      use({ constraints: never }),
      on(1, 'a'),
      on(3, 'c'),
    );
    expect(each).toBe(fingerprint(on(1, 'a', 'b'), on(2, 'c')));
    expect(each).not.toBe(fingerprint(on(1, 'a', 'b'), on(3, 'c')));
  });

  it('for an operand that has made way for others among the shared dimensions', () => {
    const on = (operand) => fingerprint(use({ constraints: [atom(ex(operand), 'lt', number(1))] }));
    const before = on('age');
    const others = new Set(Array.from({ length: 1100 }, (_, at) => on(`operand-${at}`)));
    expect(others.size).toBe(1100);
    expect(on('age')).toBe(before);
  });
});
