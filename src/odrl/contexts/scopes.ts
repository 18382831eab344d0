import { limitExceeded, ODRL, OdrlError, type Limits } from '../../model/index.js';
import { flatMap } from '../../values/index.js';
import { asArray, isObject, type JsonObject } from '../syntax/json-value.js';
import { builtInContext } from './built-in.js';
import { define, NO_DEFINITIONS, type Definitions } from './definitions.js';
import { mend } from './names.js';
import { mendNamespace } from './prefixes.js';
import type { Repairs } from './repairs.js';
import { Scope } from './scope.js';

/** Context documents by URL. They go before the built-in ones. */
export type ExtraContexts = Readonly<Record<string, object>>;

/** What brings a context into scope. */
type Source = 'embedded' | 'property' | 'type';

interface Request {
  readonly parent: Scope;
  readonly context: unknown;
  readonly source: Source;
  readonly key: unknown;
  readonly path: string;
}

const W3C_CONTEXT = 'http://www.w3.org/ns/odrl.jsonld';

const texts = new WeakMap<object, string>();

/** The built-in contexts never change, so each is written out once. */
function lastingText(context: object): string {
  const text = texts.get(context) ?? JSON.stringify(context);
  texts.set(context, text);
  return text;
}

/** Makes the scopes of one document, each once. Nothing is ever fetched. */
export class Scopes {
  readonly root: Scope;
  private readonly made: Record<Source, Map<Scope, Map<unknown, Scope>>> = {
    embedded: new Map(),
    property: new Map(),
    type: new Map(),
  };
  private readonly missing: Request[] = [];
  /** A context is asked for twice: when it is missed, and when it has been made. */
  private last?: { readonly context: unknown; readonly text: string };
  private work = 0;

  constructor(
    private readonly extra: ExtraContexts,
    private readonly limits: Limits,
    private readonly repairs: Repairs,
  ) {
    this.root = new Scope(NO_DEFINITIONS, undefined, repairs);
  }

  /**
   * The scope that `context` makes of `parent`. `jsonld` only works asynchronously, so the first
   * answer is nothing: ask again after `makeMissing`.
   */
  enter(parent: Scope, context: unknown, source: Source, path: string): Scope | undefined {
    // Embedded contexts repeat as text. Scoped ones are the same object each time.
    const key = source === 'embedded' ? this.textOf(context) : context;
    const scope = this.made[source].get(parent)?.get(key);
    if (!scope) this.missing.push({ parent, context, source, key, path });
    return scope;
  }

  private textOf(context: unknown): string {
    if (!this.last || this.last.context !== context)
      this.last = { context, text: JSON.stringify([context]) };
    return this.last.text;
  }

  get areMissing(): boolean {
    return this.missing.length > 0;
  }

  async makeMissing(): Promise<void> {
    for (const { parent, context, source, key, path } of this.missing.splice(0)) {
      const made = this.made[source].get(parent) ?? new Map<unknown, Scope>();
      if (made.has(key)) continue;
      this.repairs.path = path;
      const definitions = await this.apply(parent.definitions, context, 0);
      const previous = this.previousOf(parent, context, source);
      const scope = new Scope(definitions, { context, parent }, this.repairs, previous);
      this.made[source].set(parent, made.set(key, scope));
    }
  }

  /** As in `jsonld`: the first entry decides whether a context propagates, and `null` ends all. */
  private previousOf(parent: Scope, context: unknown, source: Source): Scope | undefined {
    const entries = this.entriesOf(context);
    if (entries.includes(null)) return undefined;
    const [first] = entries;
    const stated = isObject(first) ? first['@propagate'] : undefined;
    const propagates = typeof stated === 'boolean' ? stated : source !== 'type';
    return parent.previous ?? (propagates || entries.length === 0 ? undefined : parent);
  }

