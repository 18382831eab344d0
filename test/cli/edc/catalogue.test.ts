import { describe, expect, it } from 'vitest';
import { deduplicate } from '../../../src/index.js';
import { datasets, DSP_2025, linkedCatalogue } from '../../support/connector.js';
import { ACME, idsIn, offering, standIn } from './stand-in.js';

const ids = (amount: number) => datasets(amount).map((dataset) => dataset['@id']);
const pullFrom = async (provider, paging?, more?) =>
  (await standIn(offering(provider))).pull(paging, more);
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const incomplete = { problem: { code: 'CATALOGUE_INCOMPLETE' } };
const LEGACY = { protocol: 'dataspace-protocol-http' };

describe('paging', () => {
  it.each([1, 3, 4, 5, 12])('gets each of %i datasets once, in order', async (amount) => {
    const progress = [];
    const pulled = await pullFrom(
      { entries: datasets(amount) },
      { onProgress: (n) => progress.push(n) },
    );
    expect(idsIn(pulled.text)).toEqual(ids(amount));
    expect(pulled).toMatchObject({ datasetCount: amount, warnings: [], linked: [] });
    expect(progress).toHaveLength(Math.ceil(amount / 4));
    expect(progress.at(-1)).toBe(amount);
  });

  it('goes on past the short pages of a provider that caps the limit', async () => {
    const pulled = await pullFrom({ entries: datasets(10), cap: 3 });
    expect([idsIn(pulled.text), pulled.warnings]).toEqual([ids(10), []]);
  });

  it('counts linked catalogues towards the offset, and lists them without fetching', async () => {
    const links = [1, 2, 3, 4, 5].map((n) =>
      linkedCatalogue(`plant-${n}`, `https://plant-${n}.example`),
    );
    const { pull, exchanges } = await standIn(offering({ entries: [...links, ...datasets(5)] }));
    const { text, linked, datasetCount } = await pull();
    expect([idsIn(text), datasetCount]).toEqual([ids(5), 5]);
    expect(JSON.parse(text).catalog).toEqual(links);
    expect(linked[4]).toEqual({ id: 'plant-5', address: 'https://plant-5.example' });
    expect(exchanges.map(({ request }) => request.querySpec.offset)).toEqual([0, 4, 8, 10]);
  });

  it('counts the datasets of a nested catalogue, and finds a link among the datasets', async () => {
    const nested = { '@id': 'plant', '@type': 'Catalog', dataset: datasets(3) };
    const link = JSON.stringify(linkedCatalogue('old', 'https://old.example'));
    expect(await pullFrom({ entries: [nested, link] })).toMatchObject({
      datasetCount: 3,
      linked: [{ id: 'old', address: 'https://old.example' }],
    });
  });

  it('says why a catalogue may be empty', async () => {
    const pulled = await pullFrom({ entries: [] });
    expect(codes(pulled)).toEqual(['EMPTY_CATALOGUE']);
    expect((await deduplicate(pulled.text)).datasetCount).toBe(0);
  });
});

describe('a provider that cannot be paged', () => {
  it.each([
    [['offset'], 3],
    [['offset'], 47],
    [['offset', 'limit'], 7],
  ])('is asked for everything at once where it ignores %j (%i)', async (ignores, amount) => {
    const pulled = await pullFrom({ entries: datasets(amount), ignores });
    expect([idsIn(pulled.text), codes(pulled)]).toEqual([ids(amount), ['NOT_PAGED']]);
    expect(pulled.warnings[0].message).toContain('ignores "offset"');
  });

  it('is noticed where its datasets have no ids', async () => {
    const entries = datasets(7).map((dataset) => ({ ...dataset, '@id': undefined }));
    expect((await pullFrom({ entries, ignores: ['offset'] })).datasetCount).toBe(7);
  });

  it.each([4, 50])('is refused where it only ever sends its first %i', async (cap) => {
    const provider = { entries: datasets(60), ignores: ['offset'], cap };
    await expect(pullFrom(provider)).rejects.toMatchObject(incomplete);
    const partial = await pullFrom(provider, { allowPartial: true });
    expect([idsIn(partial.text), codes(partial)]).toEqual([ids(cap), ['CATALOGUE_INCOMPLETE']]);
  });

  const reordering = (cap?: number) => {
    const entries = datasets(7);
    const intercept = (_, __, index) => void (index === 1 && entries.reverse());
    return standIn({ ...offering({ entries, cap }), intercept });
  };

  it('loses nothing where its order changes between pages', async () => {
    const pulled = await (await reordering()).pull();
    expect(idsIn(pulled.text).sort()).toEqual(ids(7));
    expect(pulled.warnings[0].message).toContain('overlap');
  });

  it('is refused where it also caps the limit', async () => {
    await expect((await reordering(3)).pull()).rejects.toMatchObject(incomplete);
  });

  it('does not have the blank nodes of two pages mixed up', async () => {
    const entries = datasets(5).map((dataset) => ({ ...dataset, creator: { '@id': '_:b0' } }));
    const { pull, exchanges } = await standIn(offering({ entries }));
    expect((await pull()).text).toBe(`${exchanges.at(-1).answer}\n`);
  });
});

