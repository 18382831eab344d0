import {
  ACTION,
  ALSO,
  currentAction,
  OdrlError,
  shortName,
  type Reading,
  type Scope,
} from '../../model/index.js';
import { append, isWhole, parseDecimal, type Value } from '../../values/index.js';
import { flagName, flagsOf, isAlso, isWholeNumbered } from '../diagram/dimension.js';
import { flagOf, kindOf, memberName } from '../meaning/lower.js';
import type { Dimension } from '../types.js';

export interface ReadFact {
  readonly attribute: string;
  readonly value: Value;
  readonly unit?: string;
  readonly scope?: Scope;
}

/** The value that an event has in a dimension; undefined where its facts do not say. */
export type ValueLookup = (dimension: Dimension) => Value | undefined;

export const flag = (holds: boolean): Value => ({ kind: 'name', text: String(holds) });

export function lookUpIn(facts: readonly ReadFact[], reading: Reading, path: string): ValueLookup {
  const given = new Map<string, Value[]>();
  for (const { attribute, value, unit, scope } of facts) {
    const current =
      attribute === ACTION && value.kind === 'name' && reading.actions === 'HIERARCHY'
        ? { ...value, text: currentAction(value.text) }
        : value;
    append(given, JSON.stringify([attribute, unit, scope]), current);
  }
  const valuesOf = (attribute: string, unit?: string, scope?: Scope): Value[] =>
    given.get(JSON.stringify([attribute, unit, scope])) ?? [];
  const refuse = (attribute: string, fault: string): never => {
    throw new OdrlError('BAD_USER_INPUT', `The fact ${shortName(attribute)} ${fault}.`, path);
  };
  const single = (attribute: string, values: readonly Value[]): Value | undefined =>
    new Set(values.map(memberName)).size > 1 ? refuse(attribute, 'has several values') : values[0];
  const flags = new Set(valuesOf(ALSO).map((value) => flagOf(value, reading)));

  return (dimension) => {
    if (dimension.type === 'role') {
      const value = single(dimension.role, valuesOf(dimension.role));
      return value && { kind: 'name', text: memberName(value) };
    }
    if (dimension.type === 'operand') {
      const { operand, kind } = dimension;
      const values = valuesOf(operand, dimension.unit, dimension.scope);
      const ofKind = values.filter((value) => kindOf(value) === kind);
      const value = single(
        operand,
        ofKind.length === 0 && kind === 'number' ? values.flatMap(asNumber) : ofKind,
      );
      const isFraction = value?.kind === 'number' && !isWhole(value.at);
      return isFraction && isWholeNumbered(dimension)
        ? refuse(operand, 'must be a whole number')
        : value;
    }

    const name = flagName(dimension);
    const stated = single(name, valuesOf(name));
    if (stated) {
      const text = memberName(stated);
      return text === 'true' || text === 'false'
        ? stated
        : refuse(name, 'must be "true" or "false"');
    }
    // Unlike any other value, flags are never missing: an event without facts about them has none.
    if (isAlso(dimension)) return flag(flagsOf(dimension).some((name) => flags.has(name)));
    if (dimension.type !== 'member') return undefined;
    // Facts about a multi-valued operand list all of its values.
    const members = valuesOf(dimension.operand, dimension.unit, dimension.scope).map(memberName);
    return members.length === 0 ? undefined : flag(members.includes(dimension.name));
  };
}

/** Text such as "1.5" is a number where the policy compares one, as it would be in a document. */
function asNumber(value: Value): Value[] {
  // Without an exponent a numeral has no more digits than characters, so it needs no limit.
  const at =
    value.kind === 'name' && !/e/i.test(value.text)
      ? parseDecimal(value.text, Infinity)
      : undefined;
  return at === undefined ? [] : [{ kind: 'number', at }];
}
