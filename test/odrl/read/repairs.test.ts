import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { WARNING_CODES } from '../../../src/odrl/read/warnings.js';
import {
  atom,
  fingerprints,
  fingerprintsOf,
  permitting,
  read,
  set,
  turtle,
  typed,
  when,
} from './support.js';

const few = atom('count', 'lt', 5);
const cheap = atom('payAmount', 'lt', 9);
const newYearsEve = when('dateTime', 'lt', '2025-12-31');
const pay = { action: 'compensate', compensatedParty: 'ex:fund' };

/** The code, a document that needs the repair, and a clean one with the same meaning. */
const REPAIRS: [string, object | string, object | string][] = [
  ['ACTION_AS_RULE', turtle('ex:p odrl:permission odrl:use .'), permitting({})],
  ['ACTION_SPELLING', permitting({ action: ' USE ' }), permitting({})],
  ['ACTION_SPELLING', permitting({ action: { 'odrl:type': 'use' } }), permitting({})],
  [
    'ACTION_SPELLING',
    permitting({ action: { action: 'use', constraint: few } }),
    permitting({ constraint: few }),
  ],
  [
    'ACTION_SPELLING',
    turtle('ex:p odrl:permission [ odrl:action [ a ex:Train ] ] .'),
    permitting({ action: 'ex:Train' }),
  ],
  [
    'COLLECTION_MEMBERS_UNKNOWN',
    permitting({ target: { '@type': 'AssetCollection', uid: 'ex:c', source: 'ex:s' } }),
    permitting({ target: 'ex:c' }),
  ],
  [
    'COLLECTION_MEMBERS_UNKNOWN',
    permitting({ target: { '@type': 'AssetCollection', source: 'ex:s' } }),
    permitting({ target: 'ex:s' }),
  ],
  [
    'CONFLICT_STRATEGIES_DIFFER',
    { ...permitting({}), prohibition: { action: 'read' }, conflict: ['perm', 'prohibit'] },
    { ...permitting({}), prohibition: { action: 'read' }, conflict: 'invalid' },
  ],
  ['DATATYPE_SPELLING', when('dateTime', 'lt', typed('2025-12-31', 'xsd:Date')), newYearsEve],
  ...[
    '2025/12/31',
    '31.12.2025',
    '31 Dec 2025',
    'December 31, 2025',
    '31/12/2025',
    '12/31/2025',
  ].map((date): [string, object, object] => [
    'DATE_SPELLING',
    when('dateTime', 'lt', date),
    newYearsEve,
  ]),
  [
    'DATE_SPELLING',
    when('dateTime', 'lt', '31.12.2025 9:00 +01'),
    when('dateTime', 'lt', '2025-12-31T08:00:00Z'),
  ],
  [
    'EMPTY_LOGICAL_CONSTRAINT',
    permitting({ constraint: { or: [], and: [few] } }),
    permitting({ constraint: few }),
  ],
  ['EMPTY_RULE', set({ permission: [{}] }), turtle('ex:p odrl:permission [ a odrl:Permission ] .')],
  [
    'EMPTY_RULE',
    set({ permission: { '@id': 'ex:rule', '@type': 'Permission' } }),
    set({ permission: [{}] }),
  ],
  [
    'VALIDITY_AS_CONSTRAINT',
    permitting({ 'schema:validFrom': '2025-01-01', 'ex:expires': '31.12.2025' }),
    permitting({
      constraint: [atom('dateTime', 'gteq', '2025-01-01'), atom('dateTime', 'lteq', '2025-12-31')],
    }),
  ],
  [
    'VOCABULARY_IN_DOCUMENT',
    permitting({ target: { uid: 'ex:file', partOf: 'ex:archive' } }),
    permitting({ target: 'ex:file' }),
  ],
  [
    'KEY_SPELLING',
    permitting({ logicalConstraint: 'odrl:or', constraints: [few, cheap] }),
    permitting({ constraint: { or: [few, cheap] } }),
  ],
  ['IGNORED_PROPERTY', { '@id': 'urn:dataset', hasPolicy: permitting({}) }, permitting({})],
  [
    'KEY_SPELLING',
    permitting({ constraint: { leftOperand: 'count', operand: 'lt', rightOperand: 5 } }),
    permitting({ constraint: few }),
  ],
  [
    'KEY_SPELLING',
    set({
      permissions: [
        {
          action: { type: 'USE' },
          edctype: 'dataspaceconnector:permission',
          constraints: [
            {
              edctype: 'AtomicConstraint',
              leftExpression: { edctype: 'literal', value: 'count' },
              operator: 'LT',
              rightExpression: { value: '5' },
            },
          ],
        },
      ],
    }),
    permitting({ constraint: few }),
  ],
  [
    'KEY_SPELLING',
    permitting({ duty: { action: 'compensate', payeeParty: 'ex:fund' } }),
    permitting({ duty: pay }),
  ],
  ['LEFT_OPERAND_SPELLING', when('odrl:Purpose', 'eq', 'a'), when('purpose', 'eq', 'a')],
  ['LEFT_OPERAND_SPELLING', when('device', 'eq', 'a'), when('systemDevice', 'eq', 'a')],
  ['LIST_IN_TEXT', when('ex:tier', 'isNoneOf', 'a, 2'), when('ex:tier', 'isNoneOf', [2, 'a'])],
  [
    'MISPLACED_PROPERTY',
    permitting({ duty: { action: { 'rdf:value': 'compensate', compensatedParty: 'ex:fund' } } }),
    permitting({ duty: pay }),
  ],
  ['MISPLACED_PROPERTY', permitting({ refinement: few }), permitting({ constraint: few })],
  [
    'MISSING_ACTION',
    set({ permission: { target: 'ex:a' } }),
    set({ target: 'ex:a', permission: {} }),
  ],
  [
    'MIXED_CONSTRAINT',
    permitting({ constraint: { and: [few], or: [cheap] } }),
    permitting({ constraint: [few, cheap] }),
  ],
  ['NUMBER_SPELLING', when('payAmount', 'eq', '5,50'), when('payAmount', 'eq', 5.5)],
  ['NUMBER_SPELLING', when('payAmount', 'eq', '1.000,50'), when('payAmount', 'eq', '1000.5')],
  [
    'ODRL_21_CONSTRAINT',
    permitting({ constraint: { 'odrl:count': 5, operator: 'lt' } }),
    permitting({ constraint: few }),
  ],
  ...Object.entries({
    EQ: 'eq',
    equals: 'eq',
    'idsc:GTEQ': 'gteq',
    leq: 'lteq',
    in: 'isAnyOf',
    IS_NONE_OF: 'isNoneOf',
  }).map(([written, meant]): [string, object, object] => [
    'OPERATOR_SPELLING',
    when('ex:n', written, 5),
    when('ex:n', meant, 5),
  ]),
  [
    'POLICY_LEVEL_CONSTRAINT',
    { ...permitting({}), constraint: few },
    permitting({ constraint: few }),
  ],
  [
    'LOGICAL_CONSTRAINT_SPELLING',
    permitting({
      constraints: { edctype: 'dataspaceconnector:orconstraint', constraints: [few, cheap] },
    }),
    permitting({ constraint: { or: [few, cheap] } }),
  ],
  [
    'LOGICAL_CONSTRAINT_SPELLING',
    when(few, 'xone', cheap),
    permitting({ constraint: { xone: [few, cheap] } }),
  ],
  [
    'KEY_SPELLING',
    permitting({ id: 'rule-1', target: { id: 'ex:a' } }),
    permitting({ target: 'ex:a' }),
  ],
  ['POLICY_LEVEL_DUTY', set({ duty: pay }), set({ obligation: pay })],
  [
    'TEMPLATE_PLACEHOLDER',
    when('ex:bpn', 'eq', '{{BPN}}'),
    when('ex:bpn', 'eq', typed('{{BPN}}', 'xsd:token')),
  ],
  [
    'UNATTACHED_RULE',
    turtle('ex:p odrl:permission [ odrl:action odrl:use ] . ex:r a odrl:Prohibition .'),
    permitting({}),
  ],
  [
    'UNKNOWN_TERM',
    permitting({ action: 'odrl:reed' }),
    permitting({ action: 'http://www.w3.org/ns/odrl/2/reed' }),
  ],
  [
    'UNORDERED_VALUE',
    when('dateTime', 'lt', 'tomorrow'),
    when('dateTime', 'lt', typed('tomorrow', 'xsd:token')),
  ],
];

