import { limitExceeded, OdrlError, type Limits } from '../../model/index.js';
import { excerpt } from './decode.js';

const DECLARATION = /<!--[^]*?(?:-->|$)|<!ENTITY\s+([^\s<>"']+)\s+(?:"([^"]*)"|'([^']*)')/g;
const REFERENCE = /&([^\s&;]+);/g;
const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

/**
 * The text of each internal entity that the document uses. External entities are never declared,
 * so using one is a syntax error and nothing is fetched.
 */
export function expandEntities(doctype: string, text: string, limits: Limits): Map<string, string> {
  const declared = new Map<string, string>();
  for (const [, name, double, single] of doctype.matchAll(DECLARATION)) {
    if (name !== undefined && !declared.has(name)) declared.set(name, double ?? single ?? '');
  }

  const expanded = new Map<string, string>();
  let characters = 0;
  const expand = (name: string, depth: number): string => {
    if (depth > limits.nesting) throw limitExceeded('nesting', limits.nesting, 'An XML entity');
    const value =
      expanded.get(name) ??
      declared.get(name)?.replace(REFERENCE, (_, inner: string) => expand(inner, depth + 1)) ??
      character(name);
    expanded.set(name, value);
    characters += value.length;
    if (characters > limits.entityExpansion) {
      throw limitExceeded('entityExpansion', limits.entityExpansion, 'The text of XML entities');
    }
    return value;
  };

  for (const [, name = ''] of text.matchAll(REFERENCE)) if (declared.has(name)) expand(name, 0);
  return expanded;
}

function character(name: string): string {
  const code = /^#(x[\da-f]+|\d+)$/i.test(name) ? Number(`0${name.slice(1)}`) : Infinity;
  const value = code <= 0x10ffff ? String.fromCodePoint(code) : PREDEFINED.get(name);
  if (value !== undefined) return value;
  const message = `The XML entity "${excerpt(name)}" has no text in the document. Nothing is fetched.`;
  throw new OdrlError('SYNTAX_ERROR', message);
}
