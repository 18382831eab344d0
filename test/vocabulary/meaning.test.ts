import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { compare, deduplicate, evaluate, normalise, readPolicy } from '../../src/index.js';
import {
  compared,
  decisions,
  ex,
  permits,
  PLACES,
  read,
  reading,
  relation,
  set,
  turtle,
  where,
} from './support.js';

const fixture = (name: string) =>
  JSON.parse(readFileSync(new URL(`../fixtures/${name}.json`, import.meta.url), 'utf8'));

it.each(fixture('vocabularies'))('$name', async ({ left, right, vocabularies, ...expected }) => {
  const comparison = compare(
    await readPolicy(left, { vocabularies }),
    await readPolicy(right, { vocabularies }),
  );
  const { relation = comparison.relation, exact = comparison.exact } = expected;
  expect(comparison).toMatchObject({ relation, exact });
});

const STAFF = [
  turtle(
    'ex:bob odrl:partOf ex:staff . ex:bob owl:sameAs ex:robert . ex:x odrl:partOf ex:archive .',
  ),
];
const TRAIN = [turtle('ex:train odrl:includedIn odrl:use . ex:tune odrl:includedIn ex:train .')];
const textOf = async (...given: Parameters<typeof read>) =>
  [...normalise(await read(...given)).rules()].map(({ text }) => text);
const codes = (problems: readonly { code: string }[]) => problems.map(({ code }) => code);

it('keeps the fingerprints and warnings of policies that use no known name', async () => {
  const vocabularies = [
    ...PLACES,
    turtle('ex:n1 skos:broader ex:n2 . ex:n3 odrl:includedIn ex:n2 .'),
  ];
  const documents = fixture('comparisons').flatMap(({ left, right }: Record<string, object>) => [
    left,
    right,
  ]);
  const unplaced = documents.filter(
    (document: object) => !JSON.stringify(document).includes('spatial'),
  );
  expect(unplaced.length).toBeGreaterThan(50);
  for (const document of unplaced) {
    const { fingerprint, termsFingerprint, warnings } = normalise(await readPolicy(document));
    expect(normalise(await readPolicy(document, { vocabularies }))).toMatchObject({
      fingerprint,
      termsFingerprint,
      warnings,
    });
  }
});

describe('places', () => {
  it.each([
    ['150', 'DE', 'CONTAINS'],
    [150, 'DEU', 'CONTAINS'],
    ['001', '150', 'CONTAINS'],
    ['EU', 'http://publications.europa.eu/resource/authority/country/CYP', 'CONTAINS'],
    ['150', 'EU', 'OVERLAPS'],
    ['419', 'BR', 'CONTAINS'],
    ['009', 'AQ', 'CONTAINS'],
    ['EU', 'GF', 'DISJOINT'],
    ['EU', 'GB', 'DISJOINT'],
  ])('%s and %s: %s', async (outer, inner, expected) => {
    const comparison = await compared(
      permits(where('isPartOf', outer)),
      permits(where('isPartOf', inner)),
      PLACES,
    );
    expect(comparison).toMatchObject({ relation: expected, exact: true });
  });

  it('are about spatial alone, unless operands say otherwise', async () => {
    const sides = [
      permits(where('isPartOf', 'EU', 'ex:seat')),
      permits(where('eq', 'DE', 'ex:seat')),
    ] as const;
    expect(await relation(...sides, PLACES)).toBe('OVERLAPS');
    expect(await relation(...sides, [{ builtIn: 'PLACES', operands: [ex('seat')] }])).toBe(
      'CONTAINS',
    );
  });

  it('are shown by name', async () => {
    const rules = {
      ...permits(where('isPartOf', 'EU')),
      prohibition: [reading(where('isPartOf', 'DEU'))],
    };
    expect(await textOf(rules, PLACES)).toEqual(['read · spatial is within EU (except within DE)']);
    const { onlyLeft } = await compared(
      permits(where('isPartOf', 'DE')),
      permits(where('eq', 'DE')),
      PLACES,
    );
    expect(onlyLeft?.facts[1]?.value).toBe('urn:odrl-registry:below:DE');
    expect(onlyLeft?.text).toContain('spatial is an unlisted part of DE');
  });
});

