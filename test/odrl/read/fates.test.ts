import { describe, expect, it } from 'vitest';
import { compare, deduplicate, evaluate, normalise, readPolicy } from '../../../src/index.js';
import { atom, fingerprints, permitting, refusal, set, turtle, typed, when } from './support.js';

const comparison = async (left, right) => compare(await readPolicy(left), await readPolicy(right));
const plain = permitting({});
const few = atom('count', 'lt', 5);
const expectSame = async (one, other) =>
  expect(await fingerprints(one)).toBe(await fingerprints(other));

describe('a condition', () => {
  const distance = (from, operator, limit) =>
    atom({ '@id': 'ex:km', 'ex:from': from }, operator, limit);

  it.each([
    ['a creator on a rule', permitting({ 'dct:creator': 'A' }), plain],
    ['a class from schema.org', permitting({ '@type': 'schema:Rental' }), plain],
    ['a class that resembles one of ours', permitting({ '@type': 'ex:Role' }), plain],
    ['a bare label that is an IRI', permitting({ label: 'urn:gold' }), plain],
    ['a bare note that is a number', permitting({ note: 5 }), plain],
    ['a bare summary whose key is no language', permitting({ summary: { to: 'Ann' } }), plain],
    [
      'a class on an action of ODRL',
      permitting({ action: { '@id': 'odrl:use', '@type': 'ex:NonCommercial' } }),
      plain,
    ],
    [
      'a class on a left operand of ODRL',
      when({ '@id': 'odrl:count', '@type': 'ex:Daily' }, 'lt', 5),
      when('count', 'lt', 5),
    ],
    [
      'a period on a unit',
      when('count', 'lt', 5, { unit: { '@id': 'ex:calls', 'ex:per': 'day' } }),
      when('count', 'lt', 5, { unit: 'ex:calls' }),
    ],
    ['a bare summary that is an object', permitting({ summary: { limit: 5 } }), plain],
    [
      'a job title on a refined collection',
      permitting({ assignee: { source: 'ex:s', refinement: few, 'vcard:title': 'Nurse' } }),
      permitting({ assignee: { source: 'ex:s', refinement: few } }),
    ],
    [
      'the source of a local collection',
      permitting({ target: { uid: '#c', source: 'ex:s' } }),
      permitting({ target: '#c' }),
    ],
    [
      'a tolerance on an operator',
      when('count', { '@id': 'odrl:lt', 'ex:slack': 1 }, 5),
      when('count', 'lt', 5),
    ],
    [
      'what the top level says of an action',
      { '@context': plain['@context'], '@graph': [plain, { '@id': 'odrl:use', refinement: few }] },
      plain,
    ],
  ])('is made of %s', async (_, narrow, wide) => {
    expect(await comparison(narrow, wide)).toMatchObject({
      relation: 'CONTAINED_IN',
      sameTerms: false,
    });
  });

  it('keeps the distances from two places apart', async () => {
    const both = permitting({ constraint: [distance('a', 'lt', 5), distance('b', 'gt', 10)] });
    expect(normalise(await readPolicy(both)).permitsNothing).toBe(false);
  });

  it('keeps a date of validity with the limit that it qualifies', async () => {
    const limit = (count, validUntil) => atom('count', 'lt', count, { validUntil });
    const limits = (...constraint) => permitting({ constraint });
    const [one, two] = [limit(5, '2025-01-01'), limit(9, '2030-01-01')];
    expect((await comparison(limits(one, two), limits(one))).relation).not.toBe('EQUIVALENT');
  });
});

describe('a limit for a period', () => {
  const per = (period, constraint) => ({ ...constraint, 'dct:accrualPeriodicity': period });
  const count = (limit, operator = 'lteq') => atom('count', operator, limit);
  const daily = per('day', count(5));
  const rule = (...constraint) => ({ action: 'use', constraint });
  const research = atom('purpose', 'eq', 'research');

  it.each([
    ['a plain limit', (n) => set({ permission: rule(daily, count(n)) })],
    [
      'one on the policy',
      (n) => set({ constraint: per('year', count(n)), permission: rule(daily) }),
    ],
    [
      'an exact one',
      (n) => set({ permission: rule(per('day', count(5, 'eq')), per('year', count(n, 'eq'))) }),
    ],
    [
      'a prohibition',
      (n) => set({ permission: rule(daily), prohibition: rule(per('year', count(n, 'gt'))) }),
    ],
    [
      'one on a logical constraint',
      (n) =>
        set({
          permission: rule(
            per('day', { and: [count(5), research] }),
            per('year', { and: [count(n), research] }),
          ),
        }),
    ],
    [
      "a parent's",
      (n) => [
        set({ uid: 'ex:a', constraint: per('year', count(n)), permission: rule(daily) }),
        set({ inheritFrom: 'ex:a' }),
      ],
    ],
    [
      'that of a permission which EDC joins',
      (n) => set({ permission: [rule(daily), rule(per('year', count(n)))] }),
      'EDC',
    ],
  ])('does not absorb %s', async (_, policy, dialect?) => {
    const [a, again, b] = await Promise.all(
      [100, 100, 200].map((n) => readPolicy(policy(n), { reading: { dialect } })),
    );
    expect(compare(a, again).relation).toBe('EQUIVALENT');
    expect(compare(a, b)).toMatchObject({
      relation: expect.not.stringMatching('EQUIVALENT'),
      sameTerms: false,
    });
  });
});

