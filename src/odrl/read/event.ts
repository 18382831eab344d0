import type { ReadFact } from '../../engine/index.js';
import {
  DEFAULT_LIMITS,
  dialectOf,
  isRole,
  OdrlError,
  XSD,
  type Event,
  type Fact,
  type Reading,
} from '../../model/index.js';
import { expandPrefix } from '../contexts/prefixes.js';
import { edcComparand } from '../dialect/edc-operands.js';
import { knownValue } from '../vocabulary/known-names.js';
import { Names, NO_PREFIXES, tidy } from './names.js';
import { readValue, VERSION, type ValueContext } from './value.js';

/** Reads facts as a document's constraints are read, so that both use the same names and kinds. */
export function readEvent(event: Event, reading: Reading, limits = DEFAULT_LIMITS): ReadFact[] {
  const context = {
    names: new Names(reading.aliases),
    limits,
    warn: () => undefined,
  };
  try {
    const facts = event.facts.flatMap((fact, index) => readFact(fact, `facts[${index}]`, context));
    const inDialect = dialectOf(reading) === 'EDC' ? facts.map(asEdcHasIt) : facts;
    return reading.vocabulary
      ? inDialect.flatMap((fact) => withKnownName(fact, reading))
      : inDialect;
  } catch (error) {
    if (!(error instanceof OdrlError) || error.code !== 'INVALID_POLICY') throw error;
    throw new OdrlError('BAD_USER_INPUT', error.message, error.path);
  }
}

function asEdcHasIt(fact: ReadFact): ReadFact {
  const { operand, value } = edcComparand(fact.attribute, fact.value);
  return { ...fact, attribute: operand, value };
}

/** A number that is also a known name answers for both. */
function withKnownName(fact: ReadFact, reading: Reading): ReadFact[] {
  const value = knownValue(fact.attribute, fact.value, reading);
  if (!value) return [fact];
  const isOnlyName = fact.value.kind === 'name' || isRole(fact.attribute);
  return isOnlyName ? [{ ...fact, value }] : [fact, { ...fact, value }];
}

function readFact(fact: Fact, path: string, context: ValueContext): ReadFact[] {
  const attribute = context.names.resolve(fact.attribute, 'leftOperand').name;
  if (attribute === '') throw new OdrlError('BAD_USER_INPUT', 'The attribute is empty.', path);
  const datatype = fact.datatype ? expandPrefix(tidy(fact.datatype), NO_PREFIXES) : undefined;
  const written = {
    text: fact.value,
    datatype,
    operand: attribute,
    ordered: false,
    prefixes: NO_PREFIXES,
    path,
  };
  const value = readValue(written, context);
  const values = [value];

  // No operator says whether "1.5" is a number or a name, so it answers for both.
  const mayBeNumber = datatype === undefined && attribute !== VERSION && !isRole(attribute);
  if (
    mayBeNumber &&
    value.kind === 'name' &&
    /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d\d?)?$/i.test(value.text)
  ) {
    values.push(readValue({ ...written, datatype: `${XSD}decimal` }, context));
  }
  return values.map((one) => ({
    attribute,
    value: one,
    ...(fact.unit ? { unit: context.names.resolve(fact.unit, 'thing').name } : {}),
    ...(fact.scope ? { scope: fact.scope } : {}),
  }));
}
