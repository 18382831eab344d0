import { OdrlError } from '../../model/problem.js';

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
  refuse(text, /\p{Surrogate}/u, 'RDF');
  const escape = (character: string) => SHORT_ESCAPES[character] ?? `\\u${hex(character)}`;
  return `"${text.replace(/["\\\p{Cc}\u2028\u2029]/gu, escape)}"`;
}

/** Text of an XML element or attribute. Line ends are escaped, since XML parsers rewrite them. */
export function escapeXml(text: string): string {
  refuse(text, /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u, 'XML');
  return text.replace(/[&<>"\p{Cc}\u2028\u2029]/gu, (character) => `&#${character.charCodeAt(0)};`);
}

function refuse(text: string, forbidden: RegExp, language: string): void {
  const character = forbidden.exec(text)?.[0];
  if (character === undefined) return;
  throw new OdrlError(
    'NOT_EXPRESSIBLE',
    `${language} cannot hold the character U+${hex(character)} in ` +
      `${JSON.stringify(text.slice(0, 80))}. Export as JSON-LD instead.`,
  );
}
