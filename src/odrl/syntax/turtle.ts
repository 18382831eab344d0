import { Parser } from 'n3';
import { OdrlError, type Format } from '../../model/index.js';
import { WELL_KNOWN_PREFIXES } from '../contexts/prefixes.js';
import { excerpt } from './decode.js';
import { spacedTurtle } from './no-break.js';
import type { Statements } from './statements.js';

/** Reads Turtle, TriG, N-Triples and N-Quads, declaring well-known prefixes that the text lacks. */
export function parseTurtle(written: string, format?: Format): Statements {
  const text = spacedTurtle(written);
  const assumed: string[] = [];
  for (;;) {
    // The declarations share the first line, so that line numbers stay true.
    const preamble = assumed.map((name) => `@prefix ${name}: <${WELL_KNOWN_PREFIXES.get(name)}>. `);
    try {
      const { quads, prefixes } = parse(preamble.join('') + text);
      return { format: format ?? memberOfFamily(text, quads), quads, prefixes, assumed };
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      const missing = /^Undefined prefix "(.*):"/.exec(message)?.[1] ?? '';
      if (!WELL_KNOWN_PREFIXES.has(missing) || assumed.includes(missing)) {
        throw syntaxError(message, format);
      }
      assumed.push(missing);
    }
  }
}

function parse(text: string): Pick<Statements, 'quads' | 'prefixes'> {
  const prefixes = new Map<string, string>();
  // Labels get a prefix, so that none can be taken for the label of an anonymous node.
  const parser = new Parser({ blankNodePrefix: 'b-' });
  keepRelativeNames(parser);
  const onPrefix = (prefix: string, iri: { value: string }): void => {
    prefixes.set(prefix, iri.value);
  };
  return { quads: parser.parse(text, null, onPrefix), prefixes };
}

/** Without a base, `n3` turns `</a>` into `undefined/a` and `<../a>` into `/a`. */
function keepRelativeNames(parser: Parser): void {
  const inner = parser as unknown as { _base: string; _resolveRelativeIRI(iri: string): unknown };
  const resolve = inner._resolveRelativeIRI.bind(parser);
  inner._resolveRelativeIRI = (iri) => (inner._base ? resolve(iri) : iri);
}

function memberOfFamily(text: string, quads: Statements['quads']): Format {
  const named = quads.some((quad) => quad.graph.termType !== 'DefaultGraph');
  const lineBased = !/^[ \t]*(?![<#]|_:)\S|[;,[{][ \t]*$/m.test(text);
  if (lineBased) return named ? 'N_QUADS' : 'N_TRIPLES';
  return named ? 'TRIG' : 'TURTLE';
}

const NAMES: Partial<Record<Format, string>> = {
  TRIG: 'TriG',
  N_TRIPLES: 'N-Triples',
  N_QUADS: 'N-Quads',
};

function syntaxError(cause: string, format?: Format): OdrlError {
  const expected = format ? (NAMES[format] ?? 'Turtle') : 'JSON, XML or Turtle';
  const message = `The document is not valid ${expected}: ${excerpt(cause)}`;
  return new OdrlError('SYNTAX_ERROR', message, /line \d+(?=\.$)/.exec(cause)?.[0]);
}
