import { describe, expect, it } from 'vitest';
import { ODRL } from '../../../src/model/vocabulary.js';
import { parseDocument } from '../../../src/odrl/graph/parse.js';

const W3C = 'http://www.w3.org/ns/odrl.jsonld';
const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const EDC = 'https://w3id.org/edc/v0.0.1/ns/';

const short = (name: string) =>
  name.replace(ODRL, 'o:').replace('http://www.w3.org/2001/XMLSchema#', 'x:');

/** A term in one line: references in angle brackets, literals in quotes. */
function show(term): string {
  if (term.type === 'literal') {
    const kind = term.datatype
      ? `^${short(term.datatype)}`
      : term.language
        ? `@${term.language}`
        : '';
    return `"${term.text}"${kind}`;
  }
  const id = term.id === undefined ? [] : [`<${short(term.id)}>`];
  const said = [
    ...term.types.map((type) => `a ${short(type)}`),
    ...[...term.properties].map(([name, terms]) => `${short(name)} ${terms.map(show).join(',')}`),
  ];
  return said.length > 0 ? `{${[...id, ...said].join('; ')}}` : (id[0] ?? '{}');
}

const read = async (source, options?) =>
  (await parseDocument(source, options)).roots.map(show).join(' ');
const codes = async (source) => (await parseDocument(source)).warnings.map(({ code }) => code);
const xml = (body: string, doctype = '') =>
  `<?xml version="1.0"?>${doctype}\n<rdf:RDF xmlns:rdf="${RDF}" xmlns:o="${ODRL}">\n${body}</rdf:RDF>`;

describe('names in JSON', () => {
  const permission = { action: { '@id': `${ODRL}use` } };

  it.each([
    ['no context', undefined, 'permission', ['ASSUMED_ODRL_TERM']],
    ['an empty context', {}, ' permission ', ['ASSUMED_ODRL_TERM']],
    ['a foreign vocabulary', { '@vocab': 'urn:x:' }, 'permission', ['ASSUMED_ODRL_TERM']],
    ['EDC’s vocabulary', { '@vocab': EDC }, `${EDC}permission`, ['ASSUMED_ODRL_TERM']],
    ['ODRL’s vocabulary', { '@vocab': ODRL }, 'permission', []],
    ['a context for a vocabulary', { '@vocab': W3C }, 'permission', ['NAMESPACE_REPAIRED']],
    ['a context for a prefix', [W3C, { odrl: W3C }], 'odrl:permission', ['NAMESPACE_REPAIRED']],
    ['https', W3C, 'https://www.w3.org/ns/odrl/2/permission', ['NAMESPACE_REPAIRED']],
    ['no prefix', { '@vocab': ODRL }, 'odrl:permission', ['UNDECLARED_PREFIX']],
    ['an unknown context', ['https://example.org/c', W3C], 'permission', ['UNKNOWN_CONTEXT']],
    ['an alias', [W3C, { may: 'odrl:permission' }], 'may', []],
    ['a term set to null', [W3C, { permission: null }], 'permission', ['ASSUMED_ODRL_TERM']],
    ['a term without an IRI', { '@vocab': ODRL, permission: { '@type': '@id' } }, 'permission', []],
    ['an import', { '@import': W3C }, 'permission', []],
  ])('finds the rule with %s', async (_, context, key, warnings) => {
    const document = { '@context': context, [key]: permission };
    expect(await read(document)).toBe('{o:permission {o:action <o:use>}}');
    expect(await codes(document)).toEqual(warnings);
  });

  it('keeps unknown keys, empty arrays and relative ids', async () => {
    const document = { '@context': W3C, uid: '1', colour: 'red', 'my:size': 5, duty: [], x: null };
    expect(await read(document)).toBe('{<1>; colour "red"; my:size "5"^x:decimal; o:duty }');
  });

  it('lets the document’s prefix go before a well-known one', async () => {
    expect(await read({ '@context': { cc: 'urn:mine:' }, 'cc:a': true })).toBe(
      '{urn:mine:a "true"^x:boolean}',
    );
  });

  it('resolves a word of a context however it is wrapped, but not as a right operand', async () => {
    const word = 'Membership';
    const iri = `<https://w3id.org/catenax/2025/9/policy/${word}>`;
    const document = {
      '@context': 'https://w3id.org/catenax/2025/9/policy/context.jsonld',
      'odrl:leftOperand': [word, { '@id': word }, { '@value': word }],
      'odrl:rightOperand': word,
    };
    expect(await read(document)).toBe(
      `{o:leftOperand ${iri},${iri},${iri}; o:rightOperand "${word}"}`,
    );
  });

  it('gives a vocabulary the words that no term defines', async () => {
    const document = { '@context': [W3C, { '@vocab': 'urn:x:' }], action: ['use', 'USE'] };
    expect(await read(document)).toBe('{o:action <o:use>,<urn:x:USE>}');
  });

  it('takes extra contexts, and stops one that includes itself', async () => {
    const contexts = {
      'urn:a': { '@context': { a: 'urn:x:a' } },
      'urn:b': { '@context': 'urn:b' },
    };
    expect(await read({ '@context': 'urn:a', a: 'b' }, { contexts })).toBe('{urn:x:a "b"}');
    expect(await read({ '@context': 'urn:a', a: 'b' })).toBe('{a "b"}');
    await expect(read({ '@context': 'urn:b' }, { contexts })).rejects.toThrow(/limit nesting/);
  });

  it('confines the context of a type to its node, and not that of a property', async () => {
    const scoped = (id: string) => ({ '@id': id, '@context': { a: 'urn:a' } });
    const context = { T: scoped('urn:T'), p: scoped('urn:p') };
    const document = { '@context': context, '@type': 'T', a: { a: 'x' }, p: { b: { a: 'y' } } };
    expect(await read(document)).toBe('{a urn:T; urn:a {a "x"}; urn:p {b {urn:a "y"}}}');
  });
});

