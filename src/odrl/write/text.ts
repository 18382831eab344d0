import { OdrlError } from '../../model/index.js';

const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  '"': '\\"',
  '\\': '\\\\',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
};

const hex = (character: string) =>
  character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');

/** A string of Turtle, TriG, N-Triples or N-Quads, on one line and without control characters. */
export function quote(text: string): string {
  const escape = (character: string) => SHORT_ESCAPES[character] ?? `\\u${hex(character)}`;
  return `"${text.replace(/["\\\p{Cc}\u2028\u2029]/gu, escape)}"`;
}

/** Text of an XML element or attribute. Line ends are escaped, since XML parsers rewrite them. */
export function escapeXml(text: string): string {
  const forbidden = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u.exec(text)?.[0];
  if (forbidden !== undefined) {
    throw new OdrlError(
      'NOT_EXPRESSIBLE',
      `XML cannot hold the character U+${hex(forbidden)} in ${quote(text.slice(0, 80).toWellFormed())}. ` +
        'Export in another format.',
    );
  }
  return text.replace(/[&<>"\p{Cc}\u2028\u2029]/gu, (character) => `&#${character.charCodeAt(0)};`);
}
