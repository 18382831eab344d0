import { describe, expect, it } from 'vitest';
import { loadVocabularies, normalise, type VocabularyInput } from '../../src/index.js';
import { ex, permits, read, relation, turtle, where } from './support.js';

const refusalOf = (...vocabularies: VocabularyInput[]) =>
  loadVocabularies({ vocabularies }).then(
    () => undefined,
    (error) => error.toProblem(),
  );

describe('RDF', () => {
  const sides = [permits(where('isPartOf', 'ex:b')), permits(where('eq', 'ex:a'))] as const;
  const SKOS = 'http://www.w3.org/2004/02/skos/core#';

  it.each([
    ...'skos:broader skos:broaderTransitive rdfs:subClassOf odrl:partOf odrl:includedIn dct:isPartOf gn:parentFeature'
      .split(' ')
      .map((property) => `ex:a ${property} ex:b .`),
    ...['skos:narrower', 'skos:narrowerTransitive', 'dct:hasPart'].map(
      (property) => `ex:b ${property} ex:a .`,
    ),
    ...['owl:sameAs', 'owl:equivalentClass', 'skos:exactMatch'].map(
      (property) => `ex:b ${property} ex:a .`,
    ),
    'ex:a rdfs:subClassOf ex:a, ex:b, [ a owl:Restriction ] .',
  ])('%s', async (statements) => {
    expect(await relation(...sides, [turtle(statements)])).toBe('CONTAINS');
  });

  it.each([
    [
      'JSON-LD',
      {
        '@context': { '@vocab': SKOS, ex: ex('') },
        '@id': 'ex:top',
        narrower: { '@id': 'ex:b', narrower: 'ex:a' },
      },
    ],
    [
      "ODRL's context",
      { '@context': 'http://www.w3.org/ns/odrl.jsonld', uid: ex('a'), partOf: ex('b') },
    ],
    ['N-Triples', `<${ex('a')}> <${SKOS}broader> <${ex('b')}> .`],
    [
      'RDF/XML',
      `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:skos="${SKOS}">
        <skos:Concept rdf:about="${ex('a')}"><skos:broader rdf:resource="${ex('b')}"/></skos:Concept></rdf:RDF>`,
    ],
  ])('is read as %s', async (_, document) => {
    expect(await relation(...sides, [{ document }])).toBe('CONTAINS');
  });

  it('knows a name that it only types', async () => {
    expect(await relation(...sides, [turtle('ex:a a skos:Concept . ex:b a owl:Class .')])).toBe(
      'DISJOINT',
    );
  });

  it('is merged with other vocabularies of the same operand', async () => {
    const lower = turtle('ex:a skos:broader ex:c .');
    const upper = (operand: string) => ({
      ...turtle('ex:c skos:broader ex:b .'),
      operands: [operand],
    });
    expect(await relation(...sides, [lower, upper('odrl:spatial')])).toBe('CONTAINS');
    expect(await relation(...sides, [lower, upper('purpose')])).toBe('OVERLAPS');
  });
});

