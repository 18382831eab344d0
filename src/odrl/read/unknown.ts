import { ODRL, OWN, type AtomicConstraint } from '../../model/index.js';
import { flatMap, nameValue } from '../../values/index.js';
import { RDF } from '../contexts/prefixes.js';
import { contentOf } from './content.js';
import { has } from './description.js';
import { rulesUnderMetadata } from './holds-rules.js';
import { isMetadata, KEYS } from './keys.js';
import { didYouMean, localName, nearest, quote } from './messages.js';
import { itemsOf, pathTo, type Part, type Session } from './session.js';

/** Content that is not understood still counts: as a constraint that equals only its like. */
export function statement(operand: string, content: string): AtomicConstraint {
  return { type: 'atomic', operand, operator: `${OWN}states`, values: [nameValue(content)] };
}

/** What the reader understands on one kind of node. */
export interface Shape {
  readonly keys: ReadonlySet<string>;
  /** Local names of the classes that say nothing new here, in lower case. A slip is as good. */
  readonly classes: ReadonlySet<string>;
}

export function shape(keys: readonly string[], classes: string): Shape {
  return { keys: new Set(['uid', ...keys]), classes: new Set(classes.toLowerCase().split(' ')) };
}

/** The keys with values that are neither understood nor descriptive. */
export function unknownKeys(part: Part, { keys }: Shape): string[] {
  return [...part.properties.keys()].filter(
    (key) => !keys.has(key) && !isMetadata(key) && !CLASS_KEYS.has(key) && has(part, key),
  );
}

const CLASS_KEYS = new Set(['type', 'edctype']);

/** Every class of a node, however it was given. */
export function classesOf(part: Part): string[] {
  const asProperty = flatMap(CLASS_KEYS, (key) => itemsOf(part, key));
  return [
    ...part.types,
    ...asProperty.map(({ term }) => (term.type === 'literal' ? term.text : (term.id ?? ''))),
  ];
}

/** One statement for each property and class that `known` does not cover. */
export function keepUnknown(
  session: Session,
  part: Part,
  known: Shape,
  about = '',
): AtomicConstraint[] {
  const classes = classesOf(part).filter(
    (name) => nearest(localName(name), known.classes) === undefined && !isMetadata(name),
  );
  return [
    ...[...unknownKeys(part, known), ...rulesUnderMetadata(session, part)].map((key) =>
      keepProperty(session, part, key, about),
    ),
    ...classes.map((written) => {
      const { name } = session.names.resolve(written, 'thing', part.prefixes);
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
  const isOdrl = KEYS.includes(key);
  const kept = 'It is kept as an uninterpreted constraint.';
  const message = isOdrl
    ? `ODRL gives ${quote(key)} no meaning in this place. ${kept}`
    : `The property ${quote(key)} is not understood. ${kept}${suggestKey(key)}`;
  session.warn(isOdrl ? 'MISPLACED_PROPERTY' : 'UNKNOWN_PROPERTY', message, pathTo(part, key));
  const operand = isOdrl ? `${OWN}misplaced:${key}` : session.names.resolve(key, 'thing').name;
  return statement(operand, contentOf(session, part, key) + about);
}

/** Suggests a key for one that has no namespace, or ODRL's. */
export function suggestKey(key: string): string {
  const word = key.startsWith(ODRL) ? key.slice(ODRL.length) : key;
  return word.includes(':') || KEYS.includes(word) ? '' : didYouMean(word, KEYS);
}
