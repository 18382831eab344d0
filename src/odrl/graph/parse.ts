import {
  completeLimits,
  OdrlError,
  type DocumentSource,
  type Format,
  type Limits,
} from '../../model/index.js';
import type { ExtraContexts } from '../contexts/scopes.js';
import { checkCharacters, decodeText, lineAt } from '../syntax/decode.js';
import { detectFormat } from '../syntax/detect.js';
import { parseJson, type ParsedJson } from '../syntax/json-text.js';
import { checkJsonValue } from '../syntax/json-value.js';
import type { Statements } from '../syntax/statements.js';
import { graphFromJson } from './from-json.js';
import { graphFromStatements } from './from-statements.js';
import type { Graph } from './graph.js';

export interface ParseOptions {
  /** Detected when absent. */
  readonly format?: Format;
  readonly contexts?: ExtraContexts;
  readonly limits?: Partial<Limits>;
}

/** A document whose syntax is read, but none of its names. `text` is absent for a JSON value. */
export type Syntax =
  | { readonly json: ParsedJson; readonly text?: string }
  | { readonly statements: Statements; readonly text: string };

export async function parseDocument(
  source: DocumentSource,
  options: ParseOptions = {},
): Promise<Graph> {
  return toGraph(await parseSyntax(source, options), options);
}

export async function parseSyntax(source: DocumentSource, options: ParseOptions): Promise<Syntax> {
  const limits = completeLimits(options.limits);
  if (typeof source !== 'string' && !(source instanceof Uint8Array)) {
    if (options.format && options.format !== 'JSON_LD') {
      const message = `A document in the format ${options.format} is text, but this is a JSON value.`;
      throw new OdrlError('SYNTAX_ERROR', message);
    }
    checkJsonValue(source, limits.nesting);
    return { json: { value: source, warnings: [] } };
  }

  const text = (typeof source === 'string' ? source : decodeText(source)).replace(/^\uFEFF+/, '');
  checkCharacters(text, (offset) => lineAt(text, offset));
  if (!/\S/.test(text)) throw new OdrlError('NO_POLICY', 'The document is empty.');

  // The RDF parsers are loaded on first use, because most runs of the command need neither.
  switch (options.format ?? detectFormat(text)) {
    case 'JSON_LD':
      return { text, json: parseJson(text, limits.nesting) };
    case 'RDF_XML': {
      const { parseRdfXml } = await import('../syntax/rdf-xml.js');
      return { text, statements: await parseRdfXml(text, limits) };
    }
    default: {
      const { parseTurtle } = await import('../syntax/turtle.js');
      return { text, statements: parseTurtle(text, options.format) };
    }
  }
}

/** Values of the `shared` properties that are spelt alike in JSON become the same terms. */
export async function toGraph(
  syntax: Syntax,
  options: ParseOptions,
  shared?: ReadonlySet<string>,
): Promise<Graph> {
  const limits = completeLimits(options.limits);
  if ('statements' in syntax) return graphFromStatements(syntax.statements, limits);
  const { value, warnings } = syntax.json;
  const graph = await graphFromJson(value, { contexts: options.contexts ?? {}, limits, shared });
  return { ...graph, warnings: [...warnings, ...graph.warnings] };
}
