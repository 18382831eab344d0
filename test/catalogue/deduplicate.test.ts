import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { normalise } from '../../src/engine/normalise.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import { DEFAULT_READING } from '../../src/model/reading.js';
import { readCatalogue } from '../../src/catalogue/read.js';
import { parseDocument } from '../../src/odrl/graph/parse.js';
import { readPolicies, readPolicy } from '../../src/odrl/read/index.js';
import { deduplicate } from '../../src/catalogue/deduplicate.js';
import { plantedCatalogue } from '../support/catalogue.js';
import { describeShared, sharedPath } from '../support/shared.js';

const options = { reading: DEFAULT_READING };
const dedupe = (source) => deduplicate(source, options);
const pairs = (redundancies) => redundancies.map(({ offer, by }) => `${offer.uid} ${by.uid}`);
const offer = (id: string, more = {}) => ({ '@id': id, permission: [{ action: 'use' }], ...more });
const dataset = (...hasPolicy) => ({ '@id': 'data', '@type': 'dcat:Dataset', hasPolicy });

/** What holds of every catalogue. Gives the result of deduplicating it. */
async function check(source) {
  const result = await dedupe(source);
  const grouped = result.groups.flatMap(({ offers }) => offers);
  expect(grouped.length + result.failed.length).toBe(result.offerCount);

  const again = await dedupe(result.cleaned);
  expect(again.duplicates).toEqual([]);
  expect(again.cleaned).toEqual(result.cleaned);
  expect(again.offerCount).toBe(result.offerCount - result.duplicates.length);
  expect(again.failed.length).toBe(result.failed.length);
  const terms = ({ groups }) => groups.map((group) => group.termsFingerprint).sort();
  expect(terms(again)).toEqual(terms(result));

  for (const { uid, document, content } of (await readCatalogue(source, options)).offers) {
    const { policy, reading } = await readPolicy(document, options);
    const { meaning, termsFingerprint } = normalise(policy, reading);
    expect(meaning.fingerprint).toBe(content.normal.meaning.fingerprint);
    expect(termsFingerprint).toBe(content.normal.termsFingerprint);
    expect(policy.uid).toBe(uid);
  }
  return result;
}

describe('a catalogue with planted duplicates and near misses', () => {
  const catalogue = plantedCatalogue(60, 10);
  const planted = (kind: string) =>
    catalogue.dataset.flatMap(({ hasPolicy: [first, second] }) =>
      second['@id'].startsWith(kind) ? `${second['@id']} ${first['@id']}` : [],
    );
  const cleaned = {
    ...catalogue,
    dataset: catalogue.dataset.map((entry) => ({
      ...entry,
      hasPolicy: entry.hasPolicy.filter((policy) => !policy['@id'].startsWith('duplicate')),
    })),
  };

  it('gives exactly the planted answer', async () => {
    const result = await check(catalogue);
    expect(result).toMatchObject({ datasetCount: 60, offerCount: 180, failed: [] });
    expect(planted('duplicate')).toHaveLength(30);
    expect(pairs(result.duplicates)).toEqual(planted('duplicate'));
    expect(pairs(result.subsumed)).toEqual(planted('narrower'));
    expect(result.groups.map(({ offers }) => offers.length)).toEqual([
      33, 33, 33, 33, 33, 3, 3, 3, 3, 3,
    ]);
    expect(result.groups[0].text).toContain('purpose-0');
    expect(result.cleaned).toEqual(cleaned);
  });

  it('changes no other character of a text', async () => {
    const write = (value) => JSON.stringify(value, null, '\t').replaceAll(': 10\n', ': 10.0\r\n');
    expect((await dedupe(Buffer.from(write(catalogue)))).cleaned).toBe(write(cleaned));
  });

  it('reads a repeated spelling once, whatever the dataset and the id', async () => {
    const { offers } = await readCatalogue(plantedCatalogue(240, 4), options);
    expect(offers).toHaveLength(720);
    expect(new Set(offers.map(({ content }) => content)).size).toBeLessThanOrEqual(24);
  });
});