describe('the shapes of JSON-LD', () => {
  it.each([
    [{ '@graph': [{ a: 'x' }, { b: 'y' }] }, '{a "x"} {b "y"}'],
    [{ a: 'x', '@included': { b: 'y' } }, '{a "x"} {b "y"}'],
    [{ '@nest': { a: 'x' }, b: { '@list': ['y', { '@set': ['z'] }] } }, '{a "x"; b "y","z"}'],
    [{ '@id': 'p', '@reverse': { hasPolicy: { '@id': 'd' } } }, '{<d>; o:hasPolicy <p>}'],
    [{ a: { '@value': '1', type: 'xsd:int' } }, '{a "1"^x:int}'],
    [{ a: { '@value': 'x', '@type': 'xsd/string' } }, '{a "x"}'],
    [{ a: { '@value': 'x', unit: 'y' } }, `{a {${RDF}value "x"; o:unit "y"}}`],
    [{ uid: 'a', '@id': 'b' }, '{<b>; o:uid <a>}'],
    [{ target: 'a', 'odrl:target': 'b' }, '{o:target "a","b"}'],
    [{ '@context': { '@base': 'http://e.org/a/' }, a: { '@id': 'b' } }, '{a <http://e.org/a/b>}'],
    [{ a: { 'rdf:first': 'x', 'rdf:rest': { '@id': 'rdf:nil' } } }, '{a "x"}'],
    [
      { '@context': { a: { '@id': 'urn:a', '@container': '@id' } }, a: { 'urn:b': { c: 'x' } } },
      '{urn:a {<urn:b>; c "x"}}',
    ],
    [
      { '@context': { a: { '@id': 'urn:a', '@container': '@language' } }, a: { en: 'x' } },
      '{urn:a "x"@en}',
    ],
  ])('reads %j', async (document, graph) => expect(await read(document)).toBe(graph));

  it('keeps apart the descriptions of one id, each with its path', async () => {
    const graph = await parseDocument({
      a: [{ uid: 'x', b: 1 }, { uid: 'x' }, { uid: 'x', b: 2 }],
    });
    expect(graph.descriptions.get('x')?.map(({ path }) => path)).toEqual(['a[0]', 'a[2]']);
  });
});