const dump = (text: string) =>
  when('ex:group', 'isAnyOf', `[{@value={members=${text}, valueType=OBJECT}}]`);

/** The code, and two documents that differ only in what is not understood. */
const KEPT: [string, object | string, object | string][] = [
  ['UNKNOWN_PROPERTY', permitting({ 'schema:price': 5 }), permitting({ 'schema:price': 6 })],
  [
    'VALIDITY_AS_CONSTRAINT',
    { ...permitting({}), 'ex:validUntil': '2025-01-01' },
    { ...permitting({}), 'ex:validUntil': '2026-01-01' },
  ],
  ['UNKNOWN_PROPERTY', permitting({ validUntil: 'revoked' }), permitting({ validUntil: 'paid' })],
  ['CLAUSE_KEPT', { ...permitting({}), 'ex:reviewed': true }, permitting({})],
  ['POLICY_REPLACED', { ...permitting({}), 'dct:isReplacedBy': 'ex:next' }, permitting({})],
  ['MISSING_LEFT_OPERAND', when(undefined, 'eq', 'a'), when(undefined, 'eq', 'b')],
  [
    'UNORDERED_VALUE',
    when('count', 'lt', typed('MAX', 'xsd:integer')),
    when('count', 'lt', typed('MIN', 'xsd:integer')),
  ],
  [
    'UNKNOWN_PROPERTY',
    { ...permitting({}), 'dct:hasPart': { prohibition: { action: 'read' } } },
    permitting({}),
  ],
  [
    'MISPLACED_PROPERTY',
    permitting({ target: { uid: 'ex:a', ...few } }),
    permitting({ target: 'ex:a' }),
  ],
  ['JAVA_OBJECT_DUMP', dump('gold'), dump('silver')],
  [
    'UNKNOWN_DATATYPE',
    when('ex:fee', 'eq', typed('5', 'ex:EUR')),
    when('ex:fee', 'eq', typed('5', 'ex:USD')),
  ],
  ['UNKNOWN_DATATYPE', when('ex:fee', 'eq', 5, { dataType: 'ex:EUR' }), when('ex:fee', 'eq', 5)],
  ['UNKNOWN_OPERATOR', when('ex:path', 'ex:matches', 'a'), when('ex:path', 'ex:avoids', 'a')],
  [
    'UNKNOWN_PROPERTY',
    permitting({ 'ex:if': { 'ex:tier': 1 } }),
    permitting({ 'ex:if': { 'ex:tier': 2 } }),
  ],
  [
    'UNKNOWN_PROPERTY',
    permitting({ 'ex:if': `${'x'.repeat(999)}a` }),
    permitting({ 'ex:if': `${'x'.repeat(999)}b` }),
  ],
  ['UNKNOWN_PROPERTY', permitting({ '@type': 'ex:Emergency' }), permitting({})],
  [
    'UNKNOWN_PROPERTY',
    permitting({ constraint: [{ ...few, 'ex:per': 'day' }, cheap] }),
    permitting({ constraint: [few, { ...cheap, 'ex:per': 'day' }] }),
  ],
  [
    'UNKNOWN_PROPERTY',
    permitting({ constraint: { 'ex:path': '$.a', operator: 'eq', rightOperand: 1 } }),
    permitting({ constraint: { 'ex:path': '$.b', operator: 'eq', rightOperand: 1 } }),
  ],
  [
    'UNKNOWN_PROPERTY',
    when('ex:fee', 'eq', { 'ex:amount': 1 }),
    when('ex:fee', 'eq', { 'ex:amount': 2 }),
  ],
  [
    'UNKNOWN_PROPERTY',
    permitting({ assignee: { 'vcard:fn': 'Research' } }),
    permitting({ assignee: { 'vcard:fn': 'Sales' } }),
  ],
  [
    'UNKNOWN_PROPERTY',
    permitting({ target: { source: 'ex:s', refinement: few, 'ex:only': 1 } }),
    permitting({ target: { source: 'ex:s', refinement: few } }),
  ],
  [
    'UNKNOWN_PROPERTY',
    permitting({ duty: { 'dct:title': 'Pay' } }),
    permitting({ duty: { 'dct:title': 'Delete' } }),
  ],
  ['UNKNOWN_PROPERTY', { ...permitting({}), 'ex:annex': { 'ex:clause': few } }, permitting({})],
  [
    'UNKNOWN_PROPERTY',
    turtle(
      'ex:p odrl:permission [ odrl:action odrl:use ; ex:if ex:c ] . ex:c ex:tier 1 ; ex:next ex:c .',
    ),
    turtle(
      'ex:p odrl:permission [ odrl:action odrl:use ; ex:if ex:c ] . ex:c ex:tier 2 ; ex:next ex:c .',
    ),
  ],
  [
    'MISPLACED_PROPERTY',
    permitting({ prohibition: { action: 'sell' } }),
    permitting({ prohibition: [] }),
  ],
];