describe('joining pages', () => {
  const odd = (n: number) => `{ "@id" : "odd-${n}", "2": 1, "1": "\\u00e9\\/\u202e",
    "hasPolicy": {"permission": {"action": "use", "constraint": {"leftOperand": "payAmount",
      "operator": "lt", "rightOperand": [900719925474099${n}1, 1.10, 1E400, -0]}}} }`;

  it('keeps every character of every dataset', async () => {
    const entries = [1, 2, 3, 4, 5].map(odd);
    const { text } = await pullFrom({ entries });
    for (const entry of entries) expect(text.split(entry)).toHaveLength(2);
    expect(idsIn(text)).toHaveLength(5);
  });

  it('gives a single page as it came', async () => {
    const { pull, exchanges } = await standIn(offering({ entries: [odd(1)] }));
    expect((await pull()).text).toBe(`${exchanges[0].answer}\n`);
  });

  it('has each service once, and what only a later page says', async () => {
    const frame = (offset) =>
      offset === 4 ? { service: { '@id': 'urn:late' }, 'dct:title': 'Acme' } : {};
    const catalogue = JSON.parse((await pullFrom({ entries: datasets(9), frame })).text);
    expect(catalogue.service.map((service) => service['@id'])).toEqual(['urn:service', 'urn:late']);
    expect(catalogue['dct:title']).toBe('Acme');
  });

  it('reads DSP 0.8, whose last page has one dataset without brackets', async () => {
    const entries = [linkedCatalogue('plant', 'https://plant.example'), ...datasets(4)];
    const { text, linked } = await pullFrom({ entries }, {}, LEGACY);
    expect(JSON.parse(text)['dcat:dataset']).toHaveLength(4);
    expect(linked).toEqual([{ id: 'plant', address: 'https://plant.example' }]);
    const terms = async (text) =>
      (await deduplicate(text)).groups.map((group) => group.termsFingerprint);
    expect(await terms(text)).toEqual(await terms((await pullFrom({ entries })).text));
  });

  it('leaves each offer under the context that it came with', async () => {
    const hasPolicy = [{ '@type': 'Offer', permission: [{ action: 'ex:train' }] }];
    const entries = datasets(9).map((dataset) => ({ ...dataset, hasPolicy }));
    const frame = (offset) => ({
      '@context': [DSP_2025, { ex: `https://${offset % 8}.example/` }],
    });
    const { text } = await pullFrom({ entries, frame });
    const { groups } = await deduplicate(text);
    expect(JSON.parse(text)).toHaveLength(2);
    expect(groups.map(({ offers }) => offers.length)).toEqual([5, 4]);
    expect(groups[1].offers[0]).toMatchObject({ dataset: 'asset-4', provider: ACME.id });
  });

  it('takes a context in another order of keys for the same', async () => {
    const frame = (offset) => ({
      '@context': [DSP_2025, offset ? { a: 'urn:a:', b: 'urn:b:' } : { b: 'urn:b:', a: 'urn:a:' }],
    });
    expect(idsIn((await pullFrom({ entries: datasets(5), frame })).text)).toEqual(ids(5));
  });
});

it.each([
  [{}, 'dataspace-protocol-http:2025-1'],
  [{ id: 'BPNL000000000001' }, 'dataspace-protocol-http:2025-1'],
  [{ id: 'BPNL000000000001', address: 'https://acme.example/dsp' }, 'dataspace-protocol-http'],
  [LEGACY, 'dataspace-protocol-http'],
])('asks %j in %s', async (provider, protocol) => {
  const providers = { [ACME.id]: { entries: [] }, BPNL000000000001: { entries: [] } };
  const { pull, exchanges } = await standIn({ providers });
  await pull({}, provider);
  expect(exchanges[0].request.protocol).toBe(protocol);
});
