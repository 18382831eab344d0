import { DEFAULT_LIMITS, OdrlError } from '../../model/index.js';
import type { Value } from '../../values/index.js';
import { isMisspeltOperator } from './name.js';
import type { Names, Position } from './names.js';
import { mayBeRepaired, ORDERING } from './right-operand.js';
import { readValue } from './value.js';

/** True when `name`, written as plain text or as an IRI in that position, is read as itself. */
export function readsAsItself(
  names: Names,
  name: string,
  position: Position,
  prefixes: ReadonlyMap<string, string>,
): boolean {
  if (name === '' || (position === 'operator' && isMisspeltOperator(name))) return false;
  return names.resolve(name, position, prefixes).name === name;
}

/** What plain text or an IRI is read as in a right operand; undefined if it is split or refused. */
export function plainValue(
  names: Names,
  text: string,
  { operand, operator }: { readonly operand: string; readonly operator: string },
  prefixes: ReadonlyMap<string, string>,
): Value | undefined {
  if (mayBeRepaired(text, operator)) return undefined;
  const written = {
    text,
    datatype: undefined,
    operand,
    ordered: ORDERING.has(operator),
    prefixes,
    path: '',
  };
  try {
    return readValue(written, { names, limits: DEFAULT_LIMITS, warn: () => undefined });
  } catch (error) {
    if (error instanceof OdrlError) return undefined;
    throw error;
  }
}