describe('the RDF formats', () => {
  const triple = `<p> <${ODRL}target> <urn:t>`;

  it.each([
    ['TURTLE', `@prefix o: <${ODRL}> . <p> o:target <urn:t>, <urn:t> .`],
    ['TURTLE', 'PREFIX o: <https://www.w3.org/ns/odrl/2/>\n<p> o:target <urn:t> .'],
    ['TRIG', '<urn:g> {\n<p> odrl:target <urn:t> }'],
    ['N_TRIPLES', `${triple} .`],
    ['N_QUADS', `${triple} <urn:g> .`],
    [
      'RDF_XML',
      xml('<rdf:Description rdf:about="p"><o:target rdf:resource="urn:t"/></rdf:Description>'),
    ],
  ])('detects and reads %s', async (format, text) => {
    expect((await parseDocument(text)).format).toBe(format);
    expect(await read(text)).toBe('{<p>; o:target <urn:t>}');
  });

  it('keeps relative names as written, unless there is a base', async () => {
    expect(await read('<p> <a> </b>, <../b> .')).toBe('{<p>; a </b>,<../b>}');
    expect(await read(xml('<o:Set rdf:about="../b"/>'))).toBe('{<../b>; a o:Set}');
    expect(await read('@base <http://e.org/> . <p> a odrl:Set .')).toBe(
      '{<http://e.org/p>; a o:Set}',
    );
  });

  it('flattens lists in order', async () => {
    expect(await read('<p> <a> ("y" ("x") <z>); <b> () .')).toBe('{<p>; a "y","x",<z>; b }');
  });

  it('labels anonymous nodes the same on every reading', async () => {
    const text = '[] <a> [ <b> _:n3-0 ] .';
    expect(await read(text)).toBe(await read(text));
  });

  it('expands XML entities inside one another', async () => {
    const doctype = '<!DOCTYPE r [<!ENTITY a "urn:a"><!ENTITY b "&a;:b">]>';
    expect(await read(xml('<o:Set rdf:about="&b;"/>', doctype))).toBe('{<urn:a:b>; a o:Set}');
  });
});

describe('refusals', () => {
  const doubling = Array.from({ length: 40 }, (_, n) => `<!ENTITY e${n + 1} "&e${n};&e${n};">`);
  const cyclic = { a: {} };
  cyclic.a = cyclic;
  const terms = Object.fromEntries(Array.from({ length: 50 }, (_, n) => [`t${n}`, `urn:${n}`]));

  it.each([
    ['broken Turtle', '<a> <b> <c> .\n<a> x:b <c> .', 'SYNTAX_ERROR', 'line 2'],
    ['XML that is cut short', xml('<o:Set/>').slice(0, -10), 'SYNTAX_ERROR', 'line 3'],
    ['NUL in text', '{\n"a": "\0"}', 'SYNTAX_ERROR', 'line 2'],
    ['NUL escaped in Turtle', '<a> <b> "\\u0000" .', 'SYNTAX_ERROR', undefined],
    ['a lone surrogate in a value', { a: ['\uD800'] }, 'SYNTAX_ERROR', 'a[0]'],
    ['a value that JSON lacks', { a: NaN }, 'SYNTAX_ERROR', 'a'],
    ['a broken context', { a: { '@context': { b: 5 } } }, 'SYNTAX_ERROR', 'a'],
    ['an empty file', ' \n', 'NO_POLICY', undefined],
    ['deep JSON', '['.repeat(100_000), 'LIMIT_EXCEEDED', 'line 1'],
    ['a value inside itself', cyclic, 'LIMIT_EXCEEDED', expect.any(String)],
    ['deep XML', xml('<o:Set><o:and>'.repeat(60)), 'LIMIT_EXCEEDED', 'line 3'],
    ['deep lists', `<a> <b> ${'('.repeat(200)}${')'.repeat(200)} .`, 'LIMIT_EXCEEDED', undefined],
    [
      'an endless list',
      '<a> <b> _:l . _:l rdf:first 1; rdf:rest _:l .',
      'INVALID_POLICY',
      undefined,
    ],
    [
      'entities that multiply',
      xml('<o:Set o:a="&e40;"/>', `<!DOCTYPE r [<!ENTITY e0 "x">${doubling.join('')}]>`),
      'LIMIT_EXCEEDED',
      undefined,
    ],
    [
      'an external entity',
      xml('<o:Set><o:a>&e;</o:a></o:Set>', '<!DOCTYPE r [<!ENTITY e SYSTEM "absent.txt">]>'),
      'SYNTAX_ERROR',
      'line 3',
    ],
  ])('refuses %s', async (_, source, code, path) => {
    await expect(parseDocument(source)).rejects.toMatchObject({ code, path });
  });

  it('bounds the work that many contexts cause', async () => {
    const a = Array.from({ length: 50 }, (_, n) => ({ '@context': { b: `urn:${n}` } }));
    const reading = parseDocument({ '@context': terms, a }, { limits: { expandedNodes: 1000 } });
    await expect(reading).rejects.toThrow(/limit expandedNodes/);
  });
});
