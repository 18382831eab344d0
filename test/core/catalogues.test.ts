import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { offerName, toCsv } from '../../src/core/reports.js';
import {
  catalogueChoices,
  checkCatalogue,
  checkPolicy,
  diffCatalogues,
  readPolicies,
  readPolicy,
  writeRequest,
  type Wants,
} from '../../src/index.js';
import { CX, CX_2025, EX, is, market, may, pay, set, use } from '../support/offers.js';
import { describeShared, sharedPath } from '../support/shared.js';

const upTo = (count: number) => [use(is('count', 'lteq', count))];
const broken = (count: unknown) => [use(is('count', 'lteqq', count))];

describe('checkCatalogue', () => {
  const answers = async (datasets: Record<string, object[]>, request) =>
    (await checkCatalogue(market(datasets), request)).datasets.map(
      ({ title, check }) => `${title} ${check.usability}`,
    );

  it('lists each dataset by its best offer, best first and otherwise in order', async () => {
    const datasets = {
      bare: [],
      dear: [{ permission: upTo(9), obligation: [pay('eq', 1e6)] }],
      both: [upTo(1), upTo(9)],
      bad: [broken(1)],
      few: [upTo(4)],
      many: [upTo(9)],
    };
    const { datasets: found, failed } = await checkCatalogue(market(datasets), {
      want: ['count<=5'],
    });
    expect(found.map(({ title, check }) => `${title} ${check.usability}`)).toEqual([
      'The both ALL',
      'The many ALL',
      'The few SOME',
      'The dear CONDITIONAL',
      'The bare NONE',
      'The bad NONE',
    ]);
    expect(found.map(({ offer }) => offer?.dataset)).toEqual([
      ...['both', 'many', 'few', 'dear'].map((id) => EX + id),
      undefined,
      undefined,
    ]);
    expect(found[5].check.unmet[0]).toContain('cannot be read');
    expect(failed).toHaveLength(1);
  });

  it('takes the dataset as wanted where the offer has several targets', async () => {
    const offer = [
      { ...use(), target: `${EX}a` },
      { ...may('read'), target: `${EX}b` },
    ];
    expect(await answers({ a: [offer], b: [offer], c: [offer] }, {})).toEqual([
      'The a ALL',
      'The b SOME',
      'The c NONE',
    ]);
  });

  it('does not offer a dataset that its own offer prohibits', async () => {
    const offer = {
      permission: [{ ...use(), target: `${EX}other` }],
      prohibition: [{ ...use(), target: `${EX}a` }],
    };
    expect(await answers({ a: [offer] }, {})).toEqual(['The a NONE']);
  });

  it('offers only the dataset that a request names', async () => {
    expect(await answers({ a: [[use()]], b: [[use()]] }, { want: ['target=ex:b'] })).toEqual([
      'The b ALL',
      'The a NONE',
    ]);
  });

  it('warns of a condition that no offer has', async () => {
    const { warnings } = await checkCatalogue(market({ a: [upTo(1)] }), { want: ['cuont=1'] });
    expect(warnings).toEqual([
      {
        code: 'UNUSED_CONDITION',
        message: 'No offer has a condition on cuont. They speak of count.',
      },
    ]);
  });
});

