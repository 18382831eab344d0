import { XSD } from '../../model/index.js';
import { RDF } from '../contexts/prefixes.js';
import type { Scope } from '../contexts/scope.js';
import {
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
  readonly type?: string;
  readonly language?: string;
}

const CONTENT = new Set(['@value', '@list', '@set']);
const DECORATION = new Set(['@index', '@direction', '@context']);

/** An object that says anything more is a node, so that the rest is not lost. */
export function asWrapper(json: JsonObject, scope: Scope): Wrapper | undefined {
  let keyword, content, type, language;
  for (const key in json) {
    const name = scope.keyword(key) ?? '';
    const value = json[key];
    if (CONTENT.has(name) && keyword === undefined) [keyword, content] = [name, value];
    else if (name === '@type' && typeof value === 'string') type = value;
    else if (name === '@language' && typeof value === 'string') language = value;
    else if (!DECORATION.has(name) && value != null) return undefined;
  }
  if (keyword === undefined || (keyword !== '@value' && type !== undefined)) return undefined;
  return { keyword, content, type, language };
}

/** `type` is as the document writes it, on the value or in the definition of the key. */
export function jsonLiteral(
  value: unknown,
  scope: Scope,
  { type, language, listed }: { type?: string; language?: string; listed: boolean },
): Literal {
  const literal: { -readonly [Key in keyof Literal]: Literal[Key] } = {
    type: 'literal',
    text: typeof value === 'string' ? value : writeJson(value),
  };
  const datatype = type && !type.startsWith('@') ? scope.datatype(type) : ownDatatype(value);
  if (datatype) literal.datatype = datatype;
  if (language) literal.language = language;
  if (listed) literal.listed = true;
  return literal;
}

function ownDatatype(value: unknown): string | undefined {
  if (typeof value === 'number' || value instanceof ExactNumber) return `${XSD}decimal`;
  if (typeof value === 'boolean') return `${XSD}boolean`;
  return isArray(value) || isObject(value) ? `${RDF}JSON` : undefined;
}
