import { VERBATIM_NAME, type AtomicConstraint, type Reading } from '../../model/index.js';
import { toLiteral, type Value } from '../../values/index.js';
import { ODRL_TERMS } from '../contexts/odrl-terms.js';
import { EDC, RDF, WELL_KNOWN_PREFIXES } from '../contexts/prefixes.js';
import { Names, plainValue, readsAsItself, type Position } from '../read/index.js';
import { PREFIXES, type Literal, type Reference } from './tree.js';

const DECLARED = new Map(Object.entries(PREFIXES));

/** Absolute, and of characters that no format escapes. */
const IRI =
  /^[a-z][a-z\d+.-]*:(?:[\w!#$&'()*+,./:;=?@~-]|%[\da-f]{2}|(?=[^\0-\x7f])[\p{L}\p{N}])+$/iu;
/** Parsers remove dot segments, and a defect of the ODRL context makes `industry` a prefix. */
const ALTERED_IRI = /[/:]\.\.?(?:[/?#]|$)|^industry:|#.*#/;

/** As an action, left operand or operator, a word that the ODRL context defines becomes its IRI. */
const isContextWord = (text: string) =>
  ODRL_TERMS.has(text) || WELL_KNOWN_PREFIXES.has(text) || text === 'type';

/**
 * Writes each name in the plainest way that reads back as that name: an IRI, else text, else
 * verbatim. The last is for a name that looks like a number, a term or an alias, and is not one.
 */
export function speller(reading: Reading) {
  const names = new Names(reading.aliases);
  const written = (text: string, isPlain: boolean): Literal | Reference => {
    // Blank nodes and the empty list are structure, never names.
    if (!isPlain || text.startsWith('_:') || text === `${RDF}nil`) {
      return { kind: 'literal', text, datatype: VERBATIM_NAME };
    }
    const isIri = IRI.test(text) && !ALTERED_IRI.test(text);
    return isIri ? { kind: 'reference', iri: text } : { kind: 'literal', text };
  };
  const name = (text: string, position: Position) => {
    const isWord = position !== 'thing' && isContextWord(text);
    return written(text, !isWord && readsAsItself(names, text, position, DECLARED));
  };

  const value = (right: Value, constraint: AtomicConstraint): Literal | Reference => {
    const { text, datatype } = toLiteral(right);
    const plain = () => plainValue(names, text, constraint, DECLARED);
    switch (right.kind) {
      case 'name': {
        if (constraint.byReference) return name(text, 'thing');
        const read = plain();
        return written(text, read?.kind === 'name' && read.text === text);
      }
      case 'offset':
        return plain()?.kind === 'offset'
          ? { kind: 'literal', text }
          : { kind: 'literal', text, datatype: `${EDC}dateExpression` };
      default:
        return { kind: 'literal', text, datatype };
    }
  };
  return { name, value };
}
