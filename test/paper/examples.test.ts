import { describe, expect, it } from 'vitest';
import { Budget } from '../../src/engine/budget.js';
import { normalise } from '../../src/engine/normalise.js';
import type { Constraint, Policy } from '../../src/model/policy.js';
import { DEFAULT_READING, completeReading } from '../../src/model/reading.js';
import { decompose, listRules, split, type RuleSet } from '../../src/paper/index.js';
import { splitAndMatch } from '../../src/paper/split-and-match.js';
import { atom, ex, name, named, number, odrl, policy, rule } from '../support/model.js';

const reading = DEFAULT_READING;
const under = (policy: Policy) => ({ policy, reading });
const all = (...operands: Constraint[]): Constraint => ({ type: 'and', operands });
const any = (...operands: Constraint[]): Constraint => ({ type: 'or', operands });
const on = (operand: string) => (operator: string, at: number) =>
  atom(operand, operator, number(at));
const [age, payment, x] = [on('age'), on('payment'), on('x')];
const play = (...constraints: Constraint[]) =>
  rule({ actions: named(odrl('play')), targets: named(ex('film')), constraints });
const permits = (...constraints: Constraint[]) => policy({ permissions: [play(...constraints)] });

/** The conditions of each rule on operands, in the paper's notation. */
const notation = (ruleSet: RuleSet) =>
  [...ruleSet.rules()].map(({ conditions }) =>
    conditions
      .flatMap(({ dimension, values }) => {
        if (dimension.type !== 'operand') return [];
        const { operand } = dimension;
        if (values.type === 'names') return `${operand}${values.except ? '≠' : '='}${values.names}`;
        const [{ low, high }] = values.intervals;
        if (low?.inclusive && high?.inclusive) return `${operand}=${low.at}`;
        return `${operand}∈${low?.inclusive ? '[' : '('}${low?.at ?? '-∞'},${high?.at ?? '∞'})`;
      })
      .join(' '),
  );
const hashes = (ruleSet: RuleSet) => listRules(ruleSet, Infinity).map(({ hash }) => hash);

describe('the film rule', () => {
  const adult = [age('gteq', 18), payment('eq', 10)];
  const child = [age('lt', 18), payment('eq', 5)];
  const oneRule = permits(any(all(...adult), all(...child)));

  it('decomposes into simple rules with only =, < and >', () => {
    expect(notation(decompose(oneRule, reading))).toEqual([
      'age=18 payment=10',
      'age∈(18,∞) payment=10',
      'age∈(-∞,18) payment=5',
    ]);
  });

  it('has the rules of the same permission written as two', () => {
    const twoRules = policy({ permissions: [play(...adult), play(...child)] });
    expect(hashes(decompose(twoRules, reading))).toEqual(hashes(decompose(oneRule, reading)));
  });
});

describe('the age ranges', () => {
  const wide = permits(any(all(age('gt', 18), age('lteq', 33)), all(age('gt', 33), age('lt', 65))));
  const narrow = permits(age('gt', 21), age('lt', 45));

  it('decompose into three rules, without the redundant bound', () => {
    expect(notation(decompose(wide, reading))).toEqual(['age∈(18,33)', 'age=33', 'age∈(33,65)']);
  });

  it('show their containment once both are split', () => {
    const inner = ['age∈(21,33)', 'age=33', 'age∈(33,45)'];
    expect(notation(split(narrow, reading, [under(wide)]))).toEqual(inner);
    expect(notation(split(wide, reading, [under(narrow)]))).toEqual([
      ...['age∈(18,21)', 'age=21', ...inner, 'age=45', 'age∈(45,65)'],
    ]);
    expect(splitAndMatch(under(wide), under(narrow)).relation).toBe('CONTAINS');
  });
});

it('gives Equation 3, with the points that it omits', () => {
  const [a, e, b, g] = [1, 2, 3, 4];
  const [left, right] = [permits(x('gt', a), x('lt', b)), permits(x('gt', e), x('lt', g))];
  const [R, R2] = [split(left, reading, [under(right)]), split(right, reading, [under(left)])];
  expect(notation(R)).toEqual(['x∈(1,2)', 'x=2', 'x∈(2,3)']);
  expect(notation(R2)).toEqual(['x∈(2,3)', 'x=3', 'x∈(3,4)']);
  expect(hashes(R).filter((hash) => hashes(R2).includes(hash))).toEqual([hashes(R)[2]]);
  expect(splitAndMatch(under(left), under(right)).relation).toBe('OVERLAPS');
});

