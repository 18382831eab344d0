import { describe, expect, it } from 'vitest';
import { OdrlError } from '../../../src/model/problem.js';
import { ODRL, OWN, XSD } from '../../../src/model/vocabulary.js';
import { parseDocument } from '../../../src/odrl/graph/parse.js';
import { CASES, contexts, expand, generator, isAbsolute, MARK } from '../../support/json-ld.js';
import { fingerprints, permitting, typed, when } from '../read/support.js';

const JSON_TYPE = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#JSON';
const TIME = CASES * 100;

type Statement = [subject: string, property: string, object: string];

/** What an expansion says with absolute IRIs. A graph without a mark only passes on its nodes. */
function theirStatements(expanded): Statement[] {
  const statements: Statement[] = [];
  const state = (subjects, property, objects) => {
    for (const s of subjects) for (const o of objects) statements.push([s, property, o]);
  };
  const visit = (item): string[] => {
    if ('@list' in item) return item['@list'].flatMap(visit);
    if ('@value' in item) {
      const { '@value': value, '@type': type } = item;
      if (type === '@json') return [`${JSON.stringify(value)}^^${JSON_TYPE}`];
      const own = { number: `${XSD}decimal`, boolean: `${XSD}boolean` }[typeof value];
      return [`${value}^^${type ?? own ?? ''}`];
    }
    const id = isAbsolute(item['@id']) ? [`<${item['@id']}>`] : [];
    const self = item[MARK] ? [`#${item[MARK][0]['@value']}`] : id;
    const inGraph = (item['@graph'] ?? []).flatMap(visit);
    item['@included']?.forEach(visit);
    if (item[MARK]) state(self, '@id', id);
    state(self, '@type', [item['@type'] ?? []].flat().filter(isAbsolute));
    for (const [property, values] of Object.entries<object[]>(item)) {
      if (isAbsolute(property)) state(self, property, values.flatMap(visit));
    }
    for (const [property, values] of Object.entries<object[]>(item['@reverse'] ?? {})) {
      state(values.flatMap(visit), property, self);
    }
    return self.length > 0 || '@id' in item ? self : inGraph;
  };
  expanded.forEach(visit);
  return statements;
}

function ourStatements({ roots }): Statement[] {
  const statements: Statement[] = [];
  const seen = new Set();
  const visit = (term): string[] => {
    if (term.type === 'literal') return [`${term.text}^^${term.datatype ?? ''}`];
    const mark = term.properties.get(MARK)?.[0].text;
    const id = term.id === undefined ? undefined : `<${term.id}>`;
    const self = mark ? `#${mark}` : id;
    const state = (property, object) => self && statements.push([self, property, object]);
    if (!seen.has(term)) {
      seen.add(term);
      if (mark && id) state('@id', id);
      for (const type of term.types) state('@type', type);
      for (const [property, terms] of term.properties) {
        const objects = terms.flatMap(visit);
        if (property !== `${OWN}graph`) for (const object of objects) state(property, object);
      }
    }
    return self ? [self] : (term.properties.get(`${OWN}graph`) ?? []).flatMap(visit);
  };
  roots.forEach(visit);
  return statements;
}

const lines = (statements: Statement[]) => [...new Set(statements.map((s) => s.join(' ')))].sort();

it(
  'reads the keys, types, ids, values and datatypes that jsonld.expand does',
  { timeout: TIME },
  async () => {
    const count = { compared: 0, whole: 0 };
    for (let seed = 0; seed < CASES; seed++) {
      const document = generator(seed).document();
      const result = await expand(document);
      if (!result) continue;
      const theirs = lines(theirStatements(result.expanded));
      const ours = lines(ourStatements(await parseDocument(document, { contexts })));
      // We also keep what `jsonld` drops or leaves relative.
      const shared = result.whole ? ours : ours.filter((line) => theirs.includes(line));
      expect(shared, `seed ${seed}`).toEqual(theirs);
      count.compared++;
      if (result.whole) count.whole++;
    }
    expect(count.compared).toBeGreaterThan(CASES / 2);
    expect(count.whole).toBeGreaterThan(CASES / 10);
  },
);

/** We read such text by the document's prefixes, which an expansion does not have. */
const holdsPrefixedText = (expanded) => /\{"@value":"[^"]*:[^"]*"\}/.test(JSON.stringify(expanded));

it('gives a policy and its expansion the same fingerprints', { timeout: TIME }, async () => {
  const outcome = (document) =>
    fingerprints(document, { contexts }).catch((error) => {
      if (error instanceof OdrlError) return error.code;
      throw error;
    });
  const distinct = new Set();
  for (let seed = 0; seed < CASES; seed++) {
    const document = generator(seed).policy();
    const result = await expand(document);
    if (!result?.whole || holdsPrefixedText(result.expanded)) continue;
    const ours = await outcome(document);
    expect(ours, `seed ${seed}`).toBe(await outcome(result.expanded));
    distinct.add(ours);
  }
  expect(distinct.size).toBeGreaterThan(CASES / 4);
});

