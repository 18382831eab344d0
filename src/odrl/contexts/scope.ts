import { ODRL, XSD } from '../../model/index.js';
import { resolveAgainst, type Definitions, type TermDefinition } from './definitions.js';
import { expand, mend, settle, significantDatatype } from './names.js';
import { ODRL_TERMS, words } from './odrl-terms.js';
import { EDC, expandPrefix } from './prefixes.js';
import type { Repairs } from './repairs.js';

/** What a key of a JSON object stands for. */
export interface Key {
  /** A keyword, an IRI, or the key as written. */
  readonly name: string;
  readonly definition?: TermDefinition;
  /** The context that applies to its values. */
  readonly context?: unknown;
}

/** Words that mean something without a context, in lower case. No `@vocab` claims them. */
const RESERVED = new Set([
  ...[...ODRL_TERMS.keys()].map((word) => word.toLowerCase()),
  ...words('equals in anyof gte geq lte leq neg'),
]);

const ALIASES = new Map([
  ['uid', '@id'],
  ['type', '@type'],
]);

/** The contexts in force at one place of one document, and how names resolve there. */
export class Scope {
  private readonly keys = new Map<string, Key>();
  private readonly terms = new Map<string, string>();

  constructor(
    readonly definitions: Definitions,
    /** The context that made this scope, as written, and the scope that it was added to. */
    private readonly origin: { readonly context: unknown; readonly parent: Scope } | undefined,
    private readonly repairs: Repairs,
  ) {}

  /** The entries of one `@context` that would make this scope. */
  contexts(): unknown[] {
    const chain: unknown[] = [];
    for (let link = this.origin; link; link = link.parent.origin) chain.push(link.context);
    return chain.reverse().flat();
  }

  key(written: string): Key {
    let key = this.keys.get(written);
    if (key === undefined) {
      const word = written.trim();
      const definition = this.definition(word);
      const resolved = definition || !ALIASES.has(word) ? this.term(word) : word;
      const name = ALIASES.get(resolved) ?? resolved;
      key = { name, definition, context: this.definitions.scoped.get(word) };
      this.keys.set(written, key);
    }
    return key;
  }

  /** The keyword that a key stands for. Never warns, so it may be asked before all contexts apply. */
  keyword(written: string): string | undefined {
    const word = written.trim();
    const name = this.definition(word)?.['@id'] ?? ALIASES.get(word) ?? word;
    return name.startsWith('@') ? name : undefined;
  }

  /** Resolves the name of a property or class. */
  term(written: string): string {
    let name = this.terms.get(written);
    if (name === undefined) {
      const word = written.trim();
      const swallowed = ODRL_TERMS.has(word) && this.definitions.active['@vocab'] !== ODRL;
      const iri = this.defined(word) ?? (swallowed ? word : this.inVocabulary(word));
      name = word.startsWith('@') ? word : settle(iri ?? this.expand(word), this.repairs);
      this.terms.set(written, name);
    }
    return name;
  }

  /** Resolves an id. Without a `@base`, a relative one stays as written. */
  id(written: string): string {
    const name = written.trim();
    const base = this.definitions.active['@base'];
    if (name.includes(':') || !base || base === EDC) return this.expand(name);
    return resolveAgainst(base, name);
  }

  /** The IRI that the context gives an action, operator or left operand, if it gives one. */
  word(written: string, byVocabulary: boolean): string | undefined {
    const word = written.trim();
    const defined = this.definitions.prefixes.has(word) ? undefined : this.defined(word);
    if (defined !== undefined) return defined.startsWith('@') ? undefined : defined;
    return byVocabulary && !isReserved(word) ? this.inVocabulary(word) : undefined;
  }

  datatype(written: string): string | undefined {
    const word = written.trim().replace(/^xsd[/#]/, XSD);
    const defined = ODRL_TERMS.has(word) ? undefined : this.defined(word);
    return significantDatatype(defined ?? this.expand(word));
  }

  private definition(word: string): TermDefinition | undefined {
    // A term set to null would make a strict reader drop what is said under it.
    const definition = this.definitions.active.mappings.get(word);
    return definition?.['@id'] ? definition : undefined;
  }

  private defined(word: string): string | undefined {
    const iri = this.definition(word)?.['@id'];
    return iri ? expandPrefix(iri, this.definitions.prefixes) : undefined;
  }

  private inVocabulary(word: string): string | undefined {
    const vocabulary = this.definitions.active['@vocab'];
    if (!vocabulary || vocabulary === EDC || word.includes(':')) return undefined;
    return mend(expandPrefix(vocabulary + word, this.definitions.prefixes), this.repairs);
  }

  private expand(name: string): string {
    return expand(name, this.definitions.prefixes, this.repairs);
  }
}

export function isReserved(word: string): boolean {
  return RESERVED.has(word.trim().toLowerCase());
}
