import jsonld from 'jsonld';
import { OdrlError } from '../../model/index.js';
import { excerpt } from '../syntax/decode.js';
import { isObject, type JsonObject } from '../syntax/json-value.js';
import { ODRL_TERMS } from './odrl-terms.js';
import { EDC, hasScheme, mendIri, mendNamespace } from './prefixes.js';

/** A term definition as `jsonld` processes it. */
export interface TermDefinition {
  readonly '@id'?: string | null;
  readonly '@type'?: string;
  readonly '@container'?: readonly string[];
  readonly '@index'?: string;
  readonly reverse?: boolean;
  readonly _prefix?: boolean;
}

interface ActiveContext {
  readonly mappings: ReadonlyMap<string, TermDefinition | null>;
  readonly '@vocab'?: string;
  readonly '@base'?: string | null;
}

/** What the published types of `jsonld` leave out. */
const processor = jsonld as unknown as {
  processContext(active: ActiveContext | null, local: unknown): Promise<ActiveContext>;
  url: { prependBase(base: string, iri: string): string };
};

/** What a series of contexts defines. Immutable, so documents share it. */
export interface Definitions {
  readonly active: ActiveContext;
  readonly prefixes: ReadonlyMap<string, string>;
  /** The contexts that terms bring into scope. `jsonld` never sees them, so it loads nothing. */
  readonly scoped: ReadonlyMap<string, unknown>;
}

export const NO_DEFINITIONS: Definitions = {
  active: { mappings: new Map() },
  prefixes: new Map(),
  scoped: new Map(),
};

export const resolveAgainst = (base: string, name: string): string =>
  processor.url.prependBase(base, name);

/** Documents repeat a few contexts. The cache starts afresh when it holds this many terms. */
const CACHED_TERMS = 100_000;
let cache = new WeakMap<Definitions, Map<string, Definitions>>();
let cachedTerms = 0;

/** Adds one context object, whose text is `key`, to what is defined. */
export async function define(
  parent: Definitions,
  context: JsonObject,
  key: string,
  path?: string,
): Promise<Definitions> {
  const cached = cache.get(parent)?.get(key);
  if (cached) return cached;
  const definitions = await process(parent, context, path);
  cachedTerms += definitions.active.mappings.size + key.length / 100 + 1;
  if (cachedTerms > CACHED_TERMS) [cache, cachedTerms] = [new WeakMap(), 0];
  else
    cache.set(parent, (cache.get(parent) ?? new Map<string, Definitions>()).set(key, definitions));
  return definitions;
}

/** JSON-LD reserves every word of this form, whether or not it is a keyword yet. */
export const looksLikeKeyword = (word: string): boolean => /^@[A-Za-z]+$/.test(word);

/** Of the keywords of a context, only these bear on names. */
const isRelevant = (key: string): boolean =>
  key === '@vocab' || key === '@base' || (key !== '' && !looksLikeKeyword(key));

async function process(
  parent: Definitions,
  context: JsonObject,
  path?: string,
): Promise<Definitions> {
  const scoped = new Map(parent.scoped);
  const entries = Object.entries(context)
    .filter(([term, definition]) => isRelevant(term) && definition !== undefined)
    .map(([term, definition]): [string, unknown] => {
      scoped.delete(term);
      if (typeof definition === 'string' && term !== '@base') {
        return [term, mendNamespace(definition.trim())];
      }
      if (!isObject(definition)) return [term, definition];
      if ('@context' in definition) scoped.set(term, definition['@context']);
      const kept = Object.entries(definition).filter(
        ([key]) => key !== '@context' && key !== '@protected',
      );
      return [term, Object.fromEntries(kept)];
    });

  try {
    const start =
      parent === NO_DEFINITIONS ? await processor.processContext(null, null) : parent.active;
    const active = await processor.processContext(start, await withImpliedIris(start, entries));
    const prefixes = new Map<string, string>();
    for (const [term, definition] of active.mappings) {
      const id = definition?.['@id'];
      if (id && definition._prefix && term !== '_') prefixes.set(term, mendIri(id));
    }
    return { active, prefixes, scoped };
  } catch (error) {
    const cause = excerpt(error instanceof Error ? error.message : String(error));
    throw new OdrlError('SYNTAX_ERROR', `The @context is not valid. ${cause}`, path);
  }
}

/** A word of ODRL may be given a type or container without its IRI, unless a `@vocab` claims it. */
async function withImpliedIris(
  parent: ActiveContext,
  entries: readonly [string, unknown][],
): Promise<JsonObject> {
  const context = Object.fromEntries(entries);
  const lacking = entries.filter(
    ([term, definition]) =>
      ODRL_TERMS.has(term) &&
      isObject(definition) &&
      (definition['@id'] ?? term) === term &&
      definition['@id'] !== null &&
      !('@reverse' in definition),
  );
  if (lacking.length === 0) return context;
  const defaults = Object.fromEntries(entries.filter(([term]) => looksLikeKeyword(term)));
  const vocabulary = (await processor.processContext(parent, defaults))['@vocab'] ?? '';
  if (hasScheme(vocabulary) && vocabulary !== EDC) return context;
  for (const [term, definition] of lacking) {
    context[term] = { ...(definition as JsonObject), '@id': ODRL_TERMS.get(term) };
  }
  return context;
}
