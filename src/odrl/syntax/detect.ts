import type { Format } from '../../model/index.js';

const XML_START = /^<(\?xml|!DOCTYPE|!--|[\w.:-]+\s)/;
/** What follows a bracket or brace in Turtle and TriG, and never in JSON. */
const RDF_IN_BRACKETS = /^[[{]\s*(<|a\s|[\w-]*:[A-Za-z_]+\s+[^\s,}]|\]\s*[<\w:])/;

/** Turtle stands for its family here: the statements themselves show which member it is. */
export function detectFormat(text: string): Extract<Format, 'JSON_LD' | 'RDF_XML' | 'TURTLE'> {
  const start = text.trimStart().slice(0, 500);
  if (XML_START.test(start)) return 'RDF_XML';
  return /^([[{"]|\/[/*])/.test(start) && !RDF_IN_BRACKETS.test(start) ? 'JSON_LD' : 'TURTLE';
}