describe('a simple request', () => {
  it.each<[Wants, object]>([
    [{ want: ['UsagePurpose=a:1'] }, [use(is(`${CX}UsagePurpose`, 'eq', 'a:1'))]],
    [{ want: ['UsagePurpose=a:1'] }, [use(is(`${CX_2025}UsagePurpose`, 'isAnyOf', ['a:1']))]],
    [{ want: ['cx-2025:Membership=active'] }, [use(is(`${CX_2025}Membership`, 'eq', 'active'))]],
    [{ want: ['ex:age >= 21', 'action=read,print'] }, [use(is(`${EX}age`, 'gt', 18))]],
    [
      { want: ['age=21', 'purpose=research'] },
      [use(is(`${EX}age`, 'gt', 18), is('purpose', 'eq', `${EX}research`))],
    ],
    [{ want: ['purpose=a', 'purpose=b'] }, [use(is('purpose', 'isAnyOf', ['a', 'b', 'c']))]],
    [{ want: ['purpose="a, b"'] }, [use(is('purpose', 'eq', 'a, b'))]],
    [
      { want: ['ex:size=1.5', 'version=1.5'] },
      [use(is(`${EX}size`, 'lt', 2), is('version', 'eq', '1.5'))],
    ],
    [
      { want: ['spatial isPartOf ex:EU', 'assignee=ex:me'] },
      [{ ...use(is('spatial', 'isPartOf', `${EX}EU`)), assignee: `${EX}me` }],
    ],
    [
      { accept: ['compensate; payAmount<=100 EUR'] },
      [{ ...use(), duty: [pay('eq', 10, `${EX}EUR`)] }],
    ],
    [{ never: ['ex:train'] }, { permission: [use()], prohibition: [may(`${EX}train`)] }],
  ])('%j is met', async (wants, offer) => {
    expect(await checkPolicy(await readPolicy(set(offer)), wants)).toMatchObject({
      usability: 'ALL',
      notes: [],
    });
  });

  it('holds all the groups that it names at once', async () => {
    const offer = await readPolicy(
      set([use(is(`${CX_2025}BusinessPartnerGroup`, 'isNoneOf', ['banned']))]),
    );
    expect(
      (await checkPolicy(offer, { want: ['BusinessPartnerGroup=gold,banned'] })).usability,
    ).toBe('NONE');
  });

  it.each([
    [{ want: ['purpose'] }],
    [{ want: ['a=1,'] }],
    [{ want: ['count<1,2'] }],
    [{ want: ['a="b'] }],
    [{ want: ['count lteqq 5'] }],
    [{ wants: [] }],
    [{ want: 'a=1' }],
    [set([use()])],
    ['a=1'],
    [null],
  ])('refuses %j', async (wants) => {
    await expect(checkPolicy(await readPolicy(set([use()])), wants)).rejects.toMatchObject({
      code: 'BAD_USER_INPUT',
    });
  });

  const ticking = (choices) => {
    const texts = (kind: string) =>
      choices.filter((one) => one.kind === kind).map(({ text }) => text);
    return { want: texts('WANT'), accept: texts('ACCEPT'), never: texts('NEVER') };
  };

  it('answers each choice of a catalogue in words that read back', async () => {
    const awkward = [
      'a, b',
      '1.0',
      'ex:literal',
      `${EX}real`,
      'say "x"; y',
      'http://www.w3.org/ns/odrl/2/own',
    ];
    const offer = {
      permission: [
        {
          ...may(
            'read',
            ...awkward.map((text, at) => is(`${EX}p${at}`, 'eq', text)),
            is('ex:bare', 'gt', 1.5, `${EX}kg`),
            is('spatial', 'isPartOf', 'EU'),
          ),
          duty: [pay('eq', 9.99), may('attribute')],
        },
      ],
      prohibition: [may(`${EX}train`), use(is('purpose', 'eq', 'ads'))],
    };
    const catalogue = market({ a: [offer] });
    const wants = ticking(await catalogueChoices(catalogue));
    const asOdrl = await readPolicy(writeRequest(wants));
    for (const request of [wants, asOdrl]) {
      expect((await checkCatalogue(catalogue, request)).datasets[0].check).toMatchObject({
        usability: 'ALL',
      });
    }
  });

  describeShared('on real catalogues', () => {
    it.each(['ODRL', 'EDC'] as const)(
      'makes a dataset usable in %s by its choices alone',
      async (dialect) => {
        for (const name of ['bpdm', 'registryasset']) {
          const catalogue = readFileSync(
            sharedPath(`corpus/tractusx-tracex/catalog_response_${name}_200.jsonld`),
          );
          const options = { reading: { dialect } };
          const usability = async (wants: Wants) =>
            (await checkCatalogue(catalogue, wants, options)).datasets[0].check.usability;
          expect(await usability({})).toBe('CONDITIONAL');
          expect(['ALL', 'SOME']).toContain(
            await usability(ticking(await catalogueChoices(catalogue, options))),
          );
        }
      },
    );
  });
});