describe('a description', () => {
  it.each([
    { 'https://schema.org/name': 'A', 'skos:note': 'B', 'rdfs:seeAlso': { '@id': 'ex:page' } },
    { summary: 'Anyone may use it.', description: { en: 'Open', de: 'Offen' } },
  ])('changes nothing: %j', (said) => expectSame(permitting(said), plain));

  it('of a policy may say who wrote it and when', () =>
    expectSame(
      { ...plain, 'dct:modified': '2025', 'edc:createdAt': 1, providerId: 'urn:p' },
      plain,
    ));

  it('of a named action may come from an ontology', () =>
    expectSame(
      permitting({ action: { '@id': 'ex:mine', '@type': 'skos:Concept', 'skos:broader': 'ex:b' } }),
      permitting({ action: 'ex:mine' }),
    ));
});

describe('a clause', () => {
  const french = { ...plain, uid: 'ex:parent', 'dct:coverage': 'ex:France' };

  it('is named where only one side has it', async () => {
    expect(await comparison(french, plain)).toMatchObject({
      relation: 'EQUIVALENT',
      exact: false,
      notes: [
        { code: 'CLAUSES_DIFFER', message: expect.stringMatching(/left.*dct:coverage.*France/) },
      ],
    });
  });

  it('is inherited', async () => {
    const child = [french, set({ uid: 'ex:child', inheritFrom: 'ex:parent' })];
    expect(await comparison(child, french)).toMatchObject({ exact: true, sameTerms: true });
  });

  it('stays with an intersection, and an export says that it is left out', async () => {
    const both = (await comparison(plain, french)).intersection();
    expect(both.termsFingerprint).toBe(normalise(await readPolicy(french)).termsFingerprint);
    expect(both.export().warnings).toMatchObject([{ code: 'CLAUSES_LEFT_OUT' }]);
  });

  it('holds the price of a policy without rules', async () => {
    expect((await comparison(set({ price: 1 }), set({ price: 2 }))).sameTerms).toBe(false);
  });

  it('does not take in a whole web of things that it points to', async () => {
    const web = Array.from(
      { length: 300 },
      (_, n) => `ex:n${n} ex:next ex:n${n + 1}, ex:n${n + 2} .`,
    );
    const text = turtle(
      `ex:p ex:about ex:n0 ; odrl:permission [ odrl:action odrl:use ] . ${web.join('')}`,
    );
    expect(normalise(await readPolicy(text)).clauses).toHaveLength(1);
  });
});

describe('what a document says of its names', () => {
  const links = `ex:tune odrl:includedIn ex:train . ex:train odrl:includedIn odrl:use .
    ex:share odrl:implies odrl:distribute . ex:ann odrl:partOf ex:staff . ex:DE odrl:partOf ex:EU .`;
  const policy = (rules) => readPolicy(turtle(`ex:p ${rules} . ${links}`));
  const event = (facts) => ({
    facts: Object.entries(facts).map(([attribute, value]) => ({
      attribute,
      value: value.replace('ex:', 'http://example.org/'),
    })),
  });
  const may = (rule) => `odrl:permission [ odrl:action ${rule} ]`;
  const mayNot = (rule) =>
    `${may('odrl:use, ex:share')} ; odrl:prohibition [ odrl:action ${rule} ]`;
  const inEurope =
    '[ odrl:leftOperand odrl:spatial ; odrl:operator odrl:isPartOf ; odrl:rightOperand ex:EU ]';

  it.each([
    [may('odrl:use'), { action: 'ex:tune' }, 'PERMITTED'],
    [may('ex:tune'), { action: 'ex:train' }, 'DENIED'],
    [mayNot('ex:train'), { action: 'ex:tune' }, 'DENIED'],
    [may('ex:share'), { action: 'distribute' }, 'PERMITTED'],
    [may('odrl:distribute'), { action: 'ex:share' }, 'DENIED'],
    [mayNot('odrl:distribute'), { action: 'ex:share' }, 'DENIED'],
    [may('odrl:use ; odrl:assignee ex:staff'), { action: 'use', assignee: 'ex:ann' }, 'PERMITTED'],
    [may('odrl:use ; odrl:assignee ex:staff'), { action: 'use', assignee: 'ex:bob' }, 'DENIED'],
    [
      may(`odrl:use ; odrl:constraint ${inEurope}`),
      { action: 'use', spatial: 'ex:DE' },
      'PERMITTED',
    ],
    [may(`odrl:use ; odrl:constraint ${inEurope}`), { action: 'use', spatial: 'ex:CH' }, 'UNKNOWN'],
  ])('is followed in evaluation: %s, %j', async (rules, facts, decision) => {
    expect(evaluate(await policy(rules), [event(facts)]).events[0].decision).toBe(decision);
  });

  it('lets a narrower action meet an obligation', async () => {
    const obliged = await policy(`${may('odrl:use')} ; odrl:obligation [ odrl:action ex:train ]`);
    expect(evaluate(obliged, [event({ action: 'ex:tune' })]).verdict).toBe('VALID');
  });

  it('makes any relation but equivalence inexact', async () => {
    const [train, other] = [await policy(may('ex:train')), await readPolicy(plain)];
    expect(compare(train, other)).toMatchObject({ relation: 'DISJOINT', exact: false });
    expect(compare(await policy(may('odrl:use')), other).exact).toBe(true);
  });

  it('is silent about other names, and about what ODRL says itself', async () => {
    const text = turtle(
      `ex:p ${may('odrl:print')} . odrl:print odrl:includedIn odrl:use . ex:a odrl:partOf ex:b .`,
    );
    expect((await readPolicy(text)).warnings).toEqual([]);
  });
});

