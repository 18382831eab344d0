import { describe, expect, it } from 'vitest';
import { fingerprints, refusal, turtle, when } from './support.js';

const PLACE = 'Besançon – café €';
const DOCUMENTS = {
  'JSON-LD': JSON.stringify(when('ex:région', 'eq', PLACE), null, 2),
  Turtle: turtle(`ex:p odrl:permission [ odrl:action odrl:use ;
    odrl:constraint [ odrl:leftOperand "ex:région" ; odrl:operator odrl:eq ; odrl:rightOperand "${PLACE}" ] ] .`),
  'RDF/XML': `<?xml version="1.0"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://www.w3.org/ns/odrl/2/">
  <Set><permission rdf:parseType="Resource"><action>use</action><constraint rdf:parseType="Resource">
    <leftOperand rdf:resource="http://example.org/région"/><operator>eq</operator>
    <rightOperand>${PLACE}</rightOperand>
  </constraint></permission></Set>
</rdf:RDF>`,
};

const ENCODINGS: Record<string, (text: string) => Uint8Array> = {
  'UTF-8 with a byte-order mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'UTF-16LE without a mark': (text) => Buffer.from(text, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(text.replace('–', '\x96').replace('€', '\x80'), 'latin1'),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'decomposed accents': (text) => Buffer.from(text.normalize('NFD')),
};

describe.each(Object.entries(DOCUMENTS))('%s', (_, text) => {
  it.each(Object.entries(ENCODINGS))('reads the same in %s', async (_, encode) => {
    expect(await fingerprints(encode(text))).toBe(await fingerprints(DOCUMENTS['JSON-LD']));
  });

  it.each([
    ['NUL', '\0'],
    ['a lone surrogate', '\uD800'],
  ])('refuses %s', async (_, character) => {
    expect(await refusal(text.replace('café', `ca${character}fé`))).toMatchObject({
      code: 'SYNTAX_ERROR',
      path: expect.stringMatching(/line \d/),
    });
  });
});

describe.each(['\\u0000', '\\uD800'])('the escape %s', (escape) => {
  it.each(['JSON-LD', 'Turtle'] as const)('is refused in %s', async (format) => {
    expect((await refusal(DOCUMENTS[format].replace('café', `ca${escape}fé`))).code).toBe(
      'SYNTAX_ERROR',
    );
  });

  it('is refused in a JSON value', async () => {
    const value = JSON.parse(DOCUMENTS['JSON-LD'].replace('café', `ca${escape}fé`));
    expect((await refusal(value)).code).toBe('SYNTAX_ERROR');
  });
});
