import { describe, expect, it } from 'vitest';
import { decodeText } from '../../../src/odrl/syntax/decode.js';
import { detectFormat } from '../../../src/odrl/syntax/detect.js';

describe('decodeText', () => {
  const text = '{"price": "5 € – Müller"}';
  const utf16 = (content: string) => Buffer.from(content, 'utf16le');

  it.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16LE', utf16(text)],
    ['UTF-16LE with a mark', utf16(`\uFEFF${text}`)],
    ['UTF-16BE', utf16(text).swap16()],
    ['UTF-16BE with a mark', utf16(`\uFEFF${text}`).swap16()],
    ['Windows-1252', Buffer.from('{"price": "5 \x80 \x96 M\xFCller"}', 'latin1')],
  ])('reads %s', (_, bytes) => expect(decodeText(bytes)).toBe(text));

  it('follows the encoding that XML declares, and refuses one that is unknown', () => {
    const xml = (label: string) => Buffer.from(`<?xml encoding="${label}"?>\xE4\xE0`, 'latin1');
    expect(decodeText(xml('windows-1251'))).toMatch(/>да$/);
    expect(decodeText(xml('ISO-8859-1'))).toMatch(/>äà$/);
    expect(() => decodeText(xml('x-unknown'))).toThrow(/x-unknown/);
  });

  it('refuses UTF-8 with a stray byte', () => {
    const bytes = Buffer.concat([Buffer.from('Müller\n'), Buffer.from([0xe9])]);
    expect(() => decodeText(bytes)).toThrow(expect.objectContaining({ path: 'line 2' }));
  });

  it('refuses UTF-16 with half a character', () => {
    expect(() => decodeText(utf16('\uFEFF"\uD800"'))).toThrow(/lone surrogate/);
  });
});

describe('detectFormat', () => {
  it.each([
    ['{"a": 1}', 'JSON_LD'],
    ['\n [ {"a": 1} ]', 'JSON_LD'],
    ['[]', 'JSON_LD'],
    ['// note\n{}', 'JSON_LD'],
    ['{permission: []}', 'JSON_LD'],
    ['<?xml version="1.0"?><rdf:RDF/>', 'RDF_XML'],
    ['<rdf:RDF\nxmlns:rdf="x"/>', 'RDF_XML'],
    ['<!-- note --><x/>', 'RDF_XML'],
    ['<urn:policy> a <urn:Set> .', 'TURTLE'],
    ['[] a odrl:Set .', 'TURTLE'],
    ['[ odrl:permission [] ] .', 'TURTLE'],
    ['{ <a> <b> <c> }', 'TURTLE'],
    ['# note\n@prefix a: <b> .', 'TURTLE'],
  ])('takes %j for %s', (text, format) => expect(detectFormat(text)).toBe(format));
});