describe('other ways to write a policy', () => {
  const ids = (left, operator, right) => when(`idsc:${left}`, `idsc:${operator}`, right);
  const time = '2025-01-01T00:00:00Z';
  const print = 'odrl:action odrl:print';
  const printing = permitting({ action: 'print' });

  it.each([
    [ids('POLICY_EVALUATION_TIME', 'BEFORE', time), when('dateTime', 'lt', time)],
    [ids('POLICY_EVALUATION_TIME', 'AFTER', time), when('dateTime', 'gt', time)],
    [ids('ELAPSED_TIME', 'SHORTER_EQ', 'PT4H'), when('elapsedTime', 'lteq', 'PT4H')],
    [{ ...plain, 'ids:contractEnd': time }, when('dateTime', 'lteq', time)],
    [{ ...plain, 'ids:consumer': { '@id': '' }, 'ids:contractDate': time }, plain],
    [
      when('edc:inForceDate', 'lteq', typed('contractAgreement+1d', 'edc:duration')),
      when('inForceDate', 'lteq', 'contractAgreement+24h'),
    ],
    [turtle(`ex:p odrl:permission ex:r . [ odrl:uid ex:r ; ${print} ] .`), printing],
    [turtle(`ex:p odrl:permission [ odrl:uid ex:r ] . ex:r ${print} .`), printing],
  ])('mean the same (%#)', (written, clean) => expectSame(written, clean));

  it.each([
    ['2025-02-30', 'xsd:date'],
    ['30 Feb 2025', 'xsd:date'],
    ['P1D', 'xsd:dateTime'],
    ['', 'xsd:integer'],
    ['5x', 'xsd:integer'],
  ])('do not include %j as %s', async (text, type) => {
    expect((await refusal(when('ex:a', 'lt', typed(text, type)))).code).toBe('INVALID_POLICY');
  });

  it('never make two placeholders exclude each other', async () => {
    const [a, b] = ['{{A}}', '${B}'].map((text) => when('count', 'eq', typed(text, 'xsd:integer')));
    expect((await comparison(a, b)).relation).toBe('OVERLAPS');
  });
});

describe('removal', () => {
  const removed = async (...offers) => {
    const hasPolicy = offers.map((offer, n) => ({ ...offer, '@id': `urn:offer:${n}` }));
    const { duplicates, failed } = await deduplicate({ '@type': 'dcat:Dataset', hasPolicy });
    expect(failed).toEqual([]);
    return duplicates.map(({ offer }) => offer.uid);
  };
  const named = set({ permission: { '@id': 'ex:rule', '@type': 'Permission' } });
  const empty = set({ permission: {} });

  it('needs the same conflict strategy', async () => {
    const strict = { ...plain, conflict: 'prohibit' };
    expect(await removed(plain, strict, strict)).toEqual(['urn:offer:2']);
  });

  it('needs the same statements about how its names relate', async () => {
    const under = (includedIn) => permitting({ action: { 'rdf:value': 'ex:a', includedIn } });
    expect(await removed(under('print'), under('sell'), under('sell'))).toEqual(['urn:offer:2']);
  });

  it('leaves out offers whose rules may be elsewhere', async () => {
    expect(await removed(named, empty, named, empty)).toEqual(['urn:offer:3']);
  });

  it('sees what the catalogue says elsewhere of the parts of an offer', async () => {
    const offer = (n, rule) => `ex:d odrl:hasPolicy ex:o${n} . ex:o${n} odrl:permission ${rule} .`;
    const text = turtle(`${offer(1, 'ex:r1')} ${offer(2, 'ex:r2')}
      [ odrl:uid ex:r1 ; odrl:action odrl:use ; dct:temporal [ ex:days 1 ] ] .
      [ odrl:uid ex:r2 ; odrl:action odrl:use ; dct:temporal [ ex:days 2 ] ] .`);
    expect(await deduplicate(text)).toMatchObject({ duplicates: [], failed: [], groups: [{}, {}] });
  });
});
