import { randomFor, type Random } from './random.js';

export const ODRL_CONTEXT = 'http://www.w3.org/ns/odrl.jsonld';

export type Kind = 'Containing' | 'Contained' | 'Overlapping';

/** Stored policies by number, and queries that are meant to match none, few and many of them. */
export interface Workload {
  policy(index: number): object;
  none(kind: Kind, random: Random): object;
  few(kind: Kind, random: Random, size: number): object;
  many(kind: Kind, random: Random, size: number): object;
}

const test = (leftOperand: string, operator: string, rightOperand: unknown) => ({
  leftOperand,
  operator,
  rightOperand,
});
const date = (day: number) => ({
  '@value': new Date(Date.UTC(2020, 0, 1 + day)).toISOString(),
  '@type': 'xsd:dateTime',
});
const days = (from?: number, until?: number) => [
  ...(from === undefined ? [] : [test('dateTime', 'gteq', date(from))]),
  ...(until === undefined ? [] : [test('dateTime', 'lt', date(until))]),
];
const amounts = (from?: number, until?: number) => [
  ...(from === undefined ? [] : [test('payAmount', 'gteq', from)]),
  ...(until === undefined ? [] : [test('payAmount', 'lteq', until)]),
];
const set = (permission: object, rest: object = {}) => ({
  '@context': ODRL_CONTEXT,
  '@type': 'Set',
  permission: [{ action: 'use', ...permission }],
  ...rest,
});
const EVERYTHING = set({});

/** 300 sets of terms in EDC's spelling, the first of them far more common than the last. */
function catalogue(seed: number): Workload {
  const CX = 'https://w3id.org/catenax/policy/';
  const edc = (id: string, terms: [operand: string, value: string][]) => ({
    '@context': {
      '@vocab': 'https://w3id.org/edc/v0.0.1/ns/',
      odrl: 'http://www.w3.org/ns/odrl/2/',
      'cx-policy': CX,
    },
    '@id': id,
    '@type': 'odrl:Offer',
    'odrl:permission': {
      'odrl:action': { '@id': 'odrl:use' },
      'odrl:constraint': {
        'odrl:and': terms.map(([operand, value]) => ({
          'odrl:leftOperand': { '@id': `cx-policy:${operand}` },
          'odrl:operator': { '@id': 'odrl:eq' },
          'odrl:rightOperand': value,
        })),
      },
    },
    'odrl:prohibition': [],
    'odrl:obligation': [],
  });
  const member: [string, string] = ['Membership', 'active'];
  const terms = (n: number): [string, string][] => [
    member,
    ['FrameworkAgreement', `Framework:${n % 3}`],
    ['UsagePurpose', `cx.purpose.${Math.floor(n / 3) % 20}:1`],
    ...(n < 60
      ? []
      : [['ContractReference', `contract-${Math.floor(n / 60)}`] as [string, string]]),
  ];
  return {
    policy(index) {
      const random = randomFor(seed, index);
      const chosen = terms(Math.floor(300 * random.fraction() ** 3));
      return edc(`urn:offer:${index}`, random.chance(0.5) ? chosen : chosen.reverse());
    },
    none: (_, random) => edc('urn:query', [member, ['UsagePurpose', `other-${random.below(1e6)}`]]),
    few: (_, random) => edc('urn:query', terms(240 + random.below(60))),
    many: (kind, random) =>
      edc('urn:query', kind === 'Containing' ? terms(60 + random.below(3)) : [member]),
  };
}

/** Nearly all distinct. One without a target is tied to an assignee or a partner. */
function agreements(seed: number): Workload {
  const PARTNER = 'https://example.org/partner';
  const terms = (index: number) => {
    const { chance, below } = randomFor(seed, index);
    const target = chance(0.75) ? `urn:asset:${below(200_000)}` : undefined;
    const assignee = chance(0.8) ? `urn:party:${below(20_000)}` : undefined;
    const tied = !target && !assignee;
    const start = below(3650);
    const constraint = [
      ...(tied || chance(0.4)
        ? [test(PARTNER, !tied && chance(0.1) ? 'neq' : 'eq', `BPNL${below(2000)}`)]
        : []),
      ...(chance(0.6) ? [test('purpose', 'eq', `urn:purpose:${below(20)}`)] : []),
      ...(chance(0.8) ? days(chance(0.8) ? start : undefined, start + 30 + below(700)) : []),
      ...(chance(0.2) ? [test('spatial', 'eq', `urn:country:${below(27)}`)] : []),
      ...(chance(0.1) ? [test('count', 'lteq', 1 + below(100))] : []),
    ];
    const duty = chance(0.1)
      ? [{ action: 'compensate', constraint: amounts(below(1000)) }]
      : undefined;
    const prohibition = chance(0.1) ? [{ target, assignee, action: 'distribute' }] : undefined;
    return { permission: { target, assignee, constraint, duty }, prohibition };
  };
  const policy = (index: number) => {
    const { permission, prohibition } = terms(index);
    const assigner = `urn:provider:${index % 100}`;
    return set(permission, {
      '@type': 'Agreement',
      uid: `urn:agreement:${index}`,
      assigner,
      prohibition,
    });
  };
  const request = (target: string, assignee: string, partner: string, day: number) =>
    set({
      target,
      assignee,
      action: 'read',
      constraint: [test(PARTNER, 'eq', partner), ...days(day, day + 1)],
    });
  return {
    policy,
    none: (_, { below }) => request('urn:asset:new', 'urn:party:new', 'BPNL-new', below(3650)),
    few: (_, { below }, size) => policy(below(size)),
    // No event is permitted by many of these policies, so Containing asks about a typical request.
    many: (kind, { below, chance }) =>
      kind === 'Containing'
        ? request(
            `urn:asset:${below(200_000)}`,
            `urn:party:${below(20_000)}`,
            `BPNL${below(2000)}`,
            below(3650),
          )
        : chance(0.5)
          ? EVERYTHING
          : set({ constraint: days(undefined, 3000 + below(1000)) }),
  };
}

