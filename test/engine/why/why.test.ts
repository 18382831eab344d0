import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Budget, findings, normalise as normalForm } from '../../../src/engine/index.js';
import { evaluate, normalise, readPolicy } from '../../../src/index.js';
import { arbitraryPolicies, arbitraryReading } from '../../support/arbitraries.js';
import { EX, is, may, pay, set, use } from '../../support/offers.js';

const upTo = (count: number) => is('count', 'lteq', count);
const research = is('purpose', 'eq', 'research');

describe('reasons', () => {
  const policy = {
    permission: [
      may('sell', research),
      { uid: `${EX}open`, ...use(upTo(5), research) },
      { ...may('give'), duty: [pay('eq', 5)] },
    ],
    prohibition: [{ uid: `${EX}ban`, ...may('print') }, may('index', is(`${EX}age`, 'lt', 18))],
  };
  async function reasons(facts: Record<string, string>, body: object = policy, reading = {}) {
    const event = {
      facts: Object.entries(facts).map(([attribute, value]) => ({ attribute, value })),
    };
    const [{ decision, reasons }] = evaluate(await readPolicy(set(body), { reading }), [
      event,
    ]).events;
    return [decision, ...reasons.map(({ code, path, message }) => `${code} ${path}: ${message}`)];
  }
  const fine = { count: '1', purpose: 'research' };

  it('name the permission that matched, by path and uid', async () => {
    expect(await reasons({ ...fine, action: 'read' })).toEqual([
      'PERMITTED',
      `PERMISSION_MATCHED permission[1]: The permission (use · count ≤ 5 · purpose is research) matches. Its uid is ${EX}open.`,
    ]);
  });

  it('name the prohibition that overrode it', async () => {
    expect(await reasons({ ...fine, action: 'print' })).toEqual([
      'DENIED',
      expect.stringMatching(/^PERMISSION_MATCHED permission\[1\]/),
      `PROHIBITION_MATCHED prohibition[0]: The prohibition (print) matches, and overrides the permission. Its uid is ${EX}ban.`,
    ]);
  });

  it('name the conditions on which the nearest permission failed', async () => {
    expect(await reasons({ ...fine, action: 'read', count: '9' })).toEqual([
      'DENIED',
      `CONDITION_FAILED permission[1]: The nearest permission fails: count must be ≤ 5. Its uid is ${EX}open.`,
    ]);
  });

  it('name what leaves an event open', async () => {
    expect((await reasons({ action: 'give' }))[1]).toMatch(
      /^CONDITION_UNKNOWN permission\[2\].*compensate/,
    );
    expect((await reasons({ ...fine, action: 'index' }))[2]).toMatch(
      /^PROHIBITION_UNKNOWN prohibition\[1\]/,
    );
  });

  it('name a prohibition that matches by flag', async () => {
    const body = { permission: [use()], prohibition: [may(`${EX}train`)] };
    const found = await reasons({ action: 'read', 'urn:odrl-registry:also': 'ex:train' }, body);
    expect(found).toEqual([
      'DENIED',
      expect.any(String),
      expect.stringMatching(/prohibition\[0\].*also ex:train/),
    ]);
  });

  it('say so where no rule decides', async () => {
    const banOnly = { prohibition: [may('print')] };
    expect((await reasons({ action: 'read' }, banOnly))[1]).toMatch(/^NO_PERMISSION/);
    expect((await reasons({ action: 'read' }, banOnly, { defaultEffect: 'PERMIT' }))[1]).toMatch(
      /^PERMITTED_BY_DEFAULT/,
    );
    expect((await reasons({ action: 'read' }, { ...policy, conflict: 'invalid' }))[1]).toMatch(
      /^VOID_POLICY/,
    );
  });

  it('take a name as it was printed', async () => {
    expect((await reasons({ ...fine, action: 'index', 'ex:age': '17' }))[0]).toBe('DENIED');
    const literal = [use(is('ex:age', 'lt', 18))];
    expect((await reasons({ action: 'read', 'ex:age': '17' }, literal))[0]).toBe('PERMITTED');
  });
});

