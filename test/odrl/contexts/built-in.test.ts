import { readFileSync } from 'node:fs';
import { Parser } from 'n3';
import { expect, it } from 'vitest';
import { ODRL } from '../../../src/model/vocabulary.js';
import { LEFT_OPERANDS, ODRL_TERMS, OPERATORS } from '../../../src/odrl/contexts/odrl-terms.js';
import { parseDocument } from '../../../src/odrl/graph/parse.js';
import { describeShared, sharedPath } from '../../support/shared.js';

const text = (file: string) => readFileSync(sharedPath(`contexts/${file}`), 'utf8');

/** Where a built-in context departs from the published one on purpose. */
const DEFECTS = {
  [`${ODRL}neg`]: `${ODRL}neq`,
  [`${ODRL}industry:`]: `${ODRL}industry`,
  [`${ODRL}datatype`]: `${ODRL}dataType`,
  'https://w3id.org/catenax/2025/9/policy/odrl.jsonld': ODRL,
};

describeShared('the built-in contexts', () => {
  const index = JSON.parse(text('index.json'));
  const published = (url: string) => JSON.parse(text(index.urls[url].file))['@context'];

  /** Each term of a published context with its IRI, and the type that brings it into scope. */
  function* termsOf(context, outer = {}, type?: string) {
    for (const entry of [context].flat()) {
      const own = typeof entry === 'string' ? published(entry) : entry;
      const terms = { ...(own['@import'] && published(own['@import'])), ...own };
      const all = { ...outer, ...terms };
      for (const [term, definition] of Object.entries<Record<string, string>>(terms)) {
        if (term.startsWith('@') || definition === null) continue;
        const id = typeof definition === 'string' ? definition : (definition['@id'] ?? term);
        const iri = id.replace(/^([\w-]+):(?!\/\/)/, (_, prefix) => all[prefix]);
        yield { term, iri: DEFECTS[iri] ?? iri, type };
        if (definition['@context']) yield* termsOf(definition['@context'], all, type ?? term);
      }
    }
  }

  const documents = [
    ...Object.entries<{ file: string }>(index.urls).map(([url, { file }]) => [url, file]),
    ...index.variants.map(({ url, file }) => [url, file]),
  ];

  it.each(documents)('%s gives each term the meaning that %s does', async (url, file) => {
    const terms = [...termsOf(JSON.parse(text(file))['@context'])];
    expect(terms.length).toBeGreaterThan(2);
    for (const { term, iri, type } of terms) {
      const isPrefix = /[/#]$/.test(iri);
      const keys = isPrefix ? [`${term}:x`, `${iri}x`] : [term, iri];
      const [ours, theirs] = await Promise.all(
        keys.map(async (key, position) => {
          const context = position === 0 ? url : undefined;
          const graph = await parseDocument({
            '@context': context,
            '@type': type,
            [key]: 'v',
            z: 1,
          });
          expect(graph.warnings.map(({ code }) => code)).not.toContain('UNKNOWN_CONTEXT');
          const [{ id, types, properties }] = graph.roots;
          return {
            id,
            typed: types.some((name) => name.endsWith('v')),
            names: [...properties.keys()],
          };
        }),
      );
      // EDC's contexts use these words only inside an asset, where no policy is read.
      if (type?.endsWith('Asset') && ['conformsTo', 'endpointURL', 'format'].includes(term))
        continue;
      // EDC's version 2 maps this class to another by mistake.
      if (term === 'CatalogRequest') continue;
      expect(ours, `${term} in ${type ?? 'any node'}`).toEqual(theirs);
    }
  });

  it('list the left operands, operators and current terms of the vocabulary', () => {
    const quads = new Parser().parse(text(index.vocabulary.file));
    const typed = (type: string) =>
      quads
        .filter(
          ({ predicate, object }) => predicate.value.endsWith('#type') && object.value === type,
        )
        .map(({ subject }) => subject.value)
        .filter((iri) => iri.startsWith(ODRL))
        .map((iri) => iri.slice(ODRL.length))
        .sort();
    expect([...LEFT_OPERANDS].sort()).toEqual(typed(`${ODRL}LeftOperand`));
    expect([...OPERATORS].sort()).toEqual(typed(`${ODRL}Operator`));
    const properties = typed('http://www.w3.org/1999/02/22-rdf-syntax-ns#Property');
    const missing = [...typed(`${ODRL}Action`), ...properties].filter(
      (word) => !ODRL_TERMS.has(word),
    );
    expect(missing).toEqual([]);
  });
});
