import { describe, expect, it } from 'vitest';
import { readPolicies } from '../../../src/odrl/read/index.js';
import {
  atom,
  fingerprints,
  permitting,
  read,
  refusal,
  set,
  withReading,
} from '../read/support.js';

const ODRL = 'http://www.w3.org/ns/odrl/2/';
const NAMESPACES = `xmlns:o="${ODRL}" xmlns:ex="http://example.org/"`;
const policy = (body: string, attributes = '') =>
  `<o:Policy ${NAMESPACES} uid="ex:p" type="o:Set" ${attributes}>\n${body}\n</o:Policy>`;
const USE = '<o:action name="o:use"/>';
const using = (body: string) => policy(`<o:permission>${USE}${body}</o:permission>`);
const A = 'name="o:count" operator="o:lt" rightOperand="5"';
const B = 'leftOperand="o:purpose" operator="o:eq" rightOperand="ex:study"';
const [a, b] = [atom('count', 'lt', 5), atom('purpose', 'eq', 'ex:study')];
const either = permitting({ constraint: { or: [a, b] } });

describe('the XML encoding', () => {
  it.each([
    ['an asset without a relation', using('<o:asset uid="ex:a"/>'), permitting({ target: 'ex:a' })],
    [
      'relations and functions',
      using(`<o:asset uid="ex:a" relation="o:output"/><o:asset uid="ex:b" relation="ex:into"/>
        <o:party uid="ex:c" function="o:assignee"/><o:party uid="ex:d" function="o:informedParty"/>`),
      permitting({
        output: 'ex:a',
        'ex:into': { '@id': 'ex:b' },
        assignee: 'ex:c',
        informedParty: 'ex:d',
      }),
    ],
    [
      'constraints of 2.1 and 2.2',
      using(`<o:constraint ${A}/><o:constraint ${B}/>`),
      permitting({ constraint: [a, b] }),
    ],
    [
      'a list',
      using('<o:constraint name="o:spatial" operator="o:isAnyOf" rightOperand="DE  ex:fr"/>'),
      permitting({ constraint: atom('spatial', 'isAnyOf', ['DE', 'ex:fr']) }),
    ],
    [
      'one value with a space',
      using('<o:constraint name="o:spatial" operator="o:eq" rightOperand="New York"/>'),
      permitting({ constraint: atom('spatial', 'eq', 'New York') }),
    ],
    [
      'a reference for a right operand',
      using('<o:constraint name="o:spatial" operator="o:eq" rightOperandReference="ex:where"/>'),
      permitting({
        constraint: { leftOperand: 'spatial', operator: 'eq', rightOperandReference: 'ex:where' },
      }),
    ],
    [
      'nested operands',
      using(`<o:constraint><o:or><o:constraint ${A}/><o:constraint ${B}/></o:or></o:constraint>`),
      either,
    ],
    [
      'operands beside their constraint',
      using(
        `<o:constraint id="a" ${A}/><o:constraint id="b" ${B}/><o:constraint name="o:or" rightOperand="#a #b"/>`,
      ),
      either,
    ],
    [
      'operands defined on the policy',
      policy(`<o:permission>${USE}<o:constraint><o:or><o:constraint idref="a"/><o:constraint uid="#b"/></o:or></o:constraint></o:permission>
        <o:constraint id="a" ${A}/><o:constraint id="b" ${B}/>`),
      either,
    ],
    [
      'refinements',
      policy(`<o:permission><o:action name="o:print"><o:refinement ${A}/></o:action>
        <o:party uid="ex:c" type="o:PartyCollection" function="o:assignee"><o:refinement ${B}/></o:party></o:permission>`),
      permitting({
        action: { 'rdf:value': { '@id': 'odrl:print' }, refinement: a },
        assignee: { '@type': 'PartyCollection', source: 'ex:c', refinement: b },
      }),
    ],
    [
      'references',
      policy(
        `<o:permission><o:action id="x" name="o:play"/><o:party id="c" uid="ex:c" function="o:assignee"/>
          <o:duty uid="d"><o:action name="o:inform"/><o:party idref="c" function="o:informedParty"/></o:duty></o:permission>
        <o:permission>${USE}<o:duty uid="#d"/></o:permission>
        <o:prohibition><o:action idref="x"/><o:party idref="c"/><o:remedy><o:action name="o:delete"/></o:remedy></o:prohibition>`,
        'conflict="o:perm" profile="ex:profile"',
      ),
      set({
        conflict: 'perm',
        permission: [
          { action: 'play', assignee: 'ex:c', duty: { action: 'inform', informedParty: 'ex:c' } },
          { action: 'use', duty: { action: 'inform', informedParty: 'ex:c' } },
        ],
        prohibition: { action: 'play', assignee: 'ex:c', remedy: { action: 'delete' } },
      }),
    ],
    [
      'foreign elements and attributes',
      policy(
        `<o:permission ex:tier="gold">${USE}<ex:fee ex:per="day">5</ex:fee><ex:in>EU</ex:in></o:permission>`,
      ),
      permitting({
        'ex:tier': 'gold',
        'ex:fee': { 'ex:per': 'day', 'rdf:value': 5 },
        'ex:in': 'EU',
      }),
    ],
    [
      'the namespaces of 2.0',
      `<policy xmlns="http://w3.org/ns/odrl/2/" xmlns:v="http://w3.org/ns/odrl/vocab#" type="v:set">
        <permission><action name="v:use"/><constraint name="v:count" operator="v:lt" rightOperand="5"/></permission></policy>`,
      permitting({ constraint: a }),
    ],
    [
      'a policy in NewsML, with its QCodes',
      `<newsItem xmlns="http://iptc.org/std/nar/2006-10-01/"><catalog><scheme alias="n" uri="http://example.org/"/></catalog>
        <rightsInfo><rightsExpressionXML>${using('<o:asset uid="n:a"/>')}</rightsExpressionXML></rightsInfo></newsItem>`,
      permitting({ target: 'ex:a' }),
    ],
    [
      'a policy of a profile’s class',
      `<ex:Licence ${NAMESPACES}><o:permission>${USE}</o:permission></ex:Licence>`,
      { ...permitting({}), '@type': 'ex:Licence' },
    ],
    [
      'no namespace',
      '<policy uid="p"><permission><action name="use"/></permission></policy>',
      permitting({}),
    ],
    [
      'RDF/XML as RDF/XML, whatever its literals hold',
      `<o:Set ${NAMESPACES} xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:dct="http://purl.org/dc/terms/" uid="p">
        <dct:description rdf:parseType="Literal"><a name="top"/></dct:description>
        <o:permission><o:Permission><o:action rdf:resource="${ODRL}use"/></o:Permission></o:permission></o:Set>`,
      permitting({}),
    ],
    ['a bare wrapper', `<all>${using('')}</all>`, permitting({})],
    [
      'names as text',
      `<o:Set ${NAMESPACES}><o:permission><o:action>use</o:action></o:permission></o:Set>`,
      permitting({}),
    ],
    [
      'a parent beside its child',
      `${using('')}\n<o:Policy ${NAMESPACES} uid="ex:child" inheritFrom="ex:p"/>`,
      permitting({}),
    ],
  ])('reads %s', async (_, xml, twin) => {
    expect(await fingerprints(xml)).toBe(await fingerprints(twin));
    expect(await fingerprints(xml, { format: 'RDF_XML' })).toBe(await fingerprints(twin));
  });

  it('tells apart what it does not know', async () => {
    const bodies = [
      '',
      '<ex:flag/>',
      '<o:unheardOf level="1"/>',
      '<o:unheardOf level="2"/>',
      '<fee id="low"/>',
      '<fee id="high"/>',
      'only on Sundays',
      '<o:party uid="ex:c"/>',
      '<o:party uid="ex:c" function="o:uid"/>',
      '<o:party uid="ex:c" function="o:assignee"/>',
      '<o:party uid="ex:c" function="o:assignee" scope="o:Group"/>',
      '<o:party uid="ex:c" function="o:assignee" scope="o:All"/>',
      `<o:constraint ${A}/>`,
      `<o:constraint ${A} status="2"/>`,
      `<o:constraint ${A} per="day"/>`,
    ];
    const all = await Promise.all(bodies.map((body) => fingerprints(using(body))));
    expect(new Set(all).size).toBe(bodies.length);
  });

  it('warns of what stands beside a policy', async () => {
    const { warnings } = await read(
      `${using('')}\n<o:prohibition ${NAMESPACES}>${USE}</o:prohibition>`,
    );
    expect(warnings).toMatchObject([
      { code: 'LENIENT_XML', path: 'line 4' },
      { code: 'UNATTACHED_RULE', path: 'line 4' },
    ]);
  });

  it('looks an id up in its own policy first', async () => {
    const one = (action: string) =>
      policy(
        `<o:permission><o:action id="x" name="o:${action}"/></o:permission><o:obligation><o:action idref="x"/></o:obligation>`,
      );
    const outcomes = await readPolicies(`<all>${one('play')}${one('print')}</all>`, withReading());
    expect(outcomes.map(({ read }) => read.policy.obligations[0].actions[0].name)).toEqual([
      `${ODRL}play`,
      `${ODRL}print`,
    ]);
  });

  const doubling = Array.from(
    { length: 30 },
    (_, n) => `<o:constraint id="c${n + 1}" name="o:and" rightOperand="#c${n} #c${n}"/>`,
  );
  it.each([
    ['an element that is not closed', using('\n<o:asset>'), 'SYNTAX_ERROR', 'line 3'],
    ['an unknown id', using('\n<o:asset idref="nothing"/>'), 'INVALID_POLICY', 'line 3'],
    [
      'a cycle',
      using('<o:duty id="d"><o:consequence idref="d"/></o:duty>'),
      'INVALID_POLICY',
      'line 2',
    ],
    [
      'a misspelt operator',
      using('\n\n<o:constraint\nname="o:count" operator="lteqq" rightOperand="1"/>'),
      'INVALID_POLICY',
      'line 4, permission.constraint.operator',
    ],
    [
      'an external entity',
      `<!DOCTYPE p [<!ENTITY e SYSTEM "absent.txt">]>${using('&e;')}`,
      'SYNTAX_ERROR',
      'line 2',
    ],
    ['deep elements', using('<ex:a>'.repeat(200)), 'LIMIT_EXCEEDED', 'line 2'],
    [
      'references that multiply',
      using(`<o:constraint id="c0" ${A}/>${doubling.join('')}`),
      'LIMIT_EXCEEDED',
      'line 2',
    ],
  ])('refuses %s', async (_, xml, code, path) => {
    expect(await refusal(xml, { limits: { expandedNodes: 1000 } })).toMatchObject({ code, path });
  });
});