it('leaves numbers alone where they are ordered, and multi-valued operands and literal actions as they are', async () => {
  const vocabularies = [{ document: 'name,broader\n3,1\ngold,members\n' }, ...TRAIN];
  const count = (operator: string, value: number) => permits(where(operator, value, 'count'));
  expect(await relation(count('lteq', 5), count('eq', 3), vocabularies)).toBe('CONTAINS');
  const group = (operator: string, value: string) =>
    permits(where(operator, value, 'BusinessPartnerGroup'));
  expect(await relation(group('isPartOf', 'members'), group('isAnyOf', 'gold'), vocabularies)).toBe(
    'OVERLAPS',
  );
  const literal = (action: string) =>
    readPolicy(set({ permission: [{ action }] }), {
      vocabularies,
      reading: { actions: 'LITERAL' },
    });
  expect(compare(await literal('use'), await literal('ex:train')).relation).toBe('DISJOINT');
});

describe('an unknown value', () => {
  it('makes no rule idle or redundant, and is named by an export', async () => {
    const banned = {
      ...permits(where('isPartOf', 'EU')),
      prohibition: [reading(where('eq', 'DE-BY'))],
    };
    for (const rules of [banned, permits(where('isPartOf', 'EU'), where('neq', 'DE-BY'))]) {
      const normal = normalise(await read(rules, PLACES));
      expect(normal.findings).toEqual([]);
      expect(normal.export().warnings).toMatchObject([{ code: 'UNKNOWN_NAME' }]);
    }
    const known = normalise(
      await read(permits(where('isPartOf', 'EU'), where('neq', 'US')), PLACES),
    );
    expect(known.findings).toMatchObject([{ code: 'REDUNDANT_CONSTRAINT' }]);
  });

  const bavaria = permits(where('eq', 'DE-BY'));
  const ban = { prohibition: [reading(where('isPartOf', 'EU'))] };
  const at = (spatial: string) => ({ action: 'read', spatial });

  it.each([
    ['isPartOf', permits(where('isPartOf', 'EU')), PLACES, false],
    ['hasPart', permits(where('hasPart', 'FR')), PLACES, false],
    ['an inclusive name', permits(where('eq', 'EU')), [{ ...PLACES[0], inclusive: true }], false],
    ['a ban beside it', { ...bavaria, ...ban }, PLACES, false],
    ['a plain name', permits(where('eq', 'EU')), PLACES, true],
  ])('against %s', async (_, other, vocabularies, exact) => {
    for (const comparison of [
      await compared(bavaria, other, vocabularies),
      await compared(other, bavaria, vocabularies),
    ]) {
      expect(comparison.exact).toBe(exact);
      const note = comparison.notes.find(({ code }) => code === 'UNKNOWN_NAME');
      expect(/DE-BY.*vocabulary/.test(note?.message ?? '')).toBe(!exact);
    }
  });

  it('is named in the note on an uninterpreted constraint', async () => {
    const { notes } = await compared(
      permits(where('isPartOf', 'Asia')),
      permits(where('eq', 'DE')),
    );
    expect(notes[0]?.message).toContain('A vocabulary that knows Asia would settle this');
    expect(
      await relation(
        permits(where('isPartOf', ['EU', 'Asia'])),
        permits(where('eq', 'DE')),
        PLACES,
      ),
    ).toBe('CONTAINS');
  });

  it.each([
    [{ ...permits(), ...ban }, ['UNKNOWN', 'DENIED', 'PERMITTED']],
    [{ ...bavaria, ...ban }, ['UNKNOWN', 'DENIED', 'DENIED']],
    [
      { ...permits(), prohibition: [reading(where('isPartOf', 'EU'), where('eq', 'DE-BY'))] },
      ['UNKNOWN', 'PERMITTED', 'PERMITTED'],
    ],
    [{ ...permits(where('isPartOf', 'FR')), ...ban }, ['DENIED', 'DENIED', 'DENIED']],
    [permits(where('hasPart', 'DE')), ['UNKNOWN', 'PERMITTED', 'DENIED']],
    [permits(where('neq', 'DE')), ['PERMITTED', 'DENIED', 'PERMITTED']],
  ])('is evaluated as lying anywhere (%#)', async (rules, expected) => {
    const { each, events } = await decisions(rules, ['DE-BY', 'DEU', 'US'].map(at), {
      vocabularies: PLACES,
    });
    expect(each).toEqual(expected);
    if (each[0] === 'UNKNOWN')
      expect(events[0]?.missing).toEqual(['http://www.w3.org/ns/odrl/2/spatial']);
  });

  it('neither meets nor breaks an obligation', async () => {
    const rules = { ...permits(), obligation: [reading(where('isPartOf', '150'))] };
    const verdicts = ['DE-BY', '150', 'US'].map((place) =>
      decisions(rules, [at(place)], { vocabularies: PLACES }),
    );
    expect((await Promise.all(verdicts)).map(({ verdict }) => verdict)).toEqual([
      'UNKNOWN',
      'VALID',
      'INVALID',
    ]);
  });

  it('is no member of a collection', async () => {
    const by = (assignee: string) => ({ permission: [{ action: 'read', assignee }] });
    expect(await compared(by('ex:staff'), by('ex:eve'), STAFF)).toMatchObject({
      relation: 'DISJOINT',
      exact: true,
    });
    const events = ['robert', 'eve'].map((party) => ({ action: 'read', assignee: ex(party) }));
    expect((await decisions(by('ex:staff'), events, { vocabularies: STAFF })).each).toEqual([
      'PERMITTED',
      'DENIED',
    ]);
  });
});

