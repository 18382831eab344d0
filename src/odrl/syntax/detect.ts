import type { Format } from '../../model/index.js';

const XML_START = /^<(\?xml|!DOCTYPE|!--|[\w.:-]+\s)/;
const COMMENTS = String.raw`\s*(?:#[^\r\n]*[\r\n]\s*)*`;
/** What follows a bracket or brace in Turtle and TriG, and never in JSON. */
const RDF_IN_BRACKETS = new RegExp(
  String.raw`^\s*[[{]${COMMENTS}(<|a\s|[\w-]*:[A-Za-z_][\w-]*\s+[^\s,}]|\]\s*[<\w:])`,
);
const LEADING_COMMENTS = new RegExp(`^${COMMENTS}`);
const TURTLE_DIRECTIVE = /^@?(prefix\s+[^\s:]*:\s*|base\s+)<|^@(prefix|base)\s/i;
const YAML_START = /^(---(\s|$)|%YAML|-\s|("[^"]*"|'[^']*'|[^\s"'<[{][^"'<]*)[ \t]*:(\s|$))/;
/** A root element without attributes starts as a relative name in Turtle does. */
const BARE_ELEMENT = /^\s*<([\w.:-]+)>[^]*<\/\1>/;
/** The first line of a JSON object that has lost its opening brace. */
const JSON_MEMBER = /^"[^"]*"\s*:.*[,[{]\s*$/;

/** Turtle stands for its family here, and RDF/XML for all XML: the content shows which it is. */
export function detectFormat(text: string): Extract<Format, 'JSON_LD' | 'RDF_XML' | 'TURTLE'> {
  const start = text.trimStart().slice(0, 500);
  if (XML_START.test(start)) return 'RDF_XML';
  return /^([[{"]|\/[/*])/.test(start) && !RDF_IN_BRACKETS.test(text) ? 'JSON_LD' : 'TURTLE';
}

/** The start of the first line that is not a `#` comment. */
function firstLine(text: string): string {
  return /^.*/.exec(text.replace(LEADING_COMMENTS, '').slice(0, 500))?.[0] ?? '';
}

export type Alternative = 'TURTLE' | 'RDF_XML' | 'YAML' | 'MARKDOWN';

/**
 * What else a text may be that is not valid in its detected format, likeliest first. It takes a
 * positive sign, so that broken JSON, XML or Turtle keeps the error of its own parser.
 */
export function alternativesFor(text: string): Alternative[] {
  const line = firstLine(text);
  if (TURTLE_DIRECTIVE.test(line) || /^\s*<\?xml/.test(text)) return [];
  if (/^\s*\{(?![{%])/.test(text)) return /^\s*\{\s*"/.test(text) ? [] : ['TURTLE'];
  // YAML can hold a fence only in an indented block of text.
  if (/^(```|~~~)/m.test(text)) return ['MARKDOWN'];
  const fenced: Alternative[] = /^[ \t>*+\d.)-]*(```|~~~)/m.test(text) ? ['MARKDOWN'] : [];
  if (YAML_START.test(line) && !JSON_MEMBER.test(line)) return ['YAML', ...fenced];
  return BARE_ELEMENT.test(text) ? ['RDF_XML', ...fenced] : fenced;
}

/** True for text that starts as JSON, XML or Turtle does, and as no program or prose does. */
export function startsAsData(text: string): boolean {
  const line = firstLine(text);
  return /^[[{<]/.test(line) || TURTLE_DIRECTIVE.test(line);
}
