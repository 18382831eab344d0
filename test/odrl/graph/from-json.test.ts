import { expect, it } from 'vitest';
import { OdrlError } from '../../../src/model/problem.js';
import { OWN, XSD } from '../../../src/model/vocabulary.js';
import { parseDocument } from '../../../src/odrl/graph/parse.js';
import { CASES, contexts, expand, generator, isAbsolute, MARK } from '../../support/json-ld.js';
import { fingerprints } from '../read/support.js';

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
