import { expect, it } from 'vitest';
import { readCatalogue } from '../../src/catalogue/read.js';
import { ODRL } from '../../src/model/vocabulary.js';
import { parseDocument } from '../../src/odrl/graph/parse.js';
import { readPolicyNode } from '../../src/odrl/read/index.js';
import { fingerprints, fingerprintsOf, withReading } from '../odrl/read/support.js';
import { CASES, contexts, expand, generator } from '../support/json-ld.js';

const options = withReading({ contexts });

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
