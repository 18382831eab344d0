import { ODRL, OdrlError, type AtomicConstraint } from '../../model/index.js';
import { localName, quote } from './messages.js';
import { itemsOf, type Part, type Session } from './session.js';
import { readValue } from './value.js';

const LIMITS = new Map([
  ...['validFrom', 'contractStart'].map((word) => [word, 'gteq'] as const),
  ...['validUntil', 'validThrough', 'expires', 'contractEnd'].map(
    (word) => [word, 'lteq'] as const,
  ),
]);

/** A term of validity or a price binds, whichever vocabulary it is borrowed from. */
export function isBinding(name: string): boolean {
  const word = localName(name);
  return LIMITS.has(word) || /^(valid|price\w*|amount)$/.test(word);
}

/** The inclusive limit on `dateTime` that a property sets, if it is one of validity with a date. */
export function readValidity(
  session: Session,
  part: Part,
  key: string,
): AtomicConstraint | undefined {
  const word = LIMITS.get(localName(key));
  const [item, ...others] = word ? itemsOf(part, key) : [];
  if (item?.term.type !== 'literal' || others.length > 0) return undefined;
  const { text, datatype } = item.term;
  const operand = `${ODRL}dateTime`;
  try {
    const { names, limits } = session;
    const written = { ...item, text, datatype, operand, ordered: true };
    const value = readValue(written, { names, limits, warn: () => undefined });
    if (value.kind !== 'day' && value.kind !== 'instant') return undefined;
    const message = `${quote(key)} is read as the constraint dateTime ${word} ${text}.`;
    session.warn('VALIDITY_AS_CONSTRAINT', message, item.path);
    return { type: 'atomic', operand, operator: ODRL + word, values: [value] };
  } catch (error) {
    if (error instanceof OdrlError && error.code === 'INVALID_POLICY') return undefined;
    throw error;
  }
}
