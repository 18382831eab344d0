import { describe, expect, it } from 'vitest';
import { compare, deduplicate, normalise, readPolicy } from '../../../src/index.js';
import { atom, set, when } from '../read/support.js';

const OLD = 'https://w3id.org/catenax/policy/';
const NEW = 'https://w3id.org/catenax/2025/9/policy/';
const EDC = { dialect: 'EDC' } as const;

const rule = (action: string, ...constraint: object[]) => ({ action, constraint });
const member = atom(`${OLD}Membership`, 'eq', 'active');
const few = atom('count', 'lt', 5);
const relation = async (left, right, reading = {}) =>
  compare(await readPolicy(left, { reading }), await readPolicy(right, { reading })).relation;

it.each([
  [
    'what a prohibition has from its policy stays on each piece',
    set({ constraint: member, prohibition: rule('read', few, atom('count', 'gt', 9)) }),
    set({
      permission: rule('use', member),
      prohibition: [rule('read', few), rule('read', atom('count', 'gt', 9))],
    }),
  ],
  [
    'joined permissions keep all their duties',
    set({
      permission: ['attribute', 'inform'].map((duty) => ({ action: 'use', duty: rule(duty) })),
    }),
    set({ permission: { action: 'use', duty: [rule('attribute'), rule('inform')] } }),
  ],
  [
    'each restriction is prohibited',
    set({
      permission: rule('use'),
      prohibition: rule('use', atom(`${NEW}UsageRestriction`, 'isAllOf', ['a', 'b'])),
    }),
    set({
      permission: rule('use'),
      prohibition: ['a', 'b'].map((use) => rule('use', atom(`${NEW}UsageRestriction`, 'eq', use))),
    }),
  ],
  [
    "sovity's connectors are partner numbers",
    when('REFERRING_CONNECTOR', 'eq', 'BPNL1, BPNL2'),
    when(`${NEW}BusinessPartnerNumber`, 'isAnyOf', ['BPNL2', 'BPNL1']),
  ],
  ['ALWAYS_TRUE is no constraint', when('ALWAYS_TRUE', 'eq', 'true'), set({})],
])('to EDC alone, %s', async (_, left, right) => {
  expect(await relation(left, right, EDC)).toBe('EQUIVALENT');
  expect(await relation(left, right)).not.toBe('EQUIVALENT');
});

it('leaves permissions for other actions or targets apart', async () => {
  const apart = [rule('read', few), rule('print', member), { ...rule('read'), target: 'ex:a' }];
  const fingerprint = async (reading) =>
    normalise(await readPolicy(set({ permission: apart }), { reading })).fingerprint;
  expect(await fingerprint(EDC)).toBe(await fingerprint({}));
});

it.each([
  ['[{@value={valueType=STRING, chars=a, b, string=a, b}}]', ['a, b']],
  ['[{@value={chars=a, valueType=STRING}}, {@value={chars=b, valueType=STRING}}]', ['a', 'b']],
  ['[{"@value":"a"},{"@value":5}]', ['a', 5]],
])('reads the list %s', async (text, list) => {
  const [left, right] = [text, list].map((values) => when('ex:group', 'isAnyOf', values));
  expect(await relation(left, right)).toBe('EQUIVALENT');
});

describe('purposes that hold at once', () => {
  const purpose = (value) => atom(`${OLD}UsagePurpose`, 'eq', value);

  it.each([
    [
      'in one of several choices',
      (value) => rule('use', purpose('a'), { or: [purpose(value), member] }),
    ],
    [
      'on the rule and on its action',
      (value) => ({
        ...rule('use', purpose('a')),
        action: { 'rdf:value': 'use', refinement: purpose(value) },
      }),
    ],
  ])('all count %s', async (_, permission) => {
    const [b, c] = ['b', 'c'].map((value) => set({ permission: permission(value) }));
    expect(await relation(b, c)).toBe('OVERLAPS');
  });
});

it('warns of an export with isPartOf on partners', async () => {
  const policy = await readPolicy(when(`${NEW}BusinessPartnerNumber`, 'isPartOf', ['a', 'b']));
  expect(normalise(policy).export().warnings).toMatchObject([{ code: 'DIALECT_MATTERS' }]);
});

describe('DIALECT_MATTERS', () => {
  const messages = async (permission, reading = {}) =>
    (await readPolicy(set({ permission }), { reading })).warnings
      .filter(({ code }) => code === 'DIALECT_MATTERS')
      .map(({ message }) => message);

  it('says how the dialects differ', async () => {
    expect(await messages([rule('use'), rule('use', member)])).toEqual([
      expect.stringContaining('all permissions for one action must be met'),
    ]);
  });

  it('is absent where they agree, one is named, or nothing is from a dataspace', async () => {
    expect(await messages([rule('use', member), rule('use', member)])).toEqual([]);
    expect(await messages([rule('use'), rule('use', member)], { dialect: 'ODRL' })).toEqual([]);
    expect(await messages([rule('use'), rule('use', few)])).toEqual([]);
  });
});

describe('removal', () => {
  const removes = async (permissions, reading = {}) => {
    const hasPolicy = permissions.map((permission) => ({ permission }));
    return (await deduplicate({ '@id': 'urn:d', hasPolicy }, { reading })).duplicates.length > 0;
  };

  it('pools the constraints of all permissions, unless ODRL is named', async () => {
    const offers = [[rule('use')], [rule('use'), rule('read', few)]];
    expect(await removes(offers)).toBe(false);
    expect(await removes(offers, EDC)).toBe(false);
    expect(await removes(offers, { dialect: 'ODRL' })).toBe(true);
  });

  it("keeps the twin in Catena-X's other namespace, whatever the aliases", async () => {
    const offers = (...namespaces) =>
      namespaces.map((namespace) => rule('use', atom(`${namespace}Membership`, 'eq', 'active')));
    const reading = { dialect: 'ODRL', aliases: [{ from: NEW, to: OLD }] };
    expect(await removes(offers(OLD, NEW), reading)).toBe(false);
    expect(await removes(offers(NEW, NEW), reading)).toBe(true);
  });
});

describe('an export for EDC', () => {
  it('keeps a single end date from becoming a limit', async () => {
    const policy = when(`${NEW}DataUsageEndDurationDays`, 'isAnyOf', [30]);
    const { document } = normalise(await readPolicy(policy, { reading: EDC })).export();
    expect(await relation(document, policy, EDC)).toBe('EQUIVALENT');
  });

  it('is refused where a name from a policy read as ODRL would change', async () => {
    const left = await readPolicy(set({}), { reading: EDC });
    const right = await readPolicy(when(`${NEW}Membership`, 'eq', 'active'));
    expect(() => compare(left, right).intersection().export()).toThrow(/same dialect/);
  });
});
