import { ODRL, XSD } from '../../model/index.js';
import {
  looksLikeKeyword,
  resolveAgainst,
  type Definitions,
  type TermDefinition,
} from './definitions.js';
import { expand, mend, settle } from './names.js';
import { ODRL_TERMS, words } from './odrl-terms.js';
import { EDC, hasScheme, mendIri } from './prefixes.js';
import type { Repairs } from './repairs.js';

/** What a key of a JSON object stands for. */
export interface Key {
  /** A keyword, an IRI, or the key as written. */
  readonly name: string;
  /** The word under which a context would define it. */
  readonly term: string;
  readonly definition?: TermDefinition;
  /** The context that applies to its values. */
  readonly context?: unknown;
}

/** Words that mean something without a context, in lower case. Only an absolute IRI claims them. */
const RESERVED = new Set([
  ...[...ODRL_TERMS.keys()].map((word) => word.toLowerCase()),
  ...words('equals in anyof gte geq lte leq neg'),
]);

const ALIASES = new Map([
  ['uid', '@id'],
  ['type', '@type'],
]);

/**
 * The contexts in force at one place of one document, and how names resolve there: as in `jsonld`
 * where that gives an absolute IRI, and else by a repair.
 */
export class Scope {
  private readonly keys = new Map<string, Key>();
  private readonly types = new Map<string, string>();

  constructor(
    readonly definitions: Definitions,
    /** The context that made this scope, as written, and the scope that it was added to. */
    private readonly origin: { readonly context: unknown; readonly parent: Scope } | undefined,
    private readonly repairs: Repairs,
    /** The scope that nested nodes return to, where a context does not propagate. */
    readonly previous?: Scope,
  ) {}

  /** The entries of one `@context` that would make this scope, if it has no `previous`. */
  contexts(): unknown[] {
    const chain: unknown[] = [];
    for (let link = this.origin; link; link = link.parent.origin) chain.push(link.context);
    return chain.reverse().flat();
  }

  key(written: string): Key {
    let key = this.keys.get(written);
    if (key === undefined) {
      const term = this.termIn(written);
      const definition = this.definition(term);
      const resolved = definition || !ALIASES.has(term) ? this.property(term) : term;
      const name = ALIASES.get(resolved) ?? resolved;
      key = { name, term, definition, context: this.definitions.scoped.get(term) };
      this.keys.set(written, key);
    }
    return key;
  }

  /** The keyword that a key stands for. Never warns, so it may be asked before all contexts apply. */
  keyword(written: string): string | undefined {
    const term = this.termIn(written);
    const name = this.definition(term)?.['@id'] ?? ALIASES.get(term) ?? term;
    return name.startsWith('@') ? name : undefined;
  }

  /** True where a key is that keyword to `jsonld` too, and not only by a repair. */
  declares(written: string, keyword: string): boolean {
    return written === keyword || this.definition(written)?.['@id'] === keyword;
  }

  /** The `@type` that the values of a term are given. */
  coercion(term: string): string | undefined {
    return this.definition(term)?.['@type'];
  }

  isReverse(term: string): boolean {
    return this.definition(term)?.reverse === true;
  }

  /** Resolves the name of a class. */
  type(written: string): string {
    let name = this.types.get(written);
    if (name === undefined) {
      name = settle(this.inVocabulary(written) ?? written.trim(), this.repairs);
      this.types.set(written, name);
    }
    return name;
  }

  /** Resolves an id. Without a `@base`, a relative one stays as written. */
  id(written: string): string {
    const name = written.trim();
    const base = this.definitions.active['@base'];
    if (!base || this.isQualified(name)) return this.expand(name);
    const iri = mend(resolveAgainst(base, name), this.repairs);
    return base === EDC && iri === EDC + name ? name : iri;
  }

  /** True where `id` gives an absolute IRI, other than a bare name in EDC's namespace. */
  makesAbsolute(written: string): boolean {
    const base = this.definitions.active['@base'] ?? '';
    return this.isQualified(written.trim()) || (base !== EDC && hasScheme(base));
  }

  /** The IRI of a word where JSON-LD looks at terms, `@vocab` and `@base`; none if it stays bare. */
  inVocabulary(written: string): string | undefined {
    const word = this.termIn(written);
    const { mappings, '@vocab': vocabulary, '@base': base } = this.definitions.active;
    if (mappings.has(word)) return this.defined(word);
    if (this.isQualified(word)) return this.expand(word);
    if (vocabulary === EDC || looksLikeKeyword(word) || !(vocabulary ?? base)) return undefined;
    const iri = vocabulary ? mend(mendIri(vocabulary + word), this.repairs) : this.id(word);
    return hasScheme(iri) || (iri !== word && !isReserved(word)) ? iri : undefined;
  }

  /** A repair: the IRI of an action, operator or left operand that is a term, written as text. */
  word(written: string): string | undefined {
    const word = written.trim();
    return this.definitions.prefixes.has(word) ? undefined : this.defined(word);
  }

  /** Resolves the `@type` of a value. */
  datatype(written: string): string {
    if (this.declares(written, '@json')) return '@json';
    return this.inVocabulary(written) ?? written.trim().replace(/^xsd[/#]/, XSD);
  }

  /** A word of ODRL that only falls under a `@vocab` is ODRL's. */
  property(term: string): string {
    const iri = this.definition(term)?.['@id'];
    if (iri) return iri.startsWith('@') ? iri : settle(mendIri(iri), this.repairs);
    if (looksLikeKeyword(term)) return term;
    if (this.isQualified(term)) return settle(this.expand(term), this.repairs);
    const vocabulary = this.definitions.active['@vocab'];
    const isBare = !vocabulary || (ODRL_TERMS.has(term) && vocabulary !== ODRL);
    return settle(isBare ? term : mend(mendIri(vocabulary + term), this.repairs), this.repairs);
  }

  private termIn(written: string): string {
    const word = written.trim();
    return word === written || this.definitions.active.mappings.has(written) ? written : word;
  }

  private definition(word: string): TermDefinition | undefined {
    // A term set to null would make a strict reader drop what is said under it.
    const definition = this.definitions.active.mappings.get(word);
    return definition?.['@id'] ? definition : undefined;
  }

  private defined(word: string): string | undefined {
    const iri = this.definition(word)?.['@id'];
    return iri && !iri.startsWith('@') ? mendIri(iri) : undefined;
  }

  /** A colon alone does not keep `@vocab` and `@base` away: `2025:1` and `a/b:c` are relative. */
  private isQualified(name: string): boolean {
    const colon = name.indexOf(':');
    if (colon <= 0) return false;
    return (
      name.startsWith('//', colon + 1) ||
      hasScheme(name) ||
      this.definitions.prefixes.has(name.slice(0, colon))
    );
  }

  private expand(name: string): string {
    return expand(name, this.definitions.prefixes, this.repairs);
  }
}

export function isReserved(word: string): boolean {
  return RESERVED.has(word.trim().toLowerCase());
}