describe('findings', () => {
  it.each<[string, object, ...string[]]>([
    [
      'none in a sound policy',
      { permission: [use(upTo(5)), may('sell')], prohibition: [may('print'), may(`${EX}train`)] },
    ],
    ['a rule that another covers', [use(), may('read')], 'REDUNDANT_RULE permission[1]'],
    [
      'only one of two equal rules',
      [use(upTo(5)), use(is('count', 'lt', 6))],
      'REDUNDANT_RULE permission[1]',
    ],
    [
      'a rule that two cover together',
      [may('read', research), use(upTo(5)), use(is('count', 'gt', 5))],
      'REDUNDANT_RULE permission[0]',
    ],
    ['none where the wider rule has a duty', [{ ...use(), duty: [pay('eq', 5)] }, may('read')]],
    [
      'a shadowed permission',
      { permission: [may('sell'), may('read')], prohibition: [use()] },
      'SHADOWED_RULE permission[1]',
    ],
    [
      'none where a remedy lifts the prohibition',
      { permission: [may('read')], prohibition: [{ ...use(), remedy: [pay('eq', 5)] }] },
    ],
    [
      'an idle prohibition',
      { permission: [use()], prohibition: [may('sell')] },
      'IDLE_PROHIBITION prohibition[0]',
    ],
    [
      'a prohibition that always yields',
      { conflict: 'perm', permission: [use()], prohibition: [may('print')] },
      'IDLE_PROHIBITION prohibition[0]',
    ],
    [
      'a prohibition that another covers',
      { permission: [use()], prohibition: [may('print'), may('print', research)] },
      'REDUNDANT_RULE prohibition[1]',
    ],
    [
      'an obligation that another implies',
      { permission: [use()], obligation: [may('compensate'), pay('eq', 5)] },
      'REDUNDANT_RULE obligation[0]',
    ],
    [
      'a constraint that another implies',
      [use(upTo(9), upTo(5))],
      'REDUNDANT_CONSTRAINT permission[0]',
    ],
    [
      'an alternative that adds nothing',
      [use({ or: [upTo(9), upTo(5)] })],
      'REDUNDANT_CONSTRAINT permission[0]',
    ],
  ])('are %s', async (_, body, ...expected) => {
    const { findings } = normalise(await readPolicy(set(body)));
    expect(findings.map(({ code, path }) => `${code} ${path}`)).toEqual(expected);
  });

  it('name only rules that can all go without changing the meaning', () => {
    let removed = 0;
    for (const [[drawn], reading] of fc.sample(fc.tuple(arbitraryPolicies(1), arbitraryReading), {
      seed: 4,
      numRuns: 300,
    })) {
      const lists = ['permissions', 'prohibitions', 'obligations'] as const;
      const mapped = (policy, map) => ({
        ...policy,
        ...Object.fromEntries(lists.map((key) => [key, map(policy[key], key)])),
      });
      // Which names are collections, and whether a policy is empty, depend on all its rules.
      if (JSON.stringify(drawn).includes('isCollection') || reading.emptyPolicy === 'PERMITS_USE')
        continue;
      const policy = mapped(drawn, (rules, key) =>
        rules.map((rule, at) => ({ ...rule, path: `${key}[${at}]` })),
      );
      const found = findings(policy, reading, new Budget());
      for (const code of ['REDUNDANT_RULE', 'SHADOWED_RULE', 'IDLE_PROHIBITION']) {
        const spare = found.filter((one) => one.code === code).map(({ path }) => path);
        removed += spare.length;
        const [before, after] = [
          policy,
          mapped(policy, (rules) => rules.filter(({ path }) => !spare.includes(path))),
        ];
        expect(
          normalForm(after, reading).meaning.fingerprint,
          JSON.stringify({ found, policy, reading }),
        ).toBe(normalForm(before, reading).meaning.fingerprint);
      }
    }
    expect(removed).toBeGreaterThan(10);
  });
});