describe('duplicates', () => {
  const refined = {
    '@id': 'data',
    refinement: { leftOperand: 'a', operator: 'eq', rightOperand: 1 },
  };

  it.each([
    ['another target', { target: 'other' }],
    ['a second target', { target: ['data', 'other'] }],
    ['a refined target', { target: refined }],
    [
      'a rule about another target',
      { permission: ['data', 'other'].map((target) => ({ action: 'use', target })) },
    ],
    [
      'another target under a plural key',
      { target: 'data', permission: [], permissions: { action: 'use', target: 'other' } },
    ],
    ['a licence', { 'dct:license': 'urn:licence' }],
    ['an unknown property', { extensibleProperties: { price: 5 } }],
    ['an assigner', { assigner: 'someone' }],
    ['an assignee', { assignee: 'someone' }],
    ['a prohibition that changes no meaning', { prohibition: { action: 'sell' } }],
    ['an unknown condition', { permission: { action: 'use', 'urn:onlyIf': 'gold' } }],
  ])('do not include an offer with %s', async (_, difference) => {
    const result = await check(dataset(offer('a'), offer('b', difference)));
    expect(result).toMatchObject({ duplicates: [], failed: [] });
  });

  it('include an offer with another title, and with what connectors add', async () => {
    const added = { 'dct:title': 'B', 'edc:id': 'b', extensibleProperties: {} };
    expect(pairs((await check(dataset(offer('a'), offer('b', added)))).duplicates)).toEqual([
      'b a',
    ]);
  });

  it('without rules are for the same assignee', async () => {
    const empty = (id: string, assignee: string) => ({ '@id': id, '@type': 'Offer', assignee });
    const result = await check(dataset(empty('a', 'x'), empty('b', 'y'), empty('c', 'x')));
    expect(pairs(result.duplicates)).toEqual(['c a']);
  });

  it('have the same assigner behind each rule', async () => {
    const rules = (printer: string, reader: string) => [
      { action: 'print', assigner: printer },
      { action: 'read', assigner: reader },
    ];
    const offers = [rules('x', 'y'), rules('y', 'x'), rules('x', 'y').reverse()];
    const result = await check(
      dataset(...offers.map((permission, n) => offer(`o${n}`, { permission }))),
    );
    expect(pairs(result.duplicates)).toEqual(['o2 o0']);
  });

  it('are sought per provider, through lists and nested catalogues', async () => {
    const same = dataset(offer('a'));
    const result = await check([
      {
        participantId: 'p',
        catalog: [{ dataset: same }, { 'edc:participantId': 'q', dataset: same }],
      },
      { 'dspace:participantId': { '@id': 'p' }, 'dcat:dataset': [same, { '@id': 'bare' }] },
    ]);
    expect(result.groups[0].offers.map(({ provider }) => provider)).toEqual(['p', 'q', 'p']);
    expect(result).toMatchObject({ datasetCount: 3, duplicates: [{ offer: { provider: 'p' } }] });
  });

  it('are not sought across datasets without ids, nor across distributions', async () => {
    const holder = () => ({ hasPolicy: offer('a') });
    const result = await check({
      dataset: [holder(), holder(), { '@id': 'd', distribution: [holder(), holder()] }],
    });
    expect(result).toMatchObject({ datasetCount: 3, offerCount: 4, duplicates: [] });
    expect(result.groups[0].offers.map((each) => each.dataset)).toEqual([
      undefined,
      undefined,
      'd',
      'd',
    ]);
  });

  it('stay where another offer uses a rule written inside them', async () => {
    const lender = offer('b', { permission: { '@id': 'urn:rule', action: 'use' } });
    const borrower = { '@id': 'other', hasPolicy: offer('c', { permission: 'urn:rule' }) };
    const result = await check({ dataset: [dataset(offer('a'), lender), borrower] });
    expect(result).toMatchObject({ duplicates: [], failed: [] });
    expect(result.groups[0].offers[1].warnings.at(-1)?.code).toBe('DUPLICATE_KEPT');
  });

  it('take their separate descriptions with them, unless those are used elsewhere', async () => {
    const rule = { '@id': '_:rule', action: 'use' };
    const shared = offer('c');
    const other = { '@id': 'other', hasPolicy: 'c' };
    const { cleaned } = await check({
      '@graph': [
        dataset('a', 'b', 'c'),
        other,
        offer('a'),
        offer('b', { permission: '_:rule' }),
        rule,
        shared,
      ],
    });
    expect(cleaned).toEqual({ '@graph': [dataset('a'), other, offer('a'), shared] });
  });
});