describe('a policy of ODRL 2.1', () => {
  const json = (namespace: string) => ({
    policyid: 'http://example.org/p',
    policytype: `${namespace}offer`,
    policyprofile: 'http://example.org/profile',
    conflict: 'prohibit',
    undefined: 'ignore',
    inheritallowed: false,
    permissions: [
      {
        action: `${namespace}print`,
        assignee: 'http://example.org/c',
        assignee_scope: `${namespace}group`,
        duties: [
          {
            action: `${namespace}pay`,
            payeeparty: 'http://example.org/d',
            constraints: [
              {
                name: `${namespace}payAmount`,
                operator: `${namespace}eq`,
                rightoperand: '0.50',
                rightoperanddatatype: 'http://www.w3.org/2001/XMLSchema:decimal',
                rightoperandunit: 'http://example.org/euro',
              },
            ],
          },
        ],
      },
    ],
    prohibitions: [{ action: `${namespace}sell`, assignee: 'http://example.org/c' }],
  });
  const xml = policy(
    `<o:permission><o:action name="o:print"/><o:party uid="ex:c" function="o:assignee" scope="o:Group"/>
      <o:duty><o:action name="o:pay"/><o:party uid="ex:d" function="o:payeeParty"/>
        <o:constraint name="o:payAmount" operator="o:eq" rightOperand="0.50" dataType="xsd:decimal" unit="ex:euro"/>
      </o:duty></o:permission>
    <o:prohibition><o:action name="o:sell"/><o:party uid="ex:c" function="o:assignee"/></o:prohibition>`,
    'conflict="prohibit" undefined="o:ignore" inheritAllowed="0" profile="ex:profile"',
  );
  const current = set({
    profile: 'ex:profile',
    conflict: 'prohibit',
    undefined: 'ignore',
    inheritAllowed: false,
    permission: {
      action: 'print',
      assignee: { 'odrl:uid': 'ex:c', scope: { '@id': 'odrl:Group' } },
      duty: {
        action: 'pay',
        compensatedParty: 'ex:d',
        constraint: atom('payAmount', 'eq', 0.5, { unit: 'ex:euro' }),
      },
    },
    prohibition: { action: 'sell', assignee: 'ex:c' },
  });

  it.each([
    ['JSON', json(ODRL)],
    ['JSON with the namespace of 2.0', json('http://w3.org/ns/odrl/vocab#')],
    ['XML', xml],
  ])('has the fingerprints of its JSON-LD in %s', async (_, document) => {
    expect(await fingerprints(document)).toBe(await fingerprints(current));
    expect((await read(document)).policy.uid).toBe('http://example.org/p');
  });

  it('says which keys of its JSON were renamed', async () => {
    expect((await read(json(ODRL))).warnings).toContainEqual({
      code: 'KEY_SPELLING',
      message: 'The key "assignee_scope" is read as "scope", as in ODRL 2.1.',
      path: 'permissions[0]',
    });
  });
});
