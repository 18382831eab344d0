import { limitExceeded, ODRL, OdrlError, type Limits } from '../../model/index.js';
import { asArray, isObject, type JsonObject } from '../syntax/json-value.js';
import { builtInContext } from './built-in.js';
import { define, NO_DEFINITIONS, type Definitions } from './definitions.js';
import { mend } from './names.js';
import { mendNamespace } from './prefixes.js';
import type { Repairs } from './repairs.js';
import { Scope } from './scope.js';

/** Context documents by URL. They go before the built-in ones. */
export type ExtraContexts = Readonly<Record<string, object>>;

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
  private readonly made = new Map<Scope, Map<unknown, Scope>>();
  private work = 0;

  constructor(
    private readonly extra: ExtraContexts,
    private readonly limits: Limits,
    private readonly repairs: Repairs,
  ) {
    this.root = new Scope(NO_DEFINITIONS, undefined, repairs);
  }

  /**
   * The scope that `context` makes of `parent`; a promise only the first time. `key` tells contexts
   * apart: the text of an embedded one, the identity of a scoped one.
   */
  enter(parent: Scope, context: unknown, key: unknown = context): Scope | Promise<Scope> {
    return this.made.get(parent)?.get(key) ?? this.make(parent, context, key);
  }

  private async make(parent: Scope, context: unknown, key: unknown): Promise<Scope> {
    const definitions = await this.apply(parent.definitions, context, 0);
    const scope = new Scope(definitions, { context, parent }, this.repairs);
    this.made.set(parent, (this.made.get(parent) ?? new Map<unknown, Scope>()).set(key, scope));
    return scope;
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
    if (typeof imported === 'string') definitions = await this.load(definitions, imported, depth);
    if (typeof vocabulary === 'string' && this.isContextUrl(vocabulary)) {
      this.repairs.mendedNamespace(`The @vocab ${vocabulary}`, 'a context');
      definitions = await this.load(definitions, vocabulary, depth);
      context = { ...entry, '@vocab': undefined };
    }
    for (const [term, value] of Object.entries(context)) {
      if (typeof value === 'string' && term !== '@import') mend(value, this.repairs);
    }
    return this.define(definitions, context, JSON.stringify(context));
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