describe('a table', () => {
  it('drops spaces of no width around a name', async () => {
    const sides = [permits(where('isPartOf', 'EU')), permits(where('eq', 'DE'))];
    expect(await relation(...sides, [{ document: 'name,broader\nDE\u200b,EU\n' }])).toBe(
      'CONTAINS',
    );
  });

  const ROWS = [
    ['name', 'broader', 'sameAs'],
    ['Köln', 'NRW', 'Cologne'],
    ['NRW', '001', ''],
    ['Bonn', 'NRW', ''],
  ];
  const joined = (separator = ',', end = '\n', rows = ROWS) =>
    rows.map((row) => row.join(separator) + end).join('');
  const fingerprintUnder = async (document: VocabularyInput['document']) =>
    normalise(await read(permits(where('hasPart', 'Cologne')), [{ document }])).fingerprint;

  it.each([
    ['semicolons and CRLF', joined(';', '\r\n')],
    ['tabs in UTF-16', Buffer.from(`\uFEFF${joined('\t')}`, 'utf16le')],
    ['Windows-1252', Buffer.from(joined(), 'latin1')],
    ['a byte-order mark', Buffer.from(`\uFEFF${joined()}`)],
    ['old Mac line ends', joined('|', '\r')],
    ['decomposed letters', joined().normalize('NFD')],
    ['a title and blank rows', `sep=;\n"Places; as of May";;\n;;\n\n${joined(';', '\n;;\n')}`],
    [
      'quotes and padding',
      joined(
        ', ',
        '\n',
        ROWS.map((row) => row.map((cell) => `"${cell} "`)),
      ),
    ],
    [
      'other columns and spellings',
      'Id,Same As,NAME,Broader 1,Note\n1,Cologne,Köln,NRW,"a\nb"\n2,-,NRW,="001"\n',
    ],
    ['the header again', joined() + joined()],
  ])('is the same with %s', async (_, document) => {
    expect(await fingerprintUnder(document)).toBe(await fingerprintUnder(joined()));
    expect(
      await relation(permits(where('isPartOf', '001')), permits(where('eq', 'Cologne')), [
        { document },
      ]),
    ).toBe('CONTAINS');
  });

  it.each([
    ['Title\n\nname,broader\na,b\n\n,c\n', 'no name', 'line 6'],
    [
      'name,broader,note\na,b,"x\ny"\nKorea, Republic of,Asia,\u0020z\n',
      'more cells than the header',
      'line 4',
    ],
    ['name,broader\na,b\n"c,d\ne,f\n', 'quotation mark', 'line 3'],
    ['name,broader\nEU,\nDE,EU;DACH\n', 'several names in one cell', 'line 3'],
    ['name,broader\nFR,EU\nDE;EU\n', 'but the header by', 'line 3'],
    ['name,broader\nWorld,World\n', 'cycle', 'line 2'],
    ['name,broader\n"a\nb",c\n', 'line break', 'line 2'],
    ['name,broader\n', 'no names', 'line 1'],
    ['child,parent\na,b\n', 'the columns "name" and "broader"', 'line 1'],
    [Buffer.from('PK\x03\x04\0\0'), 'Save the sheet as CSV', undefined],
  ])('is refused with its cause and line (%#)', async (document, cause, path) => {
    const refusal = await refusalOf({ document });
    expect(refusal).toMatchObject({
      code: 'INVALID_VOCABULARY',
      message: expect.stringContaining(cause),
    });
    expect(refusal.path).toBe(path);
  });
});

it.each([
  [
    [turtle('ex:a skos:broader ex:b . ex:b skos:broader ex:c . ex:c skos:broader ex:b .')],
    '"ex:b" → "ex:c" → "ex:b"',
  ],
  [[turtle('ex:a skos:broader ex:b . ex:b owl:sameAs ex:a .')], '"ex:a" → "ex:a"'],
  [
    [turtle('ex:a skos:broader ex:b .'), turtle('ex:a skos:narrower ex:b .')],
    '"ex:a" → "ex:b" → "ex:a"',
  ],
  [[turtle('odrl:use odrl:includedIn odrl:read .')], '"read"'],
  [[turtle('ex:a rdfs:label "A" .')], 'no names'],
  [[{ builtIn: 'PLACES' } as const, turtle('ex:a skos:broader')], 'Vocabulary 2: '],
])('refuses a cycle, or a document that is no vocabulary (%#)', async (vocabularies, cause) => {
  expect(await refusalOf(...vocabularies)).toMatchObject({
    code: 'INVALID_VOCABULARY',
    message: expect.stringContaining(cause),
  });
});

it.each([
  {},
  { document: 'x', builtIn: 'PLACES' },
  { builtIn: 'places' },
  { builtIn: 'PLACES', operands: [] },
  { builtIn: 'PLACES', inclusiv: true },
])('refuses the input %j', async (input) => {
  expect(await refusalOf(input as VocabularyInput)).toMatchObject({ code: 'BAD_USER_INPUT' });
});

it('takes 200 levels and no more', async () => {
  const chain = (levels: number) => ({
    document: `name,broader\n${Array.from({ length: levels - 1 }, (_, at) => `n${at + 1},n${at}`).join('\n')}`,
  });
  expect(
    await relation(permits(where('isPartOf', 'n0')), permits(where('hasPart', 'n199')), [
      chain(200),
    ]),
  ).toBe('CONTAINS');
  expect(await refusalOf(chain(201))).toMatchObject({ code: 'LIMIT_EXCEEDED' });
});
