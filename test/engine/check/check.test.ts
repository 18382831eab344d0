import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { checkPolicy, readPolicy } from '../../../src/index.js';
import { CX, CX_2025, EX, is, may, pay, set, use } from '../../support/offers.js';

const AT = '2026-06-01T00:00:00Z';
const EDC = { reading: { dialect: 'EDC' } } as const;
const IN_FORCE = 'https://w3id.org/edc/v0.0.1/ns/inForceDate';

async function check(offer: object, request: object, options = {}) {
  const asked = await readPolicy(set(request));
  return checkPolicy(await readPolicy(set(offer), options), asked, { at: new Date(AT) });
}

const cases = JSON.parse(
  readFileSync(new URL('../../fixtures/checks.json', import.meta.url), 'utf8'),
);

it.each(cases)('$name', async ({ policy, request, at, usability, unmetMentions = [] }) => {
  const [offer, asked] = [await readPolicy(policy), await readPolicy(request)];
  const answer = await checkPolicy(offer, asked, { at: new Date(at) });
  expect(answer.usability).toBe(usability);
  expect(answer.unmet.length === 0).toBe(usability === 'ALL');
  for (const word of unmetMentions) expect(answer.unmet.join('\n')).toContain(word);
});

type Row = [name: string, offer: object, request: object, answer: string[], options?: object];

/** The answer is the usability, and then the lines of `unmet` where they are given. */
function table(rows: Row[]) {
  it.each(
    rows.map(([name, offer, request, answer, options]) => ({
      name,
      offer,
      request,
      answer,
      options,
    })),
  )('$name', async ({ offer, request, answer: [usability, ...lines], options }) => {
    const answer = await check(offer, request, options);
    expect(answer.usability).toBe(usability);
    if (lines.length > 0) expect(answer.unmet).toEqual(lines);
  });
}

const purpose = (...names: string[]) => is('purpose', 'isAnyOf', names);
const on = (target: string, rule: object = use()) => ({ ...rule, target: EX + target });
const owing = (rule: object, ...duty: object[]) => ({ ...rule, duty });

describe('what is unmet', () => {
  table([
    [
      'a property that is not understood is shown by what it says',
      [{ ...use(), [`${EX}period`]: 'daily' }],
      [use()],
      ['CONDITIONAL', 'ex:period must satisfy "daily"'],
    ],
  ]);
  table([
    [
      'the usable part of a list',
      [use(purpose('a', 'x'))],
      [use(purpose('a', 'b'))],
      ['SOME', 'only where purpose is a'],
    ],
    [
      'the usable actions',
      [may('read'), may('print')],
      [use()],
      ['SOME', 'only to read', 'or to print'],
    ],
    [
      'an exception',
      { permission: [use()], prohibition: [may('distribute')] },
      [use()],
      ['SOME', 'not for distribute'],
    ],
    ['one of two permissions', [may('read')], [may('read'), may('sell')], ['SOME', 'only to read']],
    [
      'a conflict',
      [use(purpose('quality'))],
      [use(purpose('marketing'))],
      ['NONE', 'purpose must be quality; you asked for marketing'],
    ],
    [
      'the nearest of several rules',
      [may('sell', purpose('b')), use(purpose('a'))],
      [may('read', purpose('b'))],
      ['NONE', 'purpose must be a; you asked for b'],
    ],
    [
      'a prohibition',
      { permission: [use()], prohibition: [may('print')] },
      [may('print')],
      ['NONE', 'prohibited: print'],
    ],
    [
      'the rule that needs least',
      [use(is('count', 'lt', 3), purpose('a')), use(is('spatial', 'eq', 'DE'))],
      [use()],
      ['CONDITIONAL', 'spatial must be DE'],
    ],
    [
      'a prohibition that may apply',
      { permission: [use()], prohibition: [use(purpose('ads'))] },
      [use()],
      ['CONDITIONAL', 'purpose must not be ads'],
    ],
    [
      'the alternative that is left',
      [use({ or: [purpose('a'), is('count', 'lt', 3)] })],
      [use(purpose('b'))],
      ['CONDITIONAL', 'count must be < 3'],
    ],
    [
      'rules that cover all values together',
      [use(is('count', 'lt', 3)), use(is('count', 'gteq', 3))],
      [use()],
      ['ALL'],
    ],
    [
      'a party',
      [{ ...use(), assignee: `${EX}bob` }],
      [use()],
      ['CONDITIONAL', 'assignee must be ex:bob'],
    ],
    ['an offer without rules', {}, [use()], ['NONE', 'it permits nothing']],
    [
      'a void offer',
      { conflict: 'invalid', permission: [use()], prohibition: [may('print')] },
      [may('read')],
      ['NONE'],
    ],
  ]);
});

