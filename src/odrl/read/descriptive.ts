import { ODRL } from '../../model/index.js';
import { words } from '../contexts/odrl-terms.js';
import { DCT, EDC, IDS } from '../contexts/prefixes.js';
import type { Term } from '../graph/graph.js';
import { localName } from './messages.js';

// The only statements that do not count. Each is listed by name: the vocabularies that they come
// from also have words for regions, periods and licences.

const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
const SKOS = 'http://www.w3.org/2004/02/skos/core#';
const OWL = 'http://www.w3.org/2002/07/owl#';
const PROV = 'http://www.w3.org/ns/prov#';
const VCARD = 'http://www.w3.org/2006/vcard/ns#';
const FOAF = 'http://xmlns.com/foaf/0.1/';
const SCHEMA = 'http://schema.org/';
const DC = 'http://purl.org/dc/elements/1.1/';

const DUBLIN_CORE = [
  'title alternative description comment',
  'creator publisher created issued modified language source replaces identifier',
] as const;

const DESCRIPTIVE: Record<string, readonly [anywhere: string, onPolicy: string]> = {
  [DCT]: DUBLIN_CORE,
  [DC]: DUBLIN_CORE,
  [RDFS]: ['label comment seeAlso isDefinedBy', ''],
  [SKOS]: [
    'prefLabel altLabel hiddenLabel definition note scopeNote editorialNote changeNote historyNote',
    '',
  ],
  [SCHEMA]: [
    'name alternateName description comment',
    'creator author publisher dateCreated datePublished dateModified inLanguage logo identifier',
  ],
  [FOAF]: ['name', 'maker logo'],
  [VCARD]: ['fn note', ''],
  [PROV]: ['', 'generatedAtTime'],
  [IDS]: ['name title label description comment summary', 'contractDate created modified'],
  'http://www.w3.org/ns/adms#': ['', 'identifier'],
};

const namesIn = (column: 0 | 1): ReadonlySet<string> =>
  new Set(
    Object.entries(DESCRIPTIVE).flatMap(([namespace, lists]) =>
      lists[column] === '' ? [] : words(lists[column]).map((word) => namespace + word),
    ),
  );
const [ANYWHERE, ON_POLICY] = [namesIn(0), namesIn(1)];

const BARE_ANYWHERE = new Set(
  words(
    'name title alternative label description definition comment note summary seeAlso isDefinedBy',
  ),
);
const BARE_ON_POLICY = new Set(words('creator publisher created issued modified identifier logo'));
/** What connectors add for their own records. `@type` is that of EDC's Java model. */
const BOOKKEEPING = new Set(
  words('id @type edctype providerId consumerId timestamp createdAt contractSigningDate'),
);

/** A word without a vocabulary of its own, which at most a connector's `@vocab` has claimed. */
export function bareWord(name: string): string | undefined {
  const word = localName(name);
  const namespace = name.slice(0, name.length - word.length);
  const isBare = namespace === '' || namespace === ODRL || namespace === EDC;
  return isBare || /^https:\/\/w3id\.org\/(dspace|tractusx)\//.test(namespace) ? word : undefined;
}

const withUsualScheme = (name: string): string =>
  name.replace(
    /^(?:https:\/\/(?=schema|www\.w3|purl|xmlns)|https?:\/\/www\.(?=schema))/,
    'http://',
  );

/** True for a statement that only tells people what a thing is, or who wrote a policy and when. */
export function isDescriptive(key: string, terms: readonly Term[], onPolicy = false): boolean {
  const word = bareWord(key);
  if (word === undefined) {
    const name = withUsualScheme(key);
    return ANYWHERE.has(name) || (onPolicy && ON_POLICY.has(name));
  }
  if (word === '_id' || (onPolicy && BOOKKEEPING.has(word))) return true;
  // A profile may use the same word for a relation, as the ODRL model does with `summary`.
  if (BARE_ANYWHERE.has(word)) return terms.every(isProse);
  return (
    onPolicy && BARE_ON_POLICY.has(word) && terms.every((term) => isProse(term) || isTyped(term))
  );
}

const IRI = /^\s*([a-z][a-z\d+.-]*:|#|\.{0,2}\/)\S+\s*$/i;
/** Not every code: `to`, `by` and `id` are more often words. */
const LANGUAGE_TAG =
  /^(ar|bg|ca|cs|da|de|el|en|es|et|eu|fi|fr|ga|hr|hu|it|ja|ko|lt|lv|mt|nb|nl|pl|pt|ro|ru|sk|sl|sv|tr|uk|zh)(-[a-z\d]+)*$/i;

/** A number, a truth value or a date. */
const isTyped = (term: Term): boolean =>
  term.type === 'literal' && !/(string|literal|html)$/i.test(term.datatype ?? 'string');

/** Text, or text by language. */
function isProse(term: Term): boolean {
  if (term.type === 'literal') return !isTyped(term) && !IRI.test(term.text);
  return (
    term.id === undefined &&
    [...term.properties].every(
      ([key, texts]) => LANGUAGE_TAG.test(bareWord(key) ?? '') && texts.every(isProse),
    )
  );
}

/** Ontology editors give these classes to everything. */
export const isClassOfAll = (name: string): boolean =>
  [`${OWL}NamedIndividual`, `${OWL}Thing`, `${RDFS}Resource`].includes(name);

const ONTOLOGY = [OWL, RDFS, SKOS, 'http://www.w3.org/2003/06/sw-vocab-status/ns#'];

/** True for the properties and classes with which a vocabulary defines its terms. */
export const isOntological = (name: string): boolean =>
  ONTOLOGY.some((namespace) => withUsualScheme(name).startsWith(namespace));

const GENERAL = ['http://purl.org/dc/', RDFS, SKOS, PROV, VCARD, FOAF, SCHEMA];

/** True for a name from a vocabulary that knows nothing of policies. It may still count. */
export const isGeneral = (name: string): boolean =>
  GENERAL.some((namespace) => withUsualScheme(name).startsWith(namespace));