describe('offers', () => {
  it('that cannot be read are reported with their place, and stay', async () => {
    const broken = offer('b', { permission: { constraint: { leftOperand: 'count' } } });
    const catalogue = { dataset: [dataset(offer('a'), broken, broken, 'urn:nowhere')] };
    const { failed, cleaned } = await check(catalogue);
    expect(failed.map(({ index, uid, problem }) => [index, uid, problem.code])).toEqual([
      [1, 'b', 'INVALID_POLICY'],
      [2, 'b', 'INVALID_POLICY'],
      [3, 'urn:nowhere', 'INVALID_POLICY'],
    ]);
    expect(failed[1].problem.path).toMatch(/^dataset\[0\]\.hasPolicy\[2\]\.permission\.constraint/);
    expect(cleaned).toEqual(catalogue);
  });

  it('include what the top level adds to their rules', async () => {
    const added = { '@id': 'urn:rule', assignee: 'someone' };
    const narrowed = offer('b', { permission: { '@id': 'urn:rule', action: 'use' } });
    const result = await check([dataset(offer('a'), narrowed), added]);
    expect([pairs(result.duplicates), pairs(result.subsumed)]).toEqual([[], ['b a']]);
  });

  it('inherit from a policy elsewhere in the catalogue', async () => {
    const parent = { '@id': 'urn:parent', '@type': 'Set', permission: { action: 'use' } };
    const child = { '@id': 'b', '@type': 'Offer', inheritFrom: 'urn:parent' };
    expect(pairs((await check([dataset(offer('a'), child), parent])).duplicates)).toEqual(['b a']);
  });

  it('have a hash that ignores their id and the order of keys, and an assigner by default', async () => {
    const reordered = { permission: [{ action: 'use' }], '@type': 'Offer', '@id': 'b' };
    const policies = [offer('a', { '@type': 'Offer' }), reordered, offer('c', { assigner: 'q' })];
    const { offers } = await readCatalogue(
      { participantId: 'p', dataset: dataset(...policies) },
      options,
    );
    expect(offers.map(({ content }) => content.hash === offers[0].content.hash)).toEqual([
      true,
      true,
      false,
    ]);
    expect(offers.map(({ assigners }) => assigners)).toEqual([['p'], ['p'], ['q']]);
  });

  it('keep the digits of their numbers', async () => {
    const limited = (count: string) =>
      `{"permission": {"constraint": {"leftOperand": "count", "operator": "lt", "rightOperand": ${count}}}}`;
    const result = await check(
      `{"hasPolicy": [${limited('9007199254740993')}, ${limited('9007199254740992')}]}`,
    );
    expect([result.duplicates.length, result.subsumed.length]).toEqual([0, 1]);
  });

  it('that permit nothing are not subsumed', async () => {
    const result = await check(dataset(offer('a'), { '@id': 'b', '@type': 'Offer' }));
    expect(result).toMatchObject({ subsumed: [], failed: [] });
  });

  const count = (n: number) => ({ leftOperand: 'count', operator: 'lteq', rightOperand: n });
  const partner = (n: number) => ({
    leftOperand: 'recipient',
    operator: 'eq',
    rightOperand: `p${n}`,
  });
  it.each([
    ['a partner', (n) => ({ permission: { action: 'use', constraint: partner(n) } }), 0],
    ['a limit', (n) => ({ permission: { action: 'use', constraint: count(n + 1) } }), 999],
    ['a duty', (n) => ({ permission: { action: 'use', duty: { action: `urn:a${n}` } } }), 0],
    ['an obligation', (n) => ({ obligation: { action: `urn:a${n}` } }), 0],
  ])('are all compared where a thousand differ in %s', async (_, rulesOf, subsumed) => {
    const many = Array.from({ length: 1000 }, (_, n) => offer(`o${n}`, rulesOf(n)));
    // A ninth of the pairs of 3,000 offers, and a ninth of the work.
    const limits = { ...DEFAULT_LIMITS, engineWork: Math.floor(DEFAULT_LIMITS.engineWork / 9) };
    const result = await deduplicate(dataset(...many), { ...options, limits });
    const warnings = result.groups.flatMap(({ offers }) => offers[0].warnings);
    expect(warnings.filter(({ code }) => code === 'NOT_COMPARED')).toEqual([]);
    expect(result.subsumed).toHaveLength(subsumed);
  });

  it('say so when there are too many to compare', async () => {
    const many = Array.from({ length: 200 }, (_, n) =>
      offer(`o${n}`, { permission: { action: `urn:a${n}` } }),
    );
    const limits = { ...DEFAULT_LIMITS, engineWork: 1000 };
    const { groups } = await deduplicate(dataset(...many), { ...options, limits });
    expect(groups.at(-1)?.offers[0].warnings.at(-1)?.code).toBe('NOT_COMPARED');
  });

  it('are absent from an empty catalogue, but a policy is no catalogue', async () => {
    expect(await dedupe({ '@type': 'dcat:Catalog' })).toMatchObject({
      datasetCount: 0,
      groups: [],
    });
    await expect(dedupe(offer('a'))).rejects.toMatchObject({ code: 'NO_POLICY' });
  });
});