describe('the target', () => {
  table([
    [
      'shared by the policy',
      { target: `${EX}x`, permission: [may('read'), may('print')] },
      [may('read')],
      ['ALL'],
    ],
    ['one of two', [on('x'), on('y')], [use()], ['CONDITIONAL', 'target must be ex:x']],
    [
      'named by the request',
      [on('x')],
      [on('y')],
      ['NONE', 'target must be ex:x; you asked for ex:y'],
    ],
  ]);
});

describe('the clock', () => {
  const until = (day: string) => is('dateTime', 'lteq', day);
  const since = (day: string) => is('dateTime', 'gteq', day);
  const endDate = is(`${CX_2025}DataUsageEndDate`, 'eq', '2026-01-01T00:00:00Z');
  const days = (count: number) => is(`${CX_2025}DataUsageEndDurationDays`, 'eq', count);
  const offset = is(IN_FORCE, 'lteq', 'contractAgreement+30d');
  table([
    ['an offer that has not begun', [use(since('2030-01-01'))], [use()], ['NONE']],
    [
      'a common time that has passed',
      [use(until('2025-12-31'))],
      [use(until('2030-01-01'))],
      ['NONE'],
    ],
    ['a start in the past', [use(since('2026-01-01'))], [use(until('2030-01-01'))], ['ALL']],
    [
      'a shorter time',
      [use(until('2027-12-31'))],
      [use(until('2030-01-01'))],
      ['SOME', 'only where dateTime ≤ 2027-12-31'],
    ],
    ['an offset that covers it', [use(offset)], [use(until('2026-06-30'))], ['ALL']],
    ['an offset that ends before', [use(offset)], [use(since('2026-07-02'))], ['NONE']],
    ['an end date to EDC', [use(endDate)], [use()], ['NONE'], EDC],
    ['an end date to ODRL', [use(endDate)], [use()], ['CONDITIONAL']],
    ['days of use', [use(days(10))], [use()], ['ALL'], EDC],
    ['days of use against a date', [use(days(10))], [use(until('2026-06-30'))], ['SOME'], EDC],
    ['days of use against more', [use(days(10))], [use(days(11))], ['SOME'], EDC],
    [
      'a ban on another clock',
      { permission: [use()], prohibition: [use(is(IN_FORCE, 'gt', '2026-01-01T00:00:00Z'))] },
      [use()],
      ['NONE'],
    ],
    ['no time elapsed', [use(is('elapsedTime', 'lteq', 'P30D'))], [use()], ['ALL']],
    [
      'an embargo',
      [use(is('elapsedTime', 'gt', 'P30D'))],
      [use()],
      ['NONE', 'elapsedTime must be > P30D; you asked for 0'],
    ],
    [
      'a longer use',
      [use(is('elapsedTime', 'lteq', 'P30D'))],
      [use(), use(is('elapsedTime', 'lteq', 'P60D'))],
      ['SOME'],
    ],
    [
      'a duty that is overdue',
      [owing(use(), may('inform', until('2025-01-01')))],
      [owing(use(), may('inform'))],
      ['CONDITIONAL'],
    ],
  ]);
});

