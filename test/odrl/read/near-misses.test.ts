import { describe, expect, it } from 'vitest';
import {
  atom,
  fingerprints,
  fingerprintsOf,
  permitting,
  read,
  refusal,
  set,
  turtle,
  typed,
  when,
} from './support.js';

type Document = object | string;

const few = atom('count', 'lt', 5);
const cheap = atom('payAmount', 'lt', 9);
const limit = (most: number, per: string) => atom('count', 'lteq', most, { 'ex:per': per });
const withPolicy = (more: object) => ({ ...permitting({}), ...more });

/** Each makes two policies that differ in one place only. */
const DIFFERENT: Record<string, (variant: number) => Document> = {
  'a profile’s constraint on a named party': (n) =>
    permitting({ assignee: { uid: 'ex:team', 'ex:filter': atom('ex:age', 'gt', n) } }),
  'a misspelt refinement of a named asset': (n) =>
    permitting({ target: { uid: 'ex:all', refinment: atom('count', 'lt', n) } }),
  'the pairs in a list of pairs': (n) =>
    permitting({
      constraint: atom('ex:cell', 'isAnyOf', [
        [7, n],
        [8, 3 - n],
      ]),
    }),
  'the order of a profile’s list': (n) => permitting({ 'ex:route': { '@list': [n, 3 - n] } }),
  'a duty on a named party': (n) =>
    permitting({ assignee: { uid: 'ex:team', duty: { action: `ex:task${n}` } } }),
  'the scope of a party': (n) =>
    permitting({ assignee: { uid: 'ex:team', scope: `ex:scope${n}` } }),
  'the label of a nameless action': (n) =>
    permitting({ action: { 'rdfs:label': `task ${n}`, refinement: few } }),
  'what includes a nameless action': (n) =>
    permitting({ action: { includedIn: `ex:task${n}`, refinement: few } }),
  'the description of a duty without an action': (n) =>
    permitting({ duty: { assignee: 'ex:team', 'dct:description': `pay ${n}` } }),
  'the class of a wrapped value': (n) =>
    when('ex:mass', 'lt', { '@type': `ex:Unit${n}`, 'rdf:value': 5 }),
  'the class of a wrapped left operand': (n) =>
    when({ '@type': `ex:Path${n}`, value: 'a' }, 'lt', 5),
  'the value of a named right operand': (n) =>
    when('count', 'lt', { '@id': 'ex:limit', 'rdf:value': n }),
  'the end of a named interval': (n) =>
    turtle(`ex:p odrl:permission [ odrl:action odrl:use ; odrl:constraint [
      odrl:leftOperand odrl:timeInterval ; odrl:operator odrl:eq ; odrl:rightOperand ex:term ] ] .
      ex:term <http://www.w3.org/2006/time#hasXSDDuration> "P${n}D" .`),
  'the wider of two qualified limits': (n) =>
    permitting({ constraint: [limit(5, 'day'), limit(100 * n, 'month')] }),
  'a qualified limit beside a narrower refinement': (n) =>
    permitting({
      action: { 'rdf:value': 'print', refinement: limit(5, 'day') },
      constraint: limit(100 * n, 'month'),
    }),
  'the uid of a party with a local id': (n) =>
    turtle(`ex:p odrl:permission [ odrl:action odrl:use ; odrl:assignee <#party> ], [ odrl:action odrl:sell ] .
      <#party> odrl:uid ex:person${n} .`),
  'the qualifiers of two limits': (n) =>
    permitting({ constraint: { and: [limit(5, `span${n}`), limit(9, `span${3 - n}`)] } }),
  'a misspelt prohibition that names an action': (n) => withPolicy({ prohibiton: `ex:task${n}` }),
  'a prohibition in Creative Commons terms': (n) => withPolicy({ 'cc:prohibits': `ex:task${n}` }),
};

const either = permitting({ constraint: { or: [few, cheap] } });
const list = when('ex:role', 'isAnyOf', ['a,b', 'c']);
const evening = when('dateTime', 'lt', '2025-12-31T22:00Z');

