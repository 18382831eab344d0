import type { Key, Scope } from '../contexts/scope.js';
import type { Scopes } from '../contexts/scopes.js';
import { asArray, type JsonObject } from '../syntax/json-value.js';

// Which contexts apply where. This follows `jsonld` step by step, also where it departs from the
// specification. A function that gives nothing is waiting for `Scopes.makeMissing`.

/** Where values are written: under which key, and in which scope. */
export interface Site {
  readonly key: Key;
  /** The term whose context and `@type` the values take. */
  readonly term: string;
  readonly scope: Scope;
  /** The prefixes of the node that has the values. */
  readonly prefixes: ReadonlyMap<string, string>;
  /** The values name actions, operators or left operands. */
  readonly naming: boolean;
  /** The values are members of a map, which keep the contexts that do not propagate. */
  readonly indexed: boolean;
}

/** The scopes of one JSON object. */
export interface ObjectScopes {
  /** The scope that its own `@context` is added to. */
  readonly outer: Scope;
  /** The scope of its types, which is without the contexts that they bring. */
  readonly untyped: Scope;
  /** The scope of its keys. */
  readonly scope: Scope;
}

export function enterObject(
  scopes: Scopes,
  json: JsonObject,
  site: Site,
  path: string,
): ObjectScopes | undefined {
  let outer: Scope | undefined = site.scope;
  const scoped = outer.definitions.scoped.get(site.term);
  if (outer.previous && !site.indexed && !isValueOrReference(json, outer)) outer = outer.previous;
  if (scoped !== undefined) outer = scopes.enter(outer, scoped, 'property', path);
  if (!outer) return undefined;

  const embedded = json['@context'];
  const untyped = embedded === undefined ? outer : scopes.enter(outer, embedded, 'embedded', path);
  const scope = untyped && enterTypes(scopes, json, untyped, path);
  return scope && { outer, untyped, scope };
}

function isValueOrReference(json: JsonObject, scope: Scope): boolean {
  const keys = Object.keys(json);
  if (keys.length > 2 || keys.includes('@context')) return false;
  return keys.some(
    (key) => scope.declares(key, '@value') || (keys.length === 1 && scope.declares(key, '@id')),
  );
}

function enterTypes(scopes: Scopes, json: JsonObject, untyped: Scope, path: string) {
  const { scoped } = untyped.definitions;
  if (scoped.size === 0) return untyped;
  const keys = Object.keys(json).filter((key) => untyped.declares(key, '@type'));
  let scope: Scope | undefined = untyped;
  for (const key of keys.sort()) {
    const types = asArray(json[key]).filter((type) => typeof type === 'string');
    for (const type of types.sort()) {
      if (scoped.has(type)) scope &&= scopes.enter(scope, scoped.get(type), 'type', path);
    }
  }
  return scope;
}

/** The scope of the members under each key of a type map. Each builds on the keys before it. */
export function enterTypeMap(
  scopes: Scopes,
  map: JsonObject,
  site: Site,
  path: string,
): ReadonlyMap<string, Scope> | undefined {
  const byType = new Map<string, Scope>();
  let scope: Scope | undefined = site.scope.previous ?? site.scope;
  for (const type of Object.keys(map).sort()) {
    const context: unknown = scope.definitions.scoped.get(type);
    if (context !== undefined) scope = scopes.enter(scope, context, 'type', path);
    if (!scope) return undefined;
    byType.set(type, scope);
  }
  return byType;
}

/** The id that a string stands for under a term of that `@type`, or nothing where it is text. */
export function idOf(text: string, type: string | undefined, site: Site): string | undefined {
  const { scope, naming } = site;
  if (type === '@vocab') return scope.inVocabulary(text);
  if (type !== '@id') return undefined;
  return !naming || scope.makesAbsolute(text) ? scope.id(text) : scope.word(text);
}