describe('duties', () => {
  table(
    ['duty', 'obligation'].map((key): Row => [
      `accepting a duty does not accept the ${key} inside it`,
      [owing(use(), { action: 'attribute', [key]: [{ action: 'compensate' }] })],
      [owing(use(), { action: 'attribute' })],
      ['CONDITIONAL'],
    ]),
  );
  const upTo100 = [owing(use(), pay('lteq', 100))];
  const impossible = pay('lt', 5, 'EUR', is('payAmount', 'gt', 6, 'EUR'));
  table([
    [
      'too much',
      [owing(use(), pay('eq', 1e6))],
      upTo100,
      ['CONDITIONAL', 'you must accept the duty: compensate · payAmount = 1000000 EUR'],
    ],
    ['no upper limit', [owing(use(), pay('gteq', 10))], upTo100, ['CONDITIONAL']],
    ['two payments', [owing(use(), pay('eq', 90), pay('eq', 80))], upTo100, ['CONDITIONAL']],
    [
      'a duty and an obligation',
      { permission: [owing(use(), pay('eq', 90))], obligation: [pay('eq', 80)] },
      upTo100,
      ['CONDITIONAL'],
    ],
    [
      'two payments and two consents',
      [owing(use(), pay('eq', 90), pay('eq', 40))],
      [owing(use(), pay('lteq', 100), pay('lteq', 50))],
      ['ALL'],
    ],
    [
      'a choice of payments',
      [owing(use(), pay('eq', 90)), owing(use(), pay('eq', 80))],
      upTo100,
      ['ALL'],
    ],
    [
      'a payment for each action',
      [owing(may('read'), pay('eq', 90)), owing(may('print'), pay('eq', 80))],
      [owing(may(['read', 'print']), pay('lteq', 100))],
      ['SOME'],
    ],
    [
      'any payment at all',
      [owing(use(), pay('eq', 10, 'EUR', is('timeInterval', 'eq', 'P1D')))],
      [owing(use(), may('compensate'))],
      ['ALL'],
    ],
    ['one that cannot be met', [owing(use(), impossible)], upTo100, ['CONDITIONAL']],
    [
      'a duty of another permission',
      [owing(may('read'), pay('eq', 10))],
      [may('read'), owing(may('print'), pay('lteq', 100))],
      ['CONDITIONAL'],
    ],
    [
      'an obligation for every permission',
      [owing(use(), pay('eq', 10))],
      { permission: [may('read'), may('print')], obligation: [pay('lteq', 100)] },
      ['ALL'],
    ],
    [
      'an obligation that one permission accepts',
      { permission: [use()], obligation: [pay('eq', 10)] },
      [may('read'), owing(may('print'), pay('lteq', 100))],
      ['SOME', 'only to print'],
    ],
    [
      'a remedy',
      { permission: [use()], prohibition: [{ action: 'print', remedy: [pay('eq', 10)] }] },
      [owing(may('print'), pay('lteq', 100))],
      ['NONE'],
    ],
    [
      'a remedy that is also a duty',
      {
        permission: [owing(use(), pay('eq', 10))],
        prohibition: [{ action: 'print', remedy: [pay('eq', 10)] }],
      },
      [owing(may('print'), pay('lteq', 100))],
      ['NONE'],
    ],
    [
      'duties of the request alone',
      [use()],
      { permission: upTo100, obligation: [may('attribute')] },
      ['ALL'],
    ],
    [
      'the parties of the request',
      [owing(use(), pay('eq', 10))],
      {
        assignee: `${EX}me`,
        assigner: `${EX}them`,
        target: `${EX}x`,
        permission: [use()],
        obligation: [pay('lteq', 100)],
      },
      ['ALL'],
    ],
    [
      'the parties of the offer',
      { assigner: `${EX}them`, permission: [use()], obligation: [pay('eq', 10)] },
      upTo100,
      ['ALL'],
    ],
  ]);

  it('lists those that come with the offer', async () => {
    const offer = { permission: [owing(use(), pay('eq', 10))], obligation: [may('attribute')] };
    const { duties } = await check(offer, [owing(use(), pay('lteq', 100), may('attribute'))]);
    expect(duties.toSorted()).toEqual([
      'duty: compensate · payAmount = 10 EUR',
      'obligation: attribute',
    ]);
  });
});

describe('dialects', () => {
  const active = is(`${CX_2025}Membership`, 'eq', 'active');
  const agreed = is(`${CX_2025}FrameworkAgreement`, 'eq', 'x');
  table([
    [
      'where the dialect matters, the request is read in each along with the offer',
      [use(active), use(agreed)],
      [use(active, agreed)],
      ['ALL'],
    ],
  ]);
  const member = is(`${CX}Membership`, 'eq', 'active');
  const framework = (name: string, namespace = CX) =>
    is(`${namespace}FrameworkAgreement`, 'eq', name);
  table([
    [
      'the other namespace to EDC',
      [use(member)],
      [use(is(`${CX_2025}Membership`, 'eq', 'active'))],
      ['ALL'],
      EDC,
    ],
    [
      'the other namespace to ODRL',
      [use(member)],
      [use(is(`${CX_2025}Membership`, 'eq', 'active'))],
      ['CONDITIONAL'],
    ],
    [
      'several agreements',
      [use(framework('Pcf:1.0'))],
      [use(framework('pcf:1.0'), framework('Quality:1.0'))],
      ['ALL'],
      EDC,
    ],
    [
      'permissions of a request',
      [use(purpose('a'))],
      [use(purpose('a')), use(purpose('b'))],
      ['SOME'],
      EDC,
    ],
    [
      'the lower of both',
      [use(), use(member)],
      [use()],
      ['CONDITIONAL', 'cx-policy:Membership must be active'],
    ],
    [
      'the one that is named',
      [use(), use(member)],
      [use()],
      ['ALL'],
      { reading: { dialect: 'ODRL' } },
    ],
    [
      'the lower of both, with EDC by default',
      { prohibition: [may('print', member)] },
      [may('read')],
      ['NONE'],
      { reading: { defaultDialect: 'EDC' } },
    ],
  ]);
});