describe('diffCatalogues', () => {
  const stub = (id: string) => [{ '@id': EX + id, '@type': 'Permission' }];
  const LACKING = 'unreadable offer: the text of one of its rules is missing';
  const on = (id: string) => [{ ...use(), target: EX + id }];
  const withLaw = (law: string, count: number) => ({ permission: upTo(count), [`${EX}law`]: law });
  it.each<[string, object[], object[], ...string[]]>([
    ['other ids, spelling and repeats', [upTo(5)], [[use(is('count', 'lt', 6))], upTo(5)]],
    ['more', [upTo(5)], [upTo(9)], 'WIDENED', 'count: ≤ 5 → ≤ 9'],
    ['less', [upTo(5), [may('sell')]], [[may('sell')], upTo(1)], 'NARROWED', 'count: ≤ 5 → ≤ 1'],
    ['a further offer', [upTo(5)], [upTo(5), [may('sell')]], 'WIDENED', 'added offer: sell'],
    [
      'a further offer that adds nothing',
      [upTo(5)],
      [upTo(5), upTo(1)],
      'CHANGED',
      'added offer: use · count ≤ 1',
    ],
    ['no offer any more', [upTo(5)], [], 'NARROWED', 'removed offer: use · count ≤ 5'],
    [
      'a ban on training',
      [upTo(5)],
      [{ permission: upTo(5), prohibition: [may(`${EX}train`)] }],
      'NARROWED',
      'added prohibition: ex:train',
    ],
    [
      'a ban on what was never permitted',
      [upTo(5)],
      [{ permission: upTo(5), prohibition: [may('sell')] }],
      'CHANGED',
      'added prohibition: sell',
    ],
    [
      'an obligation',
      [upTo(5)],
      [{ permission: upTo(5), obligation: [may('attribute')] }],
      'NARROWED',
      'added obligation: attribute',
    ],
    [
      'an assigner',
      [upTo(5)],
      [{ permission: upTo(9), assigner: 'urn:other' }],
      'CHANGED',
      'count: ≤ 5 → ≤ 9',
      'assigner: urn:provider → urn:other',
    ],
    [
      'a clause',
      [withLaw('DE', 5)],
      [withLaw('FR', 9)],
      'CHANGED',
      'count: ≤ 5 → ≤ 9',
      'ex:law: "DE" → "FR"',
    ],
    ['the same unreadable offer', [broken(1), upTo(5)], [upTo(5), broken(1)]],
    [
      'more beside the same unreadable offer',
      [broken(1), upTo(5)],
      [upTo(9), broken(1)],
      'WIDENED',
      'count: ≤ 5 → ≤ 9',
    ],
    [
      'another unreadable offer',
      [broken(1)],
      [broken(2)],
      'CHANGED',
      expect.stringMatching(/^removed unreadable/),
      expect.stringMatching(/^added unreadable/),
    ],
    [
      'a rule whose text is missing',
      [upTo(5)],
      [stub('r')],
      'CHANGED',
      'removed offer: use · count ≤ 5',
      `added ${LACKING}`,
    ],
    [
      'another rule whose text is missing',
      [stub('r')],
      [stub('s')],
      'CHANGED',
      `removed ${LACKING}`,
      `added ${LACKING}`,
    ],
    ['the same rule whose text is missing', [stub('r')], [stub('r')]],
    ['another target', [on('a')], [on('b')], 'CHANGED', 'target: ex:a → ex:b'],
    ['the dataset for another target', [on('b')], [[use()]], 'CHANGED', 'target: ex:b → ex:a'],
    ['a further target', [on('a')], [[...on('a'), ...on('b')]], 'WIDENED', 'target: added ex:b'],
  ])('tells %s', async (_, before, after, ...expected) => {
    const changes = await diffCatalogues(market({ a: before }), market({ a: after }));
    expect(
      changes.flatMap(({ kind, differences }) => [kind, ...differences.map(({ text }) => text)]),
    ).toEqual(expected);
  });

  describe('under a vocabulary', () => {
    const inEu = is('spatial', 'isPartOf', 'EU');
    const [isBavaria, notBavaria] = ['eq', 'neq'].map((operator) =>
      is('spatial', operator, 'DE-BY'),
    );
    const diff = (before: object[], after: object[]) =>
      diffCatalogues(market({ a: [before] }), market({ a: [after] }), {
        vocabularies: [{ builtIn: 'PLACES' }],
      });

    it.each([
      ['is left out', [use(inEu)], [use(inEu, notBavaria)]],
      ['is added', [use(inEu)], [use(inEu), use(isBavaria)]],
      ['takes the place of a range', [use(isBavaria)], [use(inEu)]],
      ['is let in again', [use(inEu, notBavaria)], [use(inEu, notBavaria), use(inEu, isBavaria)]],
    ])('names an unknown name that %s, and claims no direction', async (_, before, after) => {
      for (const changes of [await diff(before, after), await diff(after, before)]) {
        expect(changes).toMatchObject([{ kind: 'CHANGED' }]);
        expect(changes[0].differences.at(-1)?.text).toMatch(/^no vocabulary .*DE-BY.*anywhere$/);
      }
    });

    it('tells the rest as ever', async () => {
      expect(await diff([use(inEu, notBavaria)], [use(notBavaria, inEu)])).toEqual([]);
      const notGermany = is('spatial', 'neq', 'DE');
      expect(await diff([use(inEu)], [use(inEu, notGermany)])).toMatchObject([
        { kind: 'NARROWED' },
      ]);
    });
  });

  it('names each dataset that shares an offer as its own target', async () => {
    const [before, after] = [on('other'), [use()]].map((one) => market({ a: [one], b: [one] }));
    const changes = await diffCatalogues(before, after);
    expect(changes.map(({ differences }) => differences[0].right)).toEqual(['ex:a', 'ex:b']);
  });

  it('tells which datasets came and went', async () => {
    const changes = await diffCatalogues(
      market({ old: [upTo(1)], kept: [upTo(1)] }),
      market({ kept: [upTo(1)], fresh: [upTo(1)] }),
    );
    expect(changes).toMatchObject([
      { dataset: `${EX}fresh`, title: 'The fresh', kind: 'ADDED' },
      { dataset: `${EX}old`, title: 'The old', kind: 'REMOVED' },
    ]);
  });

  it('says which version it refused', async () => {
    await expect(diffCatalogues(market({}), '{')).rejects.toMatchObject({
      code: 'SYNTAX_ERROR',
      version: 'after',
    });
  });
});

