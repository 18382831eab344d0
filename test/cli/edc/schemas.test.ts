import { readFileSync } from 'node:fs';
import { Ajv2019 } from 'ajv/dist/2019.js';
import { beforeAll, expect, it } from 'vitest';
import { pullDefinitions } from '../../../src/cli/edc/definitions.js';
import { catalogError, datasets, limitedTo, linkedCatalogue } from '../../support/connector.js';
import { describeShared, sharedPath } from '../../support/shared.js';
import { offering, standIn } from './stand-in.js';

const read = (path: string | URL) => JSON.parse(readFileSync(path, 'utf8'));

describeShared("EDC's and the Dataspace Protocol's published schemas", () => {
  const ajv = new Ajv2019({ strict: false });
  beforeAll(() => {
    for (const { file } of read(sharedPath('edc/schemas/index.json')).files) {
      ajv.addSchema(read(sharedPath(`edc/schemas/${file}`)), file);
    }
  });
  const faults = (name: string, value: unknown) => {
    const folder = ['catalog', 'catalog-error'].includes(name) ? 'dsp/catalog' : 'management-v4';
    return ajv.validate(`${folder}/${name}-schema.json`, value) ? [] : ajv.errors;
  };

  it("hold for our catalogue requests, the stand-in's pages and the joined catalogue", async () => {
    const entries = [...datasets(6), linkedCatalogue('plant', 'https://plant.example')];
    const { pull, exchanges } = await standIn(offering({ entries }));
    expect(faults('catalog', JSON.parse((await pull()).text))).toEqual([]);
    expect(exchanges).toHaveLength(3);
    for (const { request, answer } of exchanges) {
      expect(faults('catalog-request', request)).toEqual([]);
      expect(faults('catalog', JSON.parse(answer))).toEqual([]);
    }
    expect(faults('catalog-request', { ...exchanges[0].request, querySpec: {} })).not.toEqual([]);
    expect(faults('catalog', { ...JSON.parse(exchanges[0].answer), dataset: [] })).not.toEqual([]);
  });

  it("hold for our requests for definitions, and the stand-in's answers", async () => {
    const { ask, exchanges } = await standIn({
      definitions: [{ id: 'ten', policy: limitedTo(10) }],
    });
    await pullDefinitions(ask, { pageSize: 5 });
    expect(exchanges.map(({ request }) => faults('query-spec', request))).toEqual([[], []]);
    expect(faults('policy-definition', JSON.parse(exchanges[0].answer)[0])).toEqual([]);
  });

  it("hold for a provider's refusal, and for the example in the docs", () => {
    expect(faults('catalog-error', JSON.parse(catalogError('401', 'No')))).toEqual([]);
    expect(
      faults('catalog', read(new URL('../../../examples/catena-x.json', import.meta.url))),
    ).toEqual([]);
  });
});