describe('a chain of parts through the document and a vocabulary', () => {
  const vocabularies = [turtle('ex:folder odrl:partOf ex:archive .')];
  const decided = async (ban: object, link: [string, string], facts: Record<string, string>) => {
    const rules = { permission: [reading()], prohibition: [{ action: 'read', ...ban }] };
    return (
      await decisions(
        { ...rules, '@included': [{ uid: ex(link[0]), partOf: ex(link[1]) }] },
        [{ action: 'read', ...facts }],
        { vocabularies },
      )
    ).each;
  };

  it('lets no target past a ban', async () => {
    const ban = { target: ex('archive') };
    expect(await decided(ban, ['page', 'folder'], { target: ex('page') })).toEqual(['DENIED']);
    expect(await decided(ban, ['page', 'other'], { target: ex('page') })).toEqual(['PERMITTED']);
  });

  it('lets no value past a ban', async () => {
    const ban = reading(where('isPartOf', ex('library')));
    expect(await decided(ban, ['archive', 'library'], { spatial: ex('folder') })).toEqual([
      'DENIED',
    ]);
  });
});

it('an offer that differs from another only under the vocabulary is not removed', async () => {
  const offers = [permits(where('eq', 'DE'), where('neq', 'EU')), permits(where('eq', 'DE'))];
  const catalogue = {
    '@context': 'http://www.w3.org/ns/odrl.jsonld',
    uid: ex('data'),
    hasPolicy: offers,
  };
  expect((await deduplicate(catalogue)).duplicates).toHaveLength(1);
  const vocabularies = [{ builtIn: 'PLACES', inclusive: true }];
  expect((await deduplicate(catalogue, { vocabularies })).duplicates).toEqual([]);
});

describe('flags', () => {
  const banning = (action: string) => ({
    permission: [{ action: 'use' }],
    prohibition: [{ action }],
  });
  const collection = (name: string) => ({ '@type': 'PartyCollection', uid: name });

  it('are not needed for a placed action', async () => {
    expect(await textOf(banning('ex:train'), TRAIN)).toEqual(['use (except ex:train)']);
  });

  it('stay for an action that is known but not placed, and for those below it', async () => {
    const vocabularies = [turtle('ex:tune odrl:includedIn ex:train .')];
    expect(await textOf(banning('ex:train'), vocabularies)).toEqual([
      'use, but not also ex:train or ex:tune',
    ]);
    expect(await relation(banning('ex:train'), banning('ex:tune'), vocabularies)).toBe(
      'CONTAINED_IN',
    );
  });

  it('stay for commercial use, under any synonym', async () => {
    const vocabularies = [turtle('ex:business owl:sameAs odrl:commercialize .')];
    expect(await relation(banning('ex:business'), banning('commercialize'), vocabularies)).toBe(
      'EQUIVALENT',
    );
    expect((await textOf(banning('ex:business'), vocabularies))[0]).toContain(
      'not also commercial use',
    );
  });

  it('are not needed for a collection whose members are listed', async () => {
    const rules = {
      ...permits(),
      prohibition: [{ action: 'read', assignee: collection('ex:staff') }],
    };
    expect(await textOf(rules, STAFF)).toEqual(['read · by anyone but anyone in ex:staff']);
    expect(codes((await read(rules, STAFF)).warnings)).toEqual([]);
    expect(codes((await read(rules)).warnings)).toEqual(['COLLECTION_MEMBERS_UNKNOWN']);
  });

  it('keep the members of a banned collection out of one that is not listed', async () => {
    const rules = {
      permission: [{ action: 'read', assignee: collection('ex:guests') }],
      prohibition: [{ action: 'read', assignee: collection('ex:staff') }],
    };
    const guest = { action: 'read', assignee: ex('guests') };
    const events = [guest, { ...guest, 'urn:odrl-registry:also': ex('robert') }];
    expect((await decisions(rules, events, { vocabularies: STAFF })).each).toEqual([
      'PERMITTED',
      'DENIED',
    ]);
  });
});