describe('"also X"', () => {
  const banning = (action: string, rule: object = use()) => ({
    permission: [rule],
    prohibition: [{ action }],
  });
  const rivals = { action: 'use', assignee: { '@type': 'PartyCollection', uid: `${EX}rivals` } };
  const mine = { ...use(), assignee: `${EX}me` };
  table([
    [
      'left open',
      banning('commercialize', may('read')),
      [may('read')],
      ['CONDITIONAL', 'you must rule out commercial use'],
    ],
    [
      'ruled out',
      banning('commercialize', may('read')),
      banning('commercialize', may('read')),
      ['ALL'],
    ],
    [
      'ruled out for a part',
      banning('commercialize', may('read')),
      banning('commercialize'),
      ['SOME', 'only to read'],
    ],
    [
      'another one ruled out',
      banning(`${EX}train`),
      banning(`${EX}mine`),
      ['CONDITIONAL', 'you must rule out ex:train'],
    ],
    [
      'a collection left open',
      { permission: [use()], prohibition: [rivals] },
      [mine],
      ['CONDITIONAL'],
    ],
    [
      'a collection ruled out',
      { permission: [use()], prohibition: [rivals] },
      { permission: [mine], prohibition: [{ action: 'use', assignee: `${EX}rivals` }] },
      ['ALL'],
    ],
  ]);
});

it('lists the clauses of an offer', async () => {
  const { usability, notes } = await check({ permission: [use()], [`${EX}jurisdiction`]: 'DE' }, [
    use(),
  ]);
  expect(usability).toBe('ALL');
  expect(notes).toEqual([{ code: 'CLAUSE', message: expect.stringMatching(/jurisdiction.*DE/) }]);
});

it('never calls an offer usable whose rule is only named', async () => {
  const offer = [{ '@id': `${EX}rule`, '@type': 'Permission' }];
  expect((await check(offer, [use()])).usability).toBe('NONE');
});

it.each([
  ['no rule', {}],
  ['a contradiction', [use(purpose('a'), purpose('b'))]],
  ['a prohibition of all that it asks', { permission: [may('read')], prohibition: [use()] }],
  ['a time that has passed', [use(is('dateTime', 'lt', '2020-01-01'))]],
])('refuses a request with %s', async (_, request) => {
  await expect(check([use()], request)).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
});

it('checks a price list that has no diagram', async () => {
  const area = (at: number) => is('spatial', 'isPartOf', `${EX}area-${at}`);
  const list = Array.from({ length: 60 }, (_, at) => owing(use(area(at)), pay('eq', 10 + at)));
  const asking = (limit: number, ...where: object[]) =>
    check(list, [owing(use(...where), pay('lteq', limit))]);
  expect(await asking(100, area(40))).toMatchObject({
    usability: 'ALL',
    duties: ['duty: compensate · payAmount = 50 EUR'],
  });
  expect((await asking(20, area(40))).usability).toBe('CONDITIONAL');
  expect((await asking(100)).unmet).toEqual(['spatial must be part of ex:area-0']);
});

describe('under a vocabulary', () => {
  const vocabularies = [{ builtIn: 'PLACES' as const, operands: ['spatial'] }];
  const inEurope = use(is('spatial', 'isPartOf', 'EU'));
  const outsideEurope = { permission: [use()], prohibition: [inEurope] };

  it.each([
    [[inEurope], 'DE', 'ALL'],
    [[inEurope], 'DEU', 'ALL'],
    [[inEurope], 'DE,US', 'SOME'],
    [[inEurope], 'US', 'NONE'],
    [outsideEurope, 'DE', 'NONE'],
    [outsideEurope, 'DEU', 'NONE'],
    [outsideEurope, 'US', 'ALL'],
    [outsideEurope, 'Germani', 'CONDITIONAL'],
  ])('%#: holds for the request too', async (offer, places, usability) => {
    for (const dialect of ['ODRL', 'EDC'] as const) {
      const policy = await readPolicy(set(offer), { vocabularies, reading: { dialect } });
      const wish = set([use(is('spatial', 'isAnyOf', places.split(',')))]);
      const requests = [await readPolicy(wish, { vocabularies }), { want: [`spatial=${places}`] }];
      for (const request of requests) {
        expect((await checkPolicy(policy, request)).usability, dialect).toBe(usability);
      }
    }
  });
});