describe('DCAT in the other formats', () => {
  const O = 'http://www.w3.org/ns/odrl/2/';
  const turtle = (policies: string) => `
    <urn:c> a dcat:Catalog; dct:publisher <urn:p>; dcat:dataset <urn:d> .
    <urn:d> dct:title "Kept & \\"whole\\""@en; odrl:hasPolicy ${policies} .
    <urn:a> odrl:permission [ odrl:action odrl:use; odrl:constraint <urn:shared> ] .
    <urn:b> odrl:target <urn:d>; odrl:permission [ odrl:action odrl:use; dct:title "Gone";
      odrl:constraint [ odrl:and ( <urn:shared> <urn:shared> ) ] ] .
    <urn:shared> odrl:leftOperand odrl:spatial; odrl:operator odrl:isAnyOf; odrl:rightOperand ("a,b" "c") .`;
  const quads = (graph: string) =>
    ['a', 'b']
      .flatMap((id) => [
        `<urn:d> <${O}hasPolicy> <urn:${id}>`,
        `<urn:${id}> <${O}permission> _:${id}`,
        `_:${id} <${O}action> <${O}use>`,
      ])
      .concat('<urn:d> <urn:title> "Kept"')
      .map((triple) => `${triple} ${graph}.\n`)
      .join('');
  const xmlOffer = (id: string) =>
    `<o:hasPolicy><o:Offer rdf:about="urn:${id}"><o:permission rdf:parseType="Resource">
      <o:action rdf:resource="${O}use"/></o:permission></o:Offer></o:hasPolicy>`;
  const xml = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:o="${O}">
    <rdf:Description rdf:about="urn:d"><title xmlns="urn:x/">Kept &lt;</title>
    ${xmlOffer('a')}${xmlOffer('b')}</rdf:Description></rdf:RDF>`;

  it.each([
    ['TURTLE', turtle('<urn:a>, <urn:b>')],
    ['TURTLE', turtle('(<urn:a> <urn:b>)')],
    ['TRIG', `<urn:g> {${turtle('<urn:a>, <urn:b>')}}`],
    ['N_TRIPLES', quads('')],
    ['N_QUADS', quads('<urn:g> ')],
    ['RDF_XML', xml],
  ])('is cleaned in %s', async (format, text) => {
    const { cleaned, duplicates, groups } = await check(text);
    expect(pairs(duplicates)).toEqual(['urn:b urn:a']);
    expect(groups[0].offers[0].dataset).toBe('urn:d');
    expect((await parseDocument(cleaned)).format).toBe(format);
    expect(cleaned).toContain('Kept');
    expect(cleaned).not.toMatch(/urn:b|Gone/);
  });

  it('reads a dataset that is its own offer', async () => {
    const text =
      '<urn:d> a dcat:Dataset; odrl:hasPolicy <urn:d>; odrl:permission [ odrl:action odrl:use ] .';
    const [own, plain] = [await check(text), await check(dataset(offer('a')))];
    expect(own.groups[0].termsFingerprint).toBe(plain.groups[0].termsFingerprint);
  });
});

it('gives the documented answer for the example', async () => {
  const result = await check(
    readFileSync(new URL('../../examples/catalogue.json', import.meta.url)),
  );
  expect(result).toMatchObject({ datasetCount: 3, offerCount: 6, failed: [] });
  expect(result.groups.map(({ offers }) => offers.length)).toEqual([4, 1, 1]);
  expect(pairs(result.duplicates)).toEqual(['offer-2 offer-1']);
  expect(pairs(result.subsumed)).toEqual(['offer-4 offer-3', 'offer-6 offer-5']);
});

describeShared('the public catalogues', () => {
  const count = (json): number =>
    Object.entries(typeof json === 'object' && json ? json : {}).reduce(
      (sum, [key, value]) =>
        sum + (key.endsWith('hasPolicy') ? [value].flat().length : count(value)),
      0,
    );
  const corpus = readdirSync(sharedPath('corpus'), { recursive: true, encoding: 'utf8' })
    .filter((file) => /\/.*\./.test(file))
    .map((file) => [file, readFileSync(sharedPath(`corpus/${file}`), 'utf8')]);
  const files = corpus.filter(([, text]) => /hasPolicy"\s*:/.test(text));

  it('are found', () => expect(files.length).toBeGreaterThanOrEqual(19));

  it.each(files)('%s has all its offers read', async (_, text) => {
    const result = await check(text);
    expect(result.offerCount).toBe(count(JSON.parse(text)));
    expect(result.failed).toEqual([]);
  });

  it('give every public policy the meaning that it has alone, when it is made an offer', async () => {
    let compared = 0;
    for (const [file, text] of corpus) {
      const [outcome, ...others] = await readPolicies(text, options).catch(() => []);
      if (!outcome || others.length > 0 || !('read' in outcome) || !outcome.uid) continue;
      const link = { '@id': 'urn:data', hasPolicy: { '@id': outcome.uid } };
      const { format } = await parseDocument(text);
      if (format === 'RDF_XML' || /hasPolicy|contractOffer/.test(text)) continue;
      const source =
        format === 'JSON_LD'
          ? `[${text}, ${JSON.stringify(link)}]`
          : `${text}\n<urn:data> <http://www.w3.org/ns/odrl/2/hasPolicy> <${outcome.uid}> .`;
      const { offers, failed } = await readCatalogue(source, options);
      expect(failed, file).toEqual([]);
      const alone = normalise(outcome.read.policy, outcome.read.reading);
      expect(offers[0].content.normal.termsFingerprint, file).toBe(alone.termsFingerprint);
      expect(offers[0].content.normal.meaning.fingerprint, file).toBe(alone.meaning.fingerprint);
      compared++;
    }
    expect(compared).toBeGreaterThan(90);
  });
});