describe('reports', () => {
  it.each(['=1+1', '+1', '-1', '@a', ' =1', '\t=1', '\r=1', '\uff1d1'])(
    'never lets %j act as a formula',
    (text) => {
      expect(toCsv([[text]])).toMatch(/^\ufeff"'/);
    },
  );

  it('keeps each cell whole, whichever mark parts them', () => {
    expect(toCsv([['a "b", c', null, 'x\n=1', 'x;=1']])).toBe(
      '\ufeff"a ""b"", c","","x =1","x;\'=1"\r\n',
    );
  });

  it("names EDC's offers by their contract definition, and others by their uid", () => {
    const uids = ['c3Rk:cGFydHM=:ZWNiMGE3', 'urn:uuid:1234', 'abcd:efgh:ijkl', undefined];
    expect(uids.map((uid) => offerName({ uid }))).toEqual([
      'offer std',
      'urn:uuid:1234',
      'abcd:efgh:ijkl',
      'an offer without an id',
    ]);
  });
});

it('picks among policies that share a uid by their index', async () => {
  const document = [upTo(1), upTo(2)].map((permission) => set({ uid: 'urn:same', permission }));
  expect((await readPolicies(document)).policies).toHaveLength(2);
  const usability = async (index: number) =>
    (await checkPolicy(await readPolicy(document, { index }), { want: ['count=2'] })).usability;
  expect([await usability(0), await usability(1)]).toEqual(['NONE', 'ALL']);
  await expect(readPolicy(document, { index: 2 })).rejects.toMatchObject({ code: 'NO_POLICY' });
});

it('takes printed names in a reading', async () => {
  const offer = set([
    use(
      is(`${EX}tag`, 'isAnyOf', ['a']),
      is(`${EX}tag`, 'isAnyOf', ['b']),
      is(`${CX_2025}X`, 'eq', 'y'),
    ),
  ]);
  const reading = { multiValued: ['ex:tag'], aliases: [{ from: 'cx-2025:', to: 'cx-policy:' }] };
  const { unmet } = await checkPolicy(await readPolicy(offer, { reading }), {});
  expect(unmet).toEqual([
    'ex:tag must include a',
    'ex:tag must include b',
    'cx-policy:X must be y',
  ]);
});