/** A spelling, the clean policy that it means, and the warning that it leaves. */
const SAME: Record<string, [Document, Document, string?]> = {
  'a constraint inside a constraint': [
    permitting({ constraint: { constraint: { '@type': 'LogicalConstraint', or: [few, cheap] } } }),
    either,
    'LOGICAL_CONSTRAINT_SPELLING',
  ],
  'a connective under "operand"': [
    permitting({ constraint: { operand: { or: [few, cheap] } } }),
    either,
    'LOGICAL_CONSTRAINT_SPELLING',
  ],
  'the JSON of ODRL 2.1': [
    permitting({ constraint: { name: 'count', operator: 'lt', rightoperand: '5' } }),
    permitting({ constraint: few }),
    'ODRL_21_CONSTRAINT',
  ],
  'a JSON list in text': [when('ex:role', 'isAnyOf', '["a,b", "c"]'), list, 'LIST_IN_TEXT'],
  'a JSON list of one in text': [
    when('ex:role', 'isAnyOf', '["c"]'),
    when('ex:role', 'eq', 'c'),
    'LIST_IN_TEXT',
  ],
  'a list in a wrapper': [when('ex:role', 'isAnyOf', { value: ['a,b', 'c'] }), list],
  isOneOf: [when('ex:role', 'isOneOf', ['a,b', 'c']), list, 'OPERATOR_SPELLING'],
  'a wrapper with a datatype': [
    when('ex:rate', 'eq', { type: 'xsd:decimal', value: '1.50' }),
    when('ex:rate', 'eq', typed('1.5', 'xsd:decimal')),
  ],
  'a misspelt class': [
    permitting({ constraint: { '@type': 'Contraint', ...few } }),
    permitting({ constraint: few }),
  ],
  'a class that everything has': [permitting({ '@type': 'owl:NamedIndividual' }), permitting({})],
  'a description in ODRL’s namespace': [permitting({ 'odrl:description': 'Free' }), permitting({})],
  'a database id': [permitting({ _id: '64f0' }), permitting({})],
  'an action that an ontology defines': [
    permitting({
      action: { '@id': 'ex:rent', '@type': 'owl:Class', 'owl:equivalentClass': 'ex:hire' },
    }),
    permitting({ action: 'ex:rent' }),
  ],
  'facts about a named party': [
    permitting({ assignee: { uid: 'ex:team', 'ex:size': 4, partOf: 'ex:firm' } }),
    permitting({ assignee: 'ex:team' }),
  ],
  'qualified limits in another order': [
    permitting({ constraint: [limit(5, 'day'), limit(9, 'month')] }),
    permitting({ constraint: { and: [limit(9, 'month'), limit(5, 'day')] } }),
  ],
  ...Object.fromEntries(
    [
      'Wed, 31 Dec 2025 22:00:00 GMT',
      '2025-12-31 10:00 PM',
      '2025-12-31T23:00+01:00[Europe/Berlin]',
    ].map((text) => [text, [when('dateTime', 'lt', text), evening, 'DATE_SPELLING']]),
  ),
  'midnight on a twelve-hour clock': [
    when('dateTime', 'lt', '2025-12-31 12:00 AM'),
    when('dateTime', 'lt', '2025-12-31T00:00Z'),
  ],
};

describe('policies that nearly match', () => {
  it.each(Object.entries(DIFFERENT))('are told apart by %s', async (_, make) => {
    const [one, other] = [await fingerprints(make(1)), await fingerprints(make(2))];
    expect(one.split(' ').filter((hash) => other.includes(hash))).toEqual([]);
  });

  it.each(Object.entries(SAME))('are the same with %s', async (_, [written, clean, code]) => {
    const result = await read(written);
    expect(fingerprintsOf(result)).toBe(await fingerprints(clean));
    if (code) expect(result.warnings.map((warning) => warning.code)).toContain(code);
  });
});

describe('spellings that stay refused', () => {
  it('does not guess how constraints under "operand" are joined', async () => {
    const problem = await refusal(permitting({ constraint: { operand: [few, cheap] } }));
    expect(problem.code).toBe('INVALID_POLICY');
  });

  it('does not read a policy that only has rules in other terms as empty', async () => {
    expect((await refusal(set({ 'cc:permits': 'cc:Sharing' }))).code).toBe('INVALID_POLICY');
  });

  it('says how to make a policy of a lone rule', async () => {
    const problem = await refusal({ '@type': 'ids:Permission', 'ids:action': 'use' });
    expect(problem).toMatchObject({
      code: 'NO_POLICY',
      message: expect.stringContaining('{"permission": …}'),
    });
  });
});
