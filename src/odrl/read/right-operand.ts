import { ODRL, UNINTERPRETED, XSD, type AtomicConstraint } from '../../model/index.js';
import { flatMap, nameValue, toLiteral } from '../../values/index.js';
import { contentOfNode } from './content.js';
import { edcListIn, JAVA_DUMP, jsonListIn } from './list-in-text.js';
import { AMBIGUOUS, toPlainNumber } from './local-formats.js';
import { quote } from './messages.js';
import { nameOf } from './name.js';
import { invalid, isVerbatim, weightOf, type Item, type Session } from './session.js';
import { isNumericOperand, readStandIn, readValue } from './value.js';
import { wrapperOf } from './wrapper.js';

const odrl = (words: string) => new Set(words.split(' ').map((word) => ODRL + word));
export const ORDERING = odrl('lt lteq gt gteq');
const OVER_LISTS = odrl('isAnyOf isNoneOf isAllOf');

/** Several values of these are coordinates or sides, whose order counts. */
const TUPLE_OPERANDS = odrl(
  'absolutePosition absoluteSpatialPosition absoluteTemporalPosition absoluteSize relativePosition ' +
    'relativeSpatialPosition relativeTemporalPosition relativeSize resolution spatialCoordinates',
);

export interface Comparison {
  readonly operand: string;
  readonly operator: string;
  /** The constraint's `dataType`. */
  readonly datatype: string | undefined;
}

/** The values, and the operator: one of our own if a value cannot be compared with others. */
export function readRightOperand(
  session: Session,
  written: readonly Item[],
  comparison: Comparison,
): Pick<AtomicConstraint, 'operator' | 'values'> {
  const { operand, operator } = comparison;
  const unwrapped = flatMap(written, (item) => unwrap(session, item, operator));
  const listed = flatMap(unwrapped, (item) => fromEdcText(session, item));
  const items = splitListInText(session, listed, comparison);
  let interpreted = true;
  const values = items.map((item) => {
    const { term, prefixes, path } = item;
    session.spend(weightOf(term), path);
    const opaque = javaObjectDump(session, item) ?? structuredValue(session, item);
    if (opaque !== undefined) {
      interpreted = false;
      return nameValue(opaque);
    }
    const text = term.type === 'literal' ? term.text : (term.id ?? '');
    const datatype = datatypeOf(item, comparison.datatype);
    const ordered = ORDERING.has(operator);
    const written = { text, datatype, operand, ordered, prefixes, path };
    const standIn = readStandIn(written, session);
    if (standIn) interpreted = false;
    return standIn ?? readValue(written, session);
  });
  const word = operator.startsWith(ODRL) ? operator.slice(ODRL.length) : operator;
  const uninterpreted = UNINTERPRETED + word;
  if (values.length > 1 && TUPLE_OPERANDS.has(operand) && !OVER_LISTS.has(operator)) {
    const tuple = values.map((value) =>
      value.kind === 'name' ? JSON.stringify(value.text) : toLiteral(value).text,
    );
    return { operator: uninterpreted, values: [nameValue(`(${tuple.join(', ')})`)] };
  }
  return {
    operator: interpreted ? operator : uninterpreted,
    values:
      values.length === 1
        ? values
        : [...new Map(values.map((v) => [JSON.stringify(v), v])).values()],
  };
}

/** The values inside a wrapper, with its class as their datatype; any other item itself. */
function unwrap(session: Session, item: Item, operator: string): readonly Item[] {
  const wrapper = wrapperOf(session, item);
  if (!wrapper || (wrapper.items.length > 1 && !OVER_LISTS.has(operator))) return [item];
  const { items, datatype } = wrapper;
  if (datatype === undefined || datatype === `${XSD}string`) return items;
  const typed = flatMap(items, ({ term, ...place }) =>
    term.type === 'literal' ? { ...place, term: { ...term, datatype } } : [],
  );
  return typed.length === items.length ? typed : [item];
}

/** A value's own datatype, unless the constraint declares one that says more. */
function datatypeOf({ term }: Item, declared: string | undefined): string | undefined {
  const own = term.type === 'literal' ? term.datatype : undefined;
  if (own === undefined || declared === undefined) return own ?? declared;
  return own.startsWith(XSD) && declared.includes(':') && !declared.startsWith(XSD)
    ? declared
    : own;
}

function fromEdcText(session: Session, item: Item): Item | Item[] {
  const { term, path } = item;
  const members = term.type === 'literal' && !isVerbatim(term) && edcListIn(term.text);
  if (!members) return item;
  session.warn(
    'LIST_IN_TEXT',
    'A list that the connector sent as text is read as that list.',
    path,
  );
  return members.map((member) => ({ ...item, term: member }));
}

/** `isAnyOf "a,b"` is a list. Text inside an array is never split. */
function splitListInText(session: Session, items: Item[], comparison: Comparison): Item[] {
  const [item] = items;
  if (items.length !== 1 || item?.term.type !== 'literal') return items;
  const { term } = item;
  if (!OVER_LISTS.has(comparison.operator) || term.listed || term.datatype) return items;
  const quoted = jsonListIn(term.text);
  if ((!quoted && !term.text.includes(',')) || JAVA_DUMP.test(term.text)) return items;
  if (isNumericOperand(comparison.operand) && toPlainNumber(term.text.trim()) === AMBIGUOUS) {
    throw invalid(`${quote(term.text)} may be one number or two. Write an array.`, item.path);
  }
  const pieces = quoted ?? term.text.split(',').filter((piece) => piece.trim() !== '');
  if (pieces.length === 0) return items;
  session.warn(
    'LIST_IN_TEXT',
    `${quote(term.text)} is read as a list of ${pieces.length}.`,
    item.path,
  );
  return pieces.map((text) => ({ ...item, term: { type: 'literal', text } }));
}

/** True for text that a repair may not leave as one value. */
export function mayBeRepaired(text: string, operator: string): boolean {
  if (JAVA_DUMP.test(text) || edcListIn(text)) return true;
  return OVER_LISTS.has(operator) && (text.includes(',') || jsonListIn(text) !== undefined);
}

function javaObjectDump(session: Session, { term, path }: Item): string | undefined {
  if (term.type !== 'literal' || isVerbatim(term) || !JAVA_DUMP.test(term.text)) return undefined;
  const message =
    'The right operand is the printed form of a Java object, from which its values cannot be ' +
    'recovered. The constraint is uninterpreted.';
  session.warn('JAVA_OBJECT_DUMP', message, path);
  return term.text;
}

const OWL_TIME = 'http://www.w3.org/2006/time#';

/** A node with no name, such as an amount with its currency, or a named value or interval. */
function structuredValue(session: Session, item: Item): string | undefined {
  const { term, path } = item;
  if (term.type === 'literal') return undefined;
  if (nameOf(session, item, 'thing') !== undefined) {
    const keys = [...session.descriptions.of(term).properties.keys()];
    if (!keys.some((key) => key === 'value' || key.startsWith(OWL_TIME))) return undefined;
  }
  const content = contentOfNode(session, item);
  if (content === '{}') throw invalid('The right operand is empty.', path);
  const message = 'The right operand is an object, so its constraint is uninterpreted.';
  session.warn('UNKNOWN_PROPERTY', message, path);
  return content;
}
