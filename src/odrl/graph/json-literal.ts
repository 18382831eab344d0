import { XSD } from '../../model/index.js';
import { significantDatatype } from '../contexts/names.js';
import { mendIri, RDF } from '../contexts/prefixes.js';
import type { Scope } from '../contexts/scope.js';
import {
  asArray,
  ExactNumber,
  isArray,
  isObject,
  writeJson,
  type JsonObject,
} from '../syntax/json-value.js';
import type { Literal } from './graph.js';

/** An object of keywords only, such as `{"@value": 5, "@type": "xsd:integer"}` or a `@list`. */
export interface Wrapper {
  readonly keyword: string;
  readonly content: unknown;
  /** The way from the wrapper to a node that is written in it. */
  readonly contentPath?: string;
  readonly type?: string;
  readonly language?: string;
}

const CONTENT = new Set(['@value', '@list', '@set', '@graph']);
const DECORATION = new Set(['@index', '@direction', '@context']);

/** An object that says anything more is a node, so that the rest is not lost. */
export function asWrapper(json: JsonObject, scope: Scope): Wrapper | undefined {
  let keyword, written, content, type, language;
  for (const key in json) {
    const name = scope.keyword(key) ?? '';
    const value = json[key];
    if (CONTENT.has(name) && keyword === undefined)
      [keyword, written, content] = [name, key, value];
    else if (name === '@type' && typeof value === 'string') type = value;
    else if (name === '@language' && typeof value === 'string') language = value;
    else if (!DECORATION.has(name) && value != null) return undefined;
  }
  if (keyword === undefined || (keyword !== '@value' && type !== undefined)) return undefined;
  if (keyword !== '@graph') return { keyword, content, type, language };
  const node = language === undefined ? soleNode(content) : undefined;
  return (
    node && { keyword, content: node, contentPath: isArray(content) ? `${written}[0]` : written }
  );
}

/** A graph without a name that holds one node, which is what `"@container": "@graph"` makes. */
function soleNode(content: unknown): JsonObject | undefined {
  const [node, ...others] = asArray(content);
  return isObject(node) && others.length === 0 ? node : undefined;
}

/** `type` is resolved: an IRI, a name that stays relative, or a keyword. */
export function jsonLiteral(
  value: unknown,
  { type, language, listed }: { type?: string; language?: string; listed: boolean },
  prefixes?: ReadonlyMap<string, string>,
): Literal {
  const literal: { -readonly [Key in keyof Literal]: Literal[Key] } = {
    type: 'literal',
    text: typeof value === 'string' && type !== '@json' ? value : writeJson(value),
  };
  const datatype = datatypeOf(value, type);
  if (datatype) literal.datatype = datatype;
  if (language) literal.language = language;
  if (listed) literal.listed = true;
  if (prefixes) literal.prefixes = prefixes;
  return literal;
}

function datatypeOf(value: unknown, type: string | undefined): string | undefined {
  if (type === '@json') return `${RDF}JSON`;
  if (type && !type.startsWith('@')) return significantDatatype(mendIri(type));
  if (typeof value === 'number' || value instanceof ExactNumber) return `${XSD}decimal`;
  if (typeof value === 'boolean') return `${XSD}boolean`;
  return isArray(value) || isObject(value) ? `${RDF}JSON` : undefined;
}
