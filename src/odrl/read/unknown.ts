import { MISPLACED, ODRL, STATES, type AtomicConstraint } from '../../model/index.js';
import { flatMap, nameValue } from '../../values/index.js';
import { RDF } from '../contexts/prefixes.js';
import { contentOf, contentOfNode } from './content.js';
import { bareWord, isClassOfAll, isDescriptive, isOntological } from './descriptive.js';
import { rulesUnderDescriptions } from './holds-rules.js';
import { KEYS } from './keys.js';
import { didYouMean, localName, nearest, quote } from './messages.js';
import { itemsOf, pathTo, type Item, type Part, type Session } from './session.js';
import { readValidity } from './validity.js';

/** Content that is not understood still counts: as a constraint that equals only its like. */
export function statement(operand: string, content: string): AtomicConstraint {
  return { type: 'atomic', operand, operator: STATES, values: [nameValue(content)] };
}

export const isStatement = ({ operator }: AtomicConstraint) => operator === STATES;

/** What the reader understands on one kind of node. */
export interface Shape {
  readonly keys: ReadonlySet<string>;
  /** Local names of the classes that say nothing new here, in lower case. */
  readonly classes: ReadonlySet<string>;
}

export function shape(keys: readonly string[], classes: string): Shape {
  return { keys: new Set(['uid', ...keys]), classes: new Set(classes.toLowerCase().split(' ')) };
}

/** The keys with values that are neither understood nor descriptive. */
export function unknownKeys(part: Part, { keys }: Shape, onPolicy = false): string[] {
  const unknown: string[] = [];
  for (const [key, terms] of part.properties) {
    if (keys.has(key) || CLASS_KEYS.has(key) || terms.length === 0) continue;
    if (!isDescriptive(key, terms, onPolicy)) unknown.push(key);
  }
  return unknown;
}

/** The keys that a thing with nothing else goes by. */
export function describingKeys(part: Part): string[] {
  return flatMap(part.properties, ([key, terms]) =>
    terms.length > 0 && isDescriptive(key, terms) ? key : [],
  );
}

const CLASS_KEYS = new Set(['type', 'edctype']);

/** Every class of a node, however it was given. */
export function classesOf(session: Session, part: Part): string[] {
  const nameOf = (item: Item): string =>
    item.term.type === 'literal' ? item.term.text : (item.term.id ?? contentOfNode(session, item));
  return [...part.types, ...flatMap(CLASS_KEYS, (key) => itemsOf(part, key)).map(nameOf)];
}

/** A slip counts only where no other vocabulary may have meant it: `ex:Role` is no `Rule`. */
function isKnownClass(name: string, { classes }: Shape): boolean {
  if (classes.has(localName(name).toLowerCase()) || isClassOfAll(name)) return true;
  return nearest(bareWord(name) ?? '', classes) !== undefined;
}

/** A term less what an ontology says of it. On one of ODRL's, ODRL's classes say nothing new. */
export function withoutDefinition(part: Part, isOdrl: boolean): Part {
  const defines = (type: string) => isOntological(type) || (isOdrl && bareWord(type) !== undefined);
  return {
    ...part,
    types: part.types.filter((type) => !defines(type)),
    properties: new Map([...part.properties].filter(([key]) => !isOntological(key))),
  };
}

export function isAllKnown({ types, properties }: Part, { keys, classes }: Shape): boolean {
  for (const key of properties.keys()) if (!keys.has(key) || CLASS_KEYS.has(key)) return false;
  return types.every(
    (type) => type.startsWith(ODRL) && classes.has(type.slice(ODRL.length).toLowerCase()),
  );
}

/** One condition for each property and class that `known` does not cover. */
export function keepUnknown(
  session: Session,
  part: Part,
  known: Shape,
  about = '',
): AtomicConstraint[] {
  if (isAllKnown(part, known)) return [];
  const classes = classesOf(session, part).filter((name) => !isKnownClass(name, known));
  return [
    ...[...unknownKeys(part, known), ...rulesUnderDescriptions(session, part)].map((key) =>
      keepProperty(session, part, key, about),
    ),
    ...classes.map((written) => {
      const { name } = session.names.resolve(written, 'thing');
      const message = `The type ${quote(name)} is not understood here. It is kept as an uninterpreted constraint.`;
      session.warn('UNKNOWN_PROPERTY', message, part.path);
      return statement(`${RDF}type`, JSON.stringify(name) + about);
    }),
  ];
}

export function keepProperty(
  session: Session,
  part: Part,
  key: string,
  about = '',
): AtomicConstraint {
  const validity = readValidity(session, part, key);
  if (validity) return validity;
  const isOdrl = KEYS.includes(key);
  const kept = 'It is kept as an uninterpreted constraint.';
  const message = isOdrl
    ? `ODRL gives ${quote(key)} no meaning in this place. ${kept}`
    : `The property ${quote(key)} is not understood. ${kept}${suggestKey(key)}`;
  session.warn(isOdrl ? 'MISPLACED_PROPERTY' : 'UNKNOWN_PROPERTY', message, pathTo(part, key));
  const operand = isOdrl ? MISPLACED + key : session.names.resolve(key, 'thing').name;
  return statement(operand, contentOf(session, part, key) + about);
}

/** Suggests a key for one that has no namespace, or ODRL's. */
export function suggestKey(key: string): string {
  const word = key.startsWith(ODRL) ? key.slice(ODRL.length) : key;
  return word.includes(':') || KEYS.includes(word) ? '' : didYouMean(word, KEYS);
}
