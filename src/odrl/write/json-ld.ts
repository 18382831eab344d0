import { coveredActions, ODRL, OTHER_ROLES, USE } from '../../model/index.js';
import { LEFT_OPERANDS, OPERATORS } from '../contexts/odrl-terms.js';
import { prefixed, type Resource, type Term } from './tree.js';

const CONTEXT = 'http://www.w3.org/ns/odrl.jsonld';

/** The published context lacks these words or, in some version, maps them to the wrong IRI. */
const UNSAFE_WORDS = new Set(['neq', 'industry', 'device', 'system', 'synchronize']);

const shortName = (iri: string) => (iri.startsWith(ODRL) ? iri.slice(ODRL.length) : undefined);

const WORDS = new Set(
  [
    ...[USE, `${ODRL}transfer`].flatMap(coveredActions).flatMap((iri) => shortName(iri) ?? []),
    ...LEFT_OPERANDS,
    ...OPERATORS,
    ...['perm', 'prohibit', 'invalid'],
  ].filter((word) => !UNSAFE_WORDS.has(word)),
);

/** Under these keys the context reads text as a word or an IRI. */
const WORD_KEYS = new Set(['action', 'conflict', 'leftOperand', 'operator']);
/** Under these it reads text as an IRI. */
const IRI_KEYS = new Set([
  'target',
  'assignee',
  'assigner',
  'source',
  ...OTHER_ROLES.map(shortName),
]);
/** These hold an array even for one item, as in the examples of the specification. */
const ARRAY_KEYS = new Set(
  'permission prohibition obligation duty remedy consequence constraint refinement'.split(' '),
);

/** Compact JSON-LD that needs no context but the published one, and loses nothing under it. */
export function writeJsonLd(root: Resource): object {
  return { '@context': CONTEXT, ...node(root) };
}

function node({ id, type, properties }: Resource): object {
  const json: Record<string, unknown> = {
    ...(type && { '@type': shortName(type) }),
    ...(id && { uid: id }),
  };
  for (const [predicate, terms] of properties) {
    const key = shortName(predicate) ?? prefixed(predicate) ?? predicate;
    const values = terms.map((term) => value(term, key));
    json[key] = values.length > 1 || ARRAY_KEYS.has(key) ? values : values[0];
  }
  return json;
}

function value(term: Term, key: string): unknown {
  const coerced = WORD_KEYS.has(key) || IRI_KEYS.has(key);
  switch (term.kind) {
    case 'resource':
      return node(term);
    case 'list':
      return { '@list': term.items.map(node) };
    case 'reference': {
      const word = shortName(term.iri);
      if (word && WORDS.has(word) && WORD_KEYS.has(key)) return word;
      const iri = prefixed(term.iri) ?? term.iri;
      return coerced ? iri : { '@id': iri };
    }
    case 'literal':
      if (term.datatype) {
        return { '@value': term.text, '@type': prefixed(term.datatype) ?? term.datatype };
      }
      return coerced || key === 'rightOperandReference' ? { '@value': term.text } : term.text;
  }
}