describe('the health data carve-out', () => {
  const at = String(Date.UTC(2010, 0, 1) / 1000);
  const analyse = rule({
    actions: named(ex('analyse')),
    targets: named(ex('health-data')),
    assignees: named(ex('alice')),
  });
  const old = { ...analyse, constraints: [atom('collected', 'lt', { kind: 'instant', at })] };

  it('leaves two permissions and no prohibition', () => {
    const rules = split(policy({ permissions: [analyse], prohibitions: [old] }), reading);
    expect(notation(rules)).toEqual([`collected=${at}`, `collected∈(${at},∞)`]);
    expect([...rules.rules()].map(({ effect }) => effect)).toEqual(['permission', 'permission']);
  });

  it('removes permissions instead where everything is permitted by default', () => {
    const reversed = policy({ permissions: [old], prohibitions: [analyse] });
    // As in the paper, so that `analyse` is not also prohibited as a flag of other actions.
    const rules = split(reversed, completeReading({ defaultEffect: 'PERMIT', actions: 'LITERAL' }));
    expect(notation(rules)).toEqual([`collected=${at}`, `collected∈(${at},∞)`]);
    expect([...rules.rules()].map(({ effect }) => effect)).toEqual(['prohibition', 'prohibition']);
    expect(listRules(rules, 1)).toEqual([
      { hash: expect.any(String), text: expect.stringMatching(/^prohibited: /) },
    ]);
  });
});

it('leaves the payment obligation whole, whatever it is split against', () => {
  const pay = rule({ actions: named(odrl('compensate')), constraints: [payment('gt', 10)] });
  const owing = policy({ permissions: [play()], obligations: [pay] });
  const rules = split(owing, reading, [under(permits(payment('eq', 20)))]);
  expect(notation(rules)).toEqual(['payment∈(-∞,20)', 'payment=20', 'payment∈(20,∞)']);
  expect(rules.obligations).toHaveLength(1);
  expect(rules.obligations).toEqual(normalise(owing, reading).meaning.obligations);
});

describe('an unconstrained rule, split by k values on each of L attributes', () => {
  const splitBy = (k: number, L: number) => {
    const constraints = Array.from({ length: L * k }, (_, i) => on(`a${i % L}`)('eq', i));
    return split(permits(), reading, [under(permits(any(...constraints)))]);
  };

  it.each([
    [1, 1],
    [3, 1],
    [1, 4],
    [2, 3],
    [3, 4],
  ])('lists (2k+1)^L different rules for k=%i, L=%i', (k, L) => {
    const rules = splitBy(k, L);
    expect(rules.count).toBe((2 * k + 1) ** L);
    expect(new Set(hashes(rules)).size).toBe(rules.count);
  });

  it('counts more rules than could be listed, and gives the first', () => {
    const rules = splitBy(5, 14);
    expect(rules.count).toBe(11 ** 14);
    expect(listRules(rules, 3)).toHaveLength(3);
  });

  it('refuses a count beyond any number', () => {
    expect(() => splitBy(1, 700)).toThrow(/too many to count/);
  });
});

describe('beyond the printed algorithm', () => {
  it('finds λ = b inside λ ≠ a', () => {
    const [notA, b] = [permits(atom('p', 'neq', name('a'))), permits(atom('p', 'eq', name('b')))];
    expect(notation(split(notA, reading, [under(b)]))).toEqual(['p=b', 'p≠a,b']);
  });

  it('keeps together the actions that no constant tells apart', () => {
    const may = (action: string) =>
      policy({ permissions: [rule({ actions: named(odrl(action)) })] });
    expect(split(may('use'), reading).count).toBe(1);
    expect(split(may('use'), reading, [under(may('print'))]).count).toBe(2);
  });

  it('drops rules with an empty interval, also one without a whole count', () => {
    const count = on(odrl('count'));
    expect(decompose(permits(x('gt', 0), x('lt', 0)), reading).count).toBe(0);
    expect(decompose(permits(count('gt', 9), count('lt', 10)), reading).count).toBe(0);
    expect(decompose(permits(x('gt', 9), x('lt', 10)), reading).count).toBe(1);
  });

  it('needs little more than linear work for a long list of excluded names', () => {
    const names = Array.from({ length: 5000 }, (_, i) => name(`partner${i}`));
    const budget = new Budget(100_000);
    expect(split(permits(atom('p', 'isNoneOf', ...names)), reading, [], budget).count).toBe(1);
  });

  it('counts the pieces of many rules that each test another attribute', () => {
    const rules = (from: number) =>
      Array.from({ length: 15 }, (_, i) => play(on(`a${from + 2 * i}`)('eq', 0)));
    const written = policy({ permissions: rules(10), prohibitions: rules(11) });
    expect(split(written, reading, [], new Budget(50_000)).count).toBe(
      (3 ** 15 - 2 ** 15) * 2 ** 15,
    );
  });

  it('stops a normal form that outgrows the budget', () => {
    const clauses = Array.from({ length: 40 }, (_, i) => on(`a${i}`)('neq', 0));
    expect(() => decompose(permits(...clauses), reading, new Budget(20_000))).toThrow(
      expect.objectContaining({ code: 'POLICY_TOO_COMPLEX' }),
    );
  });
});