const codesOf = (result: { warnings: readonly { code: string }[] }) =>
  result.warnings.map(({ code }) => code);

describe('a repair', () => {
  it.each(REPAIRS)(
    '%s gives the meaning of the clean spelling (%#)',
    async (code, written, clean) => {
      const result = await read(written);
      expect(codesOf(result)).toContain(code);
      expect(fingerprintsOf(result)).toBe(await fingerprints(clean));
    },
  );

  it('leaves clean ODRL without a warning', async () => {
    const document = {
      ...permitting({ constraint: few, duty: pay, 'dct:title': 'A' }),
      profile: 'ex:profile',
    };
    expect((await read(document)).warnings).toEqual([]);
  });

  it('is reported once, and a flood is cut short', async () => {
    const permission = Array.from({ length: 100 }, (_, n) => ({ action: 'USE', [`ex:p${n}`]: 1 }));
    const codes = codesOf(await read(set({ permission })));
    expect(codes.filter((code) => code === 'ACTION_SPELLING')).toHaveLength(1);
    expect(codes.filter((code) => code === 'UNKNOWN_PROPERTY')).toHaveLength(21);
  });
});

describe('what is not understood', () => {
  it.each(KEPT)('%s keeps policies apart (%#)', async (code, one, other) => {
    const result = await read(one);
    expect(codesOf(result)).toContain(code);
    expect(fingerprintsOf(result)).not.toBe(await fingerprints(other));
  });

  it('is the same in any format and order', async () => {
    const json = permitting({
      'ex:if': { 'ex:b': [2, 1.0], 'ex:a': { '@id': 'ex:x' }, 'ex:c': few },
    });
    const text = turtle(`ex:p odrl:permission [ odrl:action odrl:use ; ex:if _:n ] .
      _:n ex:a ex:x ; ex:b 1, 2.0 ;
        ex:c [ a odrl:Constraint ; odrl:leftOperand odrl:count ; odrl:operator odrl:lt ; odrl:rightOperand 5 ] .`);
    expect(await fingerprints(json)).toBe(await fingerprints(text));
  });
});

describe('every warning code', () => {
  it('has a case above', () => {
    expect(new Set([...REPAIRS, ...KEPT].map(([code]) => code))).toEqual(new Set(WARNING_CODES));
  });

  it('is in the manual', () => {
    const manual = readFileSync(new URL('../../../docs/input.md', import.meta.url), 'utf8');
    expect(WARNING_CODES.filter((code) => !manual.includes(`\`${code}\``))).toEqual([]);
  });
});