/** A period in ten years and a band of prices. Either may be half-open; one in twenty has two rules. */
function ranges(seed: number): Workload {
  const box = ({ below }: Random) => {
    const [day, amount, open] = [below(3650), below(100_000), below(10)];
    return [
      ...days(open === 0 ? undefined : day, open === 1 ? undefined : day + 1 + below(60)),
      ...amounts(
        open === 2 ? undefined : amount,
        open === 3 ? undefined : amount + 1 + below(2000),
      ),
    ];
  };
  const window = (day: number, length: number, amount: number, width: number) =>
    set({ constraint: [...days(day, day + length), ...amounts(amount, amount + width)] });
  return {
    policy(index) {
      const random = randomFor(seed, index);
      const permission = Array.from({ length: random.chance(0.05) ? 2 : 1 }, () => ({
        action: 'use',
        constraint: box(random),
      }));
      return set({}, { uid: `urn:policy:${index}`, permission });
    },
    none: (kind, { below }) =>
      kind === 'Containing'
        ? window(below(3500), 70, below(90_000), 2500)
        : kind === 'Contained'
          ? window(below(3650), 1, below(100_000), 0)
          : window(4000 + below(100), 30, 200_000, 1000),
    few: (kind, { below }) =>
      kind === 'Containing'
        ? window(below(3500), 50, below(90_000), 1700)
        : kind === 'Contained'
          ? window(below(3500), 40, below(90_000), 1500)
          : window(3690 + below(10), 1, -1 - below(100), 0),
    many: (kind, { below }) =>
      kind === 'Containing'
        ? window(below(3650), 1, below(100_000), 0)
        : window(below(300), 3300, below(10_000), 90_000),
  };
}

/**
 * No one dimension is selective: a window of up to two months within five years, and a few of 40
 * purposes. A quarter have no target, and some have a partner or one of a dozen other limits.
 */
function mixed(seed: number): Workload {
  const purposes = (...numbers: number[]) =>
    test(
      'purpose',
      'isAnyOf',
      [...new Set(numbers)].map((each) => `urn:purpose:${each}`),
    );
  const policy = (index: number) => {
    const { chance, below } = randomFor(seed, index);
    const start = below(1826);
    const constraint = [
      ...days(start, start + 1 + below(60)),
      purposes(...Array.from({ length: 1 + below(3) }, () => below(40))),
      ...(chance(0.3) ? [test('https://example.org/partner', 'eq', `BPNL${below(2000)}`)] : []),
      ...(chance(0.3) ? [test(`https://example.org/limit${below(12)}`, 'lteq', below(1000))] : []),
    ];
    const target = chance(0.75) ? `urn:asset:${below(50_000)}` : undefined;
    return set({ target, constraint }, { uid: `urn:policy:${index}` });
  };
  return {
    policy,
    none: (_, { below }) =>
      set({ constraint: [...days(2000 + below(100), 2200), purposes(below(40))] }),
    few: (_, { below }, size) => policy(below(size)),
    many(kind, { below }) {
      const day = below(1800);
      const constraint =
        kind === 'Containing'
          ? [...days(day, day + 1), purposes(below(40))]
          : days(day >> 1, 900 + day);
      return set({ constraint });
    },
  };
}

/** A policy with a left operand that no other has. Half have a target of their own, and half are to sell. */
export const unusualPolicy = (index: number) =>
  set(
    {
      target: index % 2 === 0 ? `urn:unusual:${index}` : undefined,
      action: index % 2 === 0 ? 'use' : 'sell',
      constraint: [test(`https://example.org/operand${index}`, 'lteq', index)],
    },
    { uid: `urn:unusual-policy:${index}` },
  );

export const WORKLOADS: Record<string, (seed: number) => Workload> = {
  catalogue,
  agreements,
  ranges,
  mixed,
};

/** One policy in 5,000 has this label. */
export const RARE_LABEL = 'audited';
export const labelsOf = (index: number) => (index % 5000 === 2500 ? [RARE_LABEL] : []);
