import { XSD } from '../model/index.js';
import { isMetadata, KEYS, type GraphNode, type Term } from '../odrl/index.js';
import { keyOf, lastWord } from './vocabulary.js';

/** Metadata that may bind whoever accepts the offer. */
const LEGAL = new Set(['license', 'rights', 'accessRights']);
/** What connectors add for their own records. */
const BOOKKEEPING = new Set(['id', '@type', 'edctype', 'createdAt', 'timestamp', 'providerId']);

/**
 * What an offer says beside its rules that is in no fingerprint and may still matter: a licence, or
 * a property that the reader does not know. In one spelling, whatever the order.
 */
export function remarksOf(offer: GraphNode): string {
  const matters = (name: string): boolean =>
    LEGAL.has(lastWord(name)) ||
    !(KEYS.includes(keyOf(name)) || isMetadata(name) || BOOKKEEPING.has(lastWord(name)));
  return JSON.stringify(statementsOf(offer, matters));
}

function statementsOf(node: GraphNode, matters: (name: string) => boolean): unknown[] {
  return [...node.properties]
    .filter(([name]) => matters(name))
    .flatMap(([name, terms]) => terms.flatMap(contentOf).map((content) => [name, content]))
    .map((statement) => ({ statement, order: JSON.stringify(statement) }))
    .sort((a, b) => (a.order < b.order ? -1 : Number(a.order > b.order)))
    .map(({ statement }) => statement);
}

/** Nothing for an empty object. */
function contentOf(term: Term): unknown[] {
  if (term.type === 'literal') {
    // 5 and "5" say the same, but a datatype of the provider's own may be a currency.
    const { text, datatype = XSD } = term;
    return [datatype.startsWith(XSD) ? text : [text, datatype]];
  }
  const statements = [...[...term.types].sort(), ...statementsOf(term, () => true)];
  if (statements.length > 0) return [[term.id, statements]];
  return term.id === undefined ? [] : [term.id];
}
