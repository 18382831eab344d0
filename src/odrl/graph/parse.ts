import {
  completeLimits,
  OdrlError,
  type DocumentSource,
  type Format,
  type Limits,
} from '../../model/index.js';
import type { ExtraContexts } from '../contexts/scopes.js';
import { checkCharacters, decodeText, lineAt } from '../syntax/decode.js';
import { alternativesFor, detectFormat, type Alternative } from '../syntax/detect.js';
import { parseJson, type ParsedJson } from '../syntax/json-text.js';
import { checkJsonValue } from '../syntax/json-value.js';
import type { Block } from '../syntax/markdown.js';
import type { Statements } from '../syntax/statements.js';
import type { Origin } from '../syntax/translation.js';
import { graphFromJson } from './from-json.js';
import { graphFromStatements } from './from-statements.js';
import type { Graph } from './graph.js';
import { upgradeOlderJson } from './older-json.js';

export interface ParseOptions {
  /** Detected when absent. */
  readonly format?: Format;
  readonly contexts?: ExtraContexts;
  readonly limits?: Partial<Limits>;
}

/** A document whose syntax is read, but none of its names. */
export type Syntax =
  | {
      readonly json: ParsedJson;
      /** Absent for a JSON value. */
      readonly text?: string;
      /** Present where the text is YAML or ODRL's XML, which are read as the JSON they stand for. */
      readonly origin?: Origin;
      /** Present where the text is Markdown, which says nothing outside them. */
      readonly blocks?: readonly Block[];
    }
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

  if (options.format === undefined) return parseDetected(text, limits);
  if (options.format === 'JSON_LD' || options.format === 'RDF_XML') {
    return parseAs(options.format, text, limits);
  }
  const { parseTurtle } = await import('../syntax/turtle.js');
  return { text, statements: parseTurtle(text, options.format) };
}

async function parseDetected(text: string, limits: Limits): Promise<Syntax> {
  let fault: OdrlError;
  try {
    return await parseAs(detectFormat(text), text, limits);
  } catch (error) {
    fault = asSyntaxError(error);
  }
  for (const [rank, syntax] of alternativesFor(text).entries()) {
    try {
      const parsed = await parseAs(syntax, text, limits);
      if (!('blocks' in parsed) || parsed.blocks?.length) return parsed;
    } catch (error) {
      const other = asSyntaxError(error);
      // What starts with a brace and is not TriG either is most likely broken JSON.
      if (rank === 0 && syntax !== 'TURTLE') fault = other;
    }
  }
  throw fault;
}

function asSyntaxError(error: unknown): OdrlError {
  if (error instanceof OdrlError && error.code === 'SYNTAX_ERROR') return error;
  throw error;
}

/** All parsers but JSON's are loaded on first use, because most runs of the command need none. */
async function parseAs(
  syntax: Alternative | 'JSON_LD',
  text: string,
  limits: Limits,
): Promise<Syntax> {
  switch (syntax) {
    case 'JSON_LD':
      return { text, json: parseJson(text, limits.nesting) };
    case 'RDF_XML':
      return { text, ...(await (await import('../syntax/xml.js')).parseXml(text, limits)) };
    case 'TURTLE':
      return { text, statements: (await import('../syntax/turtle.js')).parseTurtle(text) };
    case 'YAML':
      return { text, ...(await import('../syntax/yaml.js')).parseYaml(text, limits) };
    case 'MARKDOWN': {
      const blocks = (await import('../syntax/markdown.js')).fencedBlocks(text, limits);
      return { text, json: { value: [], warnings: [] }, blocks };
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
  const upgrades = upgradeOlderJson(graph);
  if (warnings.length + upgrades.length === 0) return graph;
  return { ...graph, warnings: [...warnings, ...graph.warnings, ...upgrades] };
}
