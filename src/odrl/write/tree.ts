import { ODRL, XSD } from '../../model/index.js';
import { RDF } from '../contexts/prefixes.js';

export const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';

/** The only prefixes that exports declare. The published ODRL context has them too. */
export const PREFIXES = { odrl: ODRL, rdf: RDF, rdfs: RDFS, xsd: XSD } as const;

/** What every format is written from. Only the root has an id, and no resource is shared. */
export interface Resource {
  readonly kind: 'resource';
  readonly id?: string;
  readonly type?: string;
  /** Each has at least one term. */
  readonly properties: readonly Property[];
}

export type Property = readonly [predicate: string, terms: readonly Term[]];

export interface Literal {
  readonly kind: 'literal';
  readonly text: string;
  readonly datatype?: string;
}

/** `iri` needs no escape in any format but XML. */
export interface Reference {
  readonly kind: 'reference';
  readonly iri: string;
}

export type Term =
  Resource | Literal | Reference | { readonly kind: 'list'; readonly items: readonly Resource[] };

/** `odrl:use` for its IRI; undefined where no prefix fits. */
export function prefixed(iri: string): string | undefined {
  for (const [prefix, namespace] of Object.entries(PREFIXES)) {
    const local = iri.slice(namespace.length);
    if (iri.startsWith(namespace) && /^[A-Za-z]\w*$/.test(local)) return `${prefix}:${local}`;
  }
  return undefined;
}
