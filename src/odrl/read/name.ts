import { KNOWN_ACTIONS, ODRL, OWN, XSD } from '../../model/index.js';
import { isBlank } from './description.js';
import { didYouMean, localName, nearest, quote } from './messages.js';
import { ACTION_WORDS, OPERAND_WORDS, OPERATOR_WORDS, tidy, type Position } from './names.js';
import { invalid, isVerbatim, weightOf, type Item, type Session } from './session.js';
import type { Warn } from './warnings.js';
import { wrapperOf } from './wrapper.js';

const VOCABULARIES = {
  action: { noun: 'action', code: 'ACTION_SPELLING', words: ACTION_WORDS },
  leftOperand: { noun: 'left operand', code: 'LEFT_OPERAND_SPELLING', words: OPERAND_WORDS },
  operator: { noun: 'operator', code: 'OPERATOR_SPELLING', words: OPERATOR_WORDS },
} as const;

const TERMS: Partial<Record<Position, ReadonlySet<string>>> = {
  action: new Set(KNOWN_ACTIONS),
  leftOperand: new Set(OPERAND_WORDS.map((word) => ODRL + word)),
  operator: new Set(OPERATOR_WORDS.map((word) => ODRL + word)),
};

export const isTerm = (name: string, position: Position): boolean =>
  TERMS[position]?.has(name) ?? false;

/** The name that a text or an id stands for; undefined for a node without an id of its own. */
export function nameOf(session: Session, item: Item, position: Position): string | undefined {
  const { term, prefixes, path } = item;
  const text = term.type === 'literal' ? term.text : term.id;
  if (text === undefined) return undefined;
  if (term.type === 'node' && isBlank(text)) {
    if (!session.isJson || session.descriptions.byId(text)) return undefined;
  }
  session.spend(weightOf(term) - 1, path);
  if (isVerbatim(term)) return tidy(text);

  const { name, respelt } = session.names.resolve(text, position, prefixes);
  reportPlaceholder(name, path, session.warn);
  if (position === 'thing' || position === 'rightOperand') return name;

  const { noun, code, words } = VOCABULARIES[position];
  if (name === '') throw invalid(`The ${noun} is empty.`, path);
  if (respelt) {
    session.warn(code, `The ${noun} ${quote(text)} is read as ${quote(localName(name))}.`, path);
  } else if (!isTerm(name, position)) {
    if (position === 'operator') reportUnknownOperator(session, name, path);
    else if (name.startsWith(ODRL)) {
      const word = name.slice(ODRL.length);
      const message = `ODRL has no ${noun} ${quote(word)}, so it matches only itself.`;
      session.warn('UNKNOWN_TERM', message + didYouMean(word, words), path);
    }
  }
  return name;
}

/** As `nameOf`, also looking inside a wrapper such as `{"value": "region"}`. */
export function wrappedNameOf(
  session: Session,
  item: Item,
  position: Position,
): string | undefined {
  const name = nameOf(session, item, position);
  if (name !== undefined) return name;
  const wrapper = wrapperOf(session, item);
  if (!wrapper || wrapper.items.length > 1) return undefined;
  const {
    items: [inner],
    datatype = XSD,
  } = wrapper;
  return inner && datatype.startsWith(XSD) ? nameOf(session, inner, position) : undefined;
}

export function isPlaceholder(text: string): boolean {
  if (!text.includes('{') && !text.startsWith('<')) return false;
  return /\{\{[^{}]{1,100}\}\}|\$\{[^{}]{1,100}\}|^<[^<>]+>$/.test(text);
}

export function reportPlaceholder(text: string, path: string, warn: Warn): void {
  if (!isPlaceholder(text)) return;
  const message = `${quote(text)} looks like a placeholder that was never filled in. It is read as a name.`;
  warn('TEMPLATE_PLACEHOLDER', message, path);
}

/** A near miss of an ODRL operator is a slip; anything else may be a profile's. */
export function isMisspeltOperator(name: string): boolean {
  const word = name.startsWith(ODRL) ? name.slice(ODRL.length) : name;
  if (isTerm(name, 'operator') || word.includes(':')) return false;
  return nearest(word, OPERATOR_WORDS) !== undefined;
}

function reportUnknownOperator(session: Session, name: string, path: string): void {
  if (name.startsWith(OWN)) return;
  if (isMisspeltOperator(name)) {
    const word = localName(name);
    throw invalid(`Unknown operator ${quote(word)}.${didYouMean(word, OPERATOR_WORDS)}`, path);
  }
  const message = `${quote(name)} is not an ODRL operator, so its constraint is uninterpreted.`;
  session.warn('UNKNOWN_OPERATOR', message, path);
}
