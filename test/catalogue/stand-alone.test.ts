import { expect, it } from 'vitest';
import { readCatalogue } from '../../src/catalogue/read.js';
import { ODRL } from '../../src/model/vocabulary.js';
import { parseDocument } from '../../src/odrl/graph/parse.js';
import { readPolicyNode } from '../../src/odrl/read/index.js';
import { fingerprints, fingerprintsOf, withReading } from '../odrl/read/support.js';
import { CASES, contexts, expand, generator } from '../support/json-ld.js';

const options = withReading({ contexts });

it('keeps the warnings about an offer that it has to write with full names', async () => {
  const offer = { '@context': { '@propagate': false }, permission: { action: 'use' } };
  const catalogue = { '@context': 'https://contexts.example/unknown', hasPolicy: offer };
  const { offers } = await readCatalogue(catalogue, options);
  expect(offers[0].document).toHaveProperty([`${ODRL}permission`]);
  expect(offers[0].content.normal.warnings.map(({ code }) => code)).toContain('UNKNOWN_CONTEXT');
});

it('reads the same rules under two terms each by its own term', async () => {
  const term = (type: string) => ({ '@id': `${ODRL}action`, '@type': type });
  const catalogue = {
    '@context': {
      '@base': 'http://base.example/',
      '@vocab': 'urn:v:',
      a: term('@id'),
      b: term('@vocab'),
    },
    hasPolicy: [{ permission: { a: 'train' } }, { permission: { b: 'train' } }].map((policy) => ({
      '@nest': policy,
    })),
  };
  const { offers } = await readCatalogue(catalogue, options);
  const actions = offers.map(({ content }) => content.policy.permissions[0].actions[0].name);
  expect(actions).toEqual(['http://base.example/train', 'urn:v:train']);
});

it('cuts out offers that read as they do in place', { timeout: CASES * 100 }, async () => {
  const count = { kept: 0, speltOut: 0 };
  for (let seed = 0; seed < CASES / 2; seed++) {
    const catalogue = generator(seed).catalogue();
    if (!(await expand(catalogue))) continue;
    const graph = await parseDocument(catalogue, options);
    const nodes = graph.roots[0].properties
      .get('http://www.w3.org/ns/dcat#dataset')
      .flatMap((dataset) => dataset.properties.get(`${ODRL}hasPolicy`) ?? []);
    if (nodes.length === 0) continue;
    const { offers } = await readCatalogue(catalogue, options);

    for (const [index, node] of nodes.entries()) {
      const inPlace = await readPolicyNode(graph, node, options).then(
        fingerprintsOf,
        () => undefined,
      );
      const offer = offers.find((candidate) => candidate.index === index);
      expect(offer && fingerprintsOf(offer.content), `seed ${seed}`).toBe(inPlace);
      if (!offer) continue;
      expect(await fingerprints(offer.document, options), `seed ${seed}`).toBe(inPlace);
      count[JSON.stringify(offer.document).includes('"_nest":"@nest"') ? 'kept' : 'speltOut']++;
    }
  }
  expect(count.kept).toBeGreaterThan(CASES / 20);
  expect(count.speltOut).toBeGreaterThan(CASES / 20);
});