  /** With extra contexts in place of their URLs. `apply` refuses those that go too deep. */
  private entriesOf(context: unknown): unknown[] {
    return flatMap(asArray(context), (entry) => {
      if (isObject(entry) && '@context' in entry) return this.entriesOf(entry['@context']);
      const isExtra = typeof entry === 'string' && Object.hasOwn(this.extra, entry.trim());
      return isExtra ? this.entriesOf(this.extra[entry.trim()]) : [entry];
    });
  }

  private async apply(parent: Definitions, context: unknown, depth: number): Promise<Definitions> {
    if (depth > this.limits.nesting) {
      throw limitExceeded('nesting', this.limits.nesting, 'The @context', this.repairs.path);
    }
    let definitions = parent;
    for (const entry of asArray(context)) {
      if (entry == null) definitions = NO_DEFINITIONS;
      else if (typeof entry === 'string') definitions = await this.load(definitions, entry, depth);
      else if (isObject(entry)) definitions = await this.embed(definitions, entry, depth);
      else if (Array.isArray(entry)) definitions = await this.apply(definitions, entry, depth + 1);
      else {
        const message = 'A @context is a URL, an object, or an array of those.';
        throw new OdrlError('SYNTAX_ERROR', message, this.repairs.path);
      }
    }
    return definitions;
  }

  private async load(parent: Definitions, written: string, depth: number): Promise<Definitions> {
    const url = written.trim();
    if (Object.hasOwn(this.extra, url)) return this.apply(parent, this.extra[url], depth + 1);
    let context = builtInContext(url);
    if (!context && mendNamespace(url) === ODRL) {
      this.repairs.mendedNamespace(url, W3C_CONTEXT);
      context = builtInContext(W3C_CONTEXT);
    }
    if (context) return this.define(parent, context, lastingText(context));
    this.repairs.unknownContext(url);
    return parent;
  }

  private async embed(parent: Definitions, entry: JsonObject, depth: number): Promise<Definitions> {
    if ('@context' in entry) return this.apply(parent, entry['@context'], depth + 1);
    const { '@import': imported, '@vocab': vocabulary } = entry;
    let definitions = parent;
    let context = entry;
    let merged: JsonObject | undefined;
    if (typeof imported === 'string') {
      // An import is merged, so its terms see the prefixes and `@vocab` of the importing context.
      merged = this.importable(imported.trim());
      if (!merged) definitions = await this.load(definitions, imported, depth);
    }
    if (typeof vocabulary === 'string' && this.isContextUrl(vocabulary)) {
      this.repairs.mendedNamespace(`The @vocab ${vocabulary}`, 'a context');
      definitions = await this.load(definitions, vocabulary, depth);
      context = { ...entry, '@vocab': undefined };
    }
    for (const [term, value] of Object.entries(context)) {
      if (typeof value === 'string' && term !== '@import') mend(value, this.repairs);
    }
    if (merged) context = { ...merged, ...context };
    return this.define(definitions, context, JSON.stringify(context));
  }

  /** The context at a URL, if it is one object and imports nothing itself, as JSON-LD demands. */
  private importable(url: string): JsonObject | undefined {
    if (!Object.hasOwn(this.extra, url)) return builtInContext(url);
    const document = this.extra[url];
    const entries = asArray(
      isObject(document) && '@context' in document ? document['@context'] : document,
    );
    const [only] = entries;
    const isPlain = isObject(only) && !('@import' in only || '@context' in only);
    return isPlain && entries.length === 1 ? only : undefined;
  }

  private isContextUrl(url: string): boolean {
    return builtInContext(url) !== undefined || (url !== ODRL && mendNamespace(url) === ODRL);
  }

  /** Each context copies the terms before it, so many small ones over a large one add up. */
  private async define(parent: Definitions, context: JsonObject, key: string) {
    this.work += parent.active.mappings.size + Object.keys(context).length + 1;
    if (this.work > this.limits.expandedNodes) {
      const { expandedNodes } = this.limits;
      const what = 'The number of terms that the contexts define';
      throw limitExceeded('expandedNodes', expandedNodes, what, this.repairs.path);
    }
    return define(parent, context, key, this.repairs.path);
  }
}