const W3C = 'http://www.w3.org/ns/odrl.jsonld';
const EDC = 'https://w3id.org/edc/v0.0.1/ns/';
const under = (context: unknown, policy: object) => ({ ...policy, '@context': [W3C, context] });
const scoped = (word: string, my: string) => ({
  [word]: { '@id': `odrl:${word}`, '@context': { my } },
});

describe('keeps apart policies that differ only in', () => {
  it.each([
    [
      'the context of a property',
      (ns) => under(scoped('action', ns), permitting({ action: 'my:a' })),
    ],
    [
      'the prefix of text there',
      (ns) => under(scoped('rightOperand', ns), when('purpose', 'eq', 'my:a')),
    ],
    ['the base of an action', (ns) => under({ '@base': ns }, permitting({ action: 'train' }))],
    [
      'the base of a word as an id',
      (ns) => under({ '@base': ns }, permitting({ action: { '@id': 'use' } })),
    ],
    [
      'the base of an id with a colon',
      (ns) => under({ '@base': ns }, permitting({ target: '2025:1' })),
    ],
    [
      'the vocabulary of an action',
      (ns) => under({ '@vocab': ns }, permitting({ action: 'Read' })),
    ],
    [
      'the vocabulary of a class',
      (ns) => ({ '@context': { '@vocab': ns }, permission: { '@type': 'Duty', action: 'use' } }),
    ],
    [
      'the vocabulary of a datatype',
      (ns) => under({ '@vocab': ns }, when('count', 'eq', typed('5', 'miles'))),
    ],
    [
      'the base under DSP 2024/1',
      (ns) => ({
        '@context': ['https://w3id.org/dspace/2024/1/context.json', { '@base': ns }],
        'odrl:permission': { 'odrl:action': 'odrl:use', 'odrl:target': 'asset' },
      }),
    ],
    [
      'the content of a graph',
      (ns) => permitting({ 'ex:if': { '@id': 'ex:g', '@graph': { 'ex:p': ns } } }),
    ],
    [
      'the grouping of ids in lists',
      (ns) => {
        const ids = ['a', 'b', 'c', 'd', 'e'].map((id) => ({ '@id': `ex:${id}` }));
        const cut = ns.includes('//a.') ? 2 : 3;
        return when('spatial', 'isAnyOf', { '@list': [ids.slice(0, cut), ids.slice(cut)] });
      },
    ],
  ])('%s', async (_, policy) => {
    const [a, b] = [policy('http://a.example/'), policy('http://b.example/')];
    expect(await fingerprints(a)).not.toBe(await fingerprints(b));
  });
});

describe('reads alike', () => {
  const mining = (action: string, purpose: string) =>
    permitting({
      action,
      constraint: { leftOperand: 'purpose', operator: 'eq', rightOperand: purpose },
    });
  const day = (type: string) => when('dateTime', 'lt', typed('2030-01-01T00:00:00Z', type));
  const bare = {
    '@type': 'Set',
    permission: { action: { '@id': 'USE' }, target: { '@id': '1:a' } },
  };
  const TDM = 'http://www.w3.org/ns/tdmrep';

  it.each([
    [
      'the TDMRep context and its IRIs',
      under(`${TDM}.jsonld`, mining('mine', 'tdm:non-research')),
      mining(`${TDM}#mine`, `${TDM}#non-research`),
    ],
    ['EDC’s namespace and none', { ...bare, '@context': { '@vocab': EDC, '@base': EDC } }, bare],
    ['the datatypes dateTime and xsd:dateTime', day('dateTime'), day('xsd:dateTime')],
    [
      'text under a foreign vocabulary and ODRL’s word',
      { '@context': { '@vocab': 'urn:x:' }, type: 'Set', permission: { action: 'use' } },
      permitting({}),
    ],
    [
      'a policy with and without a reverse link',
      { ...permitting({}), '@reverse': { hasPolicy: { '@id': 'ex:d' } } },
      permitting({}),
    ],
    [
      'a policy in a graph and alone',
      { data: { '@id': 'urn:g', '@graph': [permitting({})] } },
      permitting({}),
    ],
    [
      'an IRI whose scheme is a later prefix, and that IRI',
      { ...permitting({ action: 'a:b' }), '@context': [W3C, { a: 'urn:a:' }, { urn: ODRL }] },
      permitting({ action: 'urn:a:b' }),
    ],
  ])('%s', async (_, a, b) => expect(await fingerprints(a)).toBe(await fingerprints(b)));
});

it('bounds contexts that each wait for the one before', async () => {
  const types = Array.from({ length: 200 }, () => 'T');
  const document = { '@context': { T: { '@id': 'urn:T', '@context': {} } }, '@type': types };
  await expect(parseDocument(document)).rejects.toThrow(/limit nesting/);
});