it("keeps `use` whole when two of ODRL's actions are made one", async () => {
  const vocabularies = [turtle('odrl:print owl:sameAs odrl:reproduce .')];
  const only = (action: string) => ({ permission: [{ action }] });
  expect(await relation(only('print'), only('reproduce'), vocabularies)).toBe('EQUIVALENT');
  expect(normalise(await read(only('use'), vocabularies)).fingerprint).toBe(
    normalise(await read(only('use'))).fingerprint,
  );
  const normal = normalise(
    await read({ ...only('use'), prohibition: [{ action: 'print' }] }, vocabularies),
  );
  expect(normalise(await readPolicy(normal.export().document, { vocabularies })).fingerprint).toBe(
    normal.fingerprint,
  );
});

it('resolves synonyms, then removes the subject from the terms, and only then applies hierarchies', async () => {
  const offer = (first: string, second: string) => ({
    permission: [
      { action: 'read', assignee: first },
      { action: 'print', assignee: second },
    ],
  });
  const { sameTerms } = await compared(
    offer('ex:bob', 'ex:robert'),
    offer('ex:staff', 'ex:staff'),
    STAFF,
  );
  expect(sameTerms).toBe(true);
});

it('does not warn of what a document says, where a vocabulary says it too', async () => {
  const rules = { permission: [{ action: { '@id': 'ex:train', includedIn: 'use' } }] };
  expect(codes((await read(rules)).warnings)).toContain('VOCABULARY_IN_DOCUMENT');
  expect(await compared({ permission: [{ action: 'use' }] }, rules, TRAIN)).toMatchObject({
    relation: 'CONTAINS',
    exact: true,
  });
});

it('groups and subsumes offers by vocabulary, but removes none by it', async () => {
  const offers = [
    ['eq', 'DE'],
    ['eq', 'DEU'],
    ['isPartOf', 'EU'],
    ['eq', 'DE'],
  ].map(([operator, place], at) => ({
    '@type': 'Offer',
    uid: ex(`offer-${at}`),
    ...permits(where(operator!, place)),
  }));
  const catalogue = {
    '@context': ['http://www.w3.org/ns/odrl.jsonld', { dcat: 'http://www.w3.org/ns/dcat#' }],
    '@type': 'dcat:Catalog',
    'dcat:dataset': { '@id': ex('data'), '@type': 'dcat:Dataset', hasPolicy: offers },
  };
  const { groups, duplicates, subsumed } = await deduplicate(catalogue, { vocabularies: PLACES });
  expect(groups.map((group) => group.offers.length)).toEqual([3, 1]);
  expect(duplicates.map(({ offer }) => offer.uid)).toEqual([ex('offer-3')]);
  expect(subsumed.map(({ by }) => by.uid)).toEqual(new Array(3).fill(ex('offer-2')));
});

it("covers a group of partners in EDC's dialect, under either spelling of the operand", async () => {
  const options = {
    vocabularies: [
      {
        document: 'name,broader\nBPNL1,suppliers',
        operands: ['BusinessPartnerNumber'],
        inclusive: true,
      },
    ],
    reading: { dialect: 'EDC' },
  } as const;
  const forPartner = (name: string, operand: string) =>
    readPolicy(set(permits(where('eq', name, operand))), options);
  const group = await forPartner('suppliers', 'BusinessPartnerNumber');
  expect(compare(group, await forPartner('BPNL1', 'tx:BusinessPartnerNumber')).relation).toBe(
    'CONTAINS',
  );
  expect(
    compare(group, await readPolicy(normalise(group).export().document, options)).relation,
  ).toBe('EQUIVALENT');
});

it('refuses to compare policies that were read with different vocabularies', async () => {
  const [plain, placed] = [await read(permits()), await read(permits(), PLACES)];
  expect(() => compare(plain, placed)).toThrow('different vocabularies');
  expect(() => evaluate(plain, [], { vocabularies: PLACES } as object)).toThrow(
    'when the document is read',
  );
});
