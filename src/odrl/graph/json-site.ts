import type { Key, Scope } from '../contexts/scope.js';
import { asArray, isObject, type JsonObject } from '../syntax/json-value.js';

/** Where values are written: under which key, and in which scopes. */
export interface Site {
  readonly key: Key;
  readonly scope: Scope;
  /** `scope` without the contexts of types, which do not reach into other nodes. */
  readonly inherited: Scope;
  /** The values name actions, operators or left operands. */
  readonly naming: boolean;
}

export const propagates = (context: unknown): boolean =>
  isObject(context) && context['@propagate'] === true;

/** The contexts that the types of an object bring into scope. */
export function typeContexts(json: JsonObject, scope: Scope): unknown[] {
  const { scoped } = scope.definitions;
  if (scoped.size === 0) return [];
  return Object.keys(json)
    .filter((key) => scope.keyword(key) === '@type')
    .flatMap((key) => asArray(json[key]))
    .filter((type): type is string => typeof type === 'string' && scoped.has(type))
    .sort()
    .map((type) => scoped.get(type));
}

/** The id that a string stands for, or nothing where it is text. */
export function idOf(text: string, type: string | undefined, site: Site): string | undefined {
  const { scope, naming } = site;
  const word = naming || type === '@vocab' ? scope.word(text, type === '@vocab') : undefined;
  if (word !== undefined || (type !== '@id' && type !== '@vocab')) return word;
  return text.includes(':') || (type === '@id' && !naming) ? scope.id(text) : undefined;
}

/** Writes into a member of a language, id, type or index map what its key says about it. */
export function withIndex(member: unknown, map: string, index: string, key: Key): unknown {
  if (index === '@none') return member;
  if (map === '@language') return { '@value': member, '@language': index };
  const property = map === '@index' ? key.definition?.['@index'] : map;
  const node = map === '@type' && typeof member === 'string' ? { '@id': member } : member;
  if (property === undefined || !isObject(node)) return member;
  if (!(property in node)) return { ...node, [property]: index };
  return map === '@id' ? node : { ...node, [property]: [index, ...asArray(node[property])] };
}
