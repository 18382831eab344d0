import type { Constraint, Policy } from '../../../src/model/policy.js';
import { atom, ex, name, named, odrl, policy, rule } from '../../support/model.js';

export const AWKWARD_NAMES = [
  ...['say "hi"', "it's", 'two\nlines', 'a\r\nb', 'a\tb', 'back\\slash', '<b>&amp;</b>', ']]>'],
  ...['x> . <urn:a> <urn:b> <urn:c', '""" ; a odrl:Offer', 'a\u2028b', 'a\u0085b', 'Zürich 😀'],
  // Not numbers, dates or lists.
  ...['7', '-1', '1,000', '1e3', '2026-01-01', '31.12.2025', 'P1D', 'contractAgreement+1d', 'a,b'],
  // Not terms, keywords or prefixed names.
  ...[
    'use',
    'USE',
    'eq',
    'lteqq',
    'purpose',
    'policyUsage',
    'Set',
    'type',
    'schema',
    'true',
    'Notice',
  ],
  ...['odrl:use', 'edc:x', 'schema:name', 'industry:x', '_:b0', '@id', '@vocab', '__proto__'],
  ...['constructor', '[{@value={chars=x}}]', '{{placeholder}}'],
  // IRIs, and near misses.
  ...['ex:book', 'urn:uuid:1', 'did:web:example.org', 'mailto:a@example.org', '../up', '#here'],
  ...[ex('a b'), ex('a/../b'), ex('a?b=1&c=2'), ex('100%'), ex('é'), ex('a#b#c'), ex('{x}')],
  ...[odrl('USE'), odrl('neg'), odrl('industry'), odrl('a.b'), odrl('synchronize'), odrl('')],
  ...['https://www.w3.org/ns/odrl/2/use', 'https://w3id.org/edc/v0.0.1/ns/x', 'HTTP://EXAMPLE.ORG'],
  'http://www.w3.org/1999/02/22-rdf-syntax-ns#nil',
];

/** A policy with one name in every place where a name can stand. */
export function everywhere(text: string): Policy {
  const constraints = [
    { ...atom(text, 'eq', name(text)), unit: text },
    { ...atom(ex('a'), 'eq', name(text)), operator: text },
    { ...atom(ex('b'), 'eq', name(text)), byReference: true },
    atom(ex('c'), 'isAnyOf', name(text), name('other')),
    atom(ex('d'), 'lt', name(text)),
    atom(ex('BusinessPartnerGroup'), 'isAnyOf', name(text)),
    atom(odrl('payAmount'), 'neq', name(text)),
    atom(odrl('dateTime'), 'neq', name(text)),
    atom(odrl('assignee'), 'neq', name(text)),
  ] as Constraint[];
  const duty = rule({
    actions: named(text),
    assigners: named(text),
    roles: [{ role: odrl('informedParty'), names: [text] }],
  });
  const targets = [{ name: text, refinements: [atom(ex('e'), 'eq', name(text))] }];
  return policy({
    permissions: [rule({ actions: named(text), targets, constraints, duties: [duty] })],
  });
}
