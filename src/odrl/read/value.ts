import {
  ACTION,
  DATE_TIME,
  isRole,
  limitExceeded,
  ODRL,
  VERBATIM_NAME,
  XSD,
  type Limits,
} from '../../model/index.js';
import {
  nameValue,
  parseDecimal,
  parseDuration,
  parseInstant,
  parseOffset,
  TooManyDigits,
  type Value,
} from '../../values/index.js';
import { EDC } from '../contexts/prefixes.js';
import { AMBIGUOUS, toIsoDate, toPlainNumber } from './local-formats.js';
import { localName, quote } from './messages.js';
import { isPlaceholder, reportPlaceholder } from './name.js';
import { tidy, type Names } from './names.js';
import { invalid } from './session.js';
import type { Warn } from './warnings.js';

/** A literal or id, and what is known about the place where it stands. */
export interface Written {
  readonly text: string;
  readonly datatype: string | undefined;
  readonly operand: string;
  /** The operator is one of lt, lteq, gt and gteq. */
  readonly ordered: boolean;
  readonly prefixes: ReadonlyMap<string, string>;
  readonly path: string;
}

export interface ValueContext {
  readonly names: Names;
  readonly limits: Limits;
  readonly warn: Warn;
}

type Family = 'text' | 'name' | 'boolean' | 'integer' | 'number' | 'date' | 'duration' | 'offset';

const XSD_TYPES: readonly (readonly [Family, string])[] = [
  ['text', 'string normalizedString'],
  ['name', 'anyURI language Name NCName NMTOKEN QName'],
  ['boolean', 'boolean'],
  ['integer', 'integer int long short byte positiveInteger negativeInteger nonNegativeInteger'],
  ['integer', 'nonPositiveInteger unsignedLong unsignedInt unsignedShort unsignedByte'],
  ['number', 'decimal double float'],
  ['date', 'date dateTime dateTimeStamp'],
  ['duration', 'duration dayTimeDuration yearMonthDuration'],
];
const DATATYPES = new Map(
  XSD_TYPES.flatMap(([family, words]) =>
    words.split(' ').map((word) => [word.toLowerCase(), { family, word }] as const),
  ),
);

const NUMERIC_OPERANDS = new Set(
  'count payAmount percentage resolution absoluteSize relativeSize'.split(' ').map((w) => ODRL + w),
);
export const VERSION = `${ODRL}version`;

export const isNumericOperand = (operand: string): boolean => NUMERIC_OPERANDS.has(operand);

/** Gives a text its kind, by its datatype or else by its form and its place. */
export function readValue(written: Written, context: ValueContext): Value {
  try {
    return readTidyValue({ ...written, text: tidy(written.text) }, context);
  } catch (error) {
    if (!(error instanceof TooManyDigits)) throw error;
    throw limitExceeded('digits', context.limits.digits, quote(written.text), written.path);
  }
}

const WORDS = /^[\p{L}$%@#{[][^\d]*$|^[\p{L}$%@#{[_]\S*$/u;

/**
 * A name or a placeholder where the datatype asks for a number, a date or a duration. Its value is
 * not known, so it equals only its like. A number or date that is merely malformed is not one.
 */
export function readStandIn(written: Written, context: ValueContext): Value | undefined {
  const { datatype, operand, prefixes, path } = written;
  if (datatype === undefined || isRole(operand)) return undefined;
  const text = tidy(written.text);
  if (/^[-+\d.:TZ]*$/.test(text) || datatype === `${EDC}duration`) return undefined;
  const family = familyOf(written, context);
  if (family === undefined || family === 'text' || family === 'name') return undefined;
  const isName =
    family !== 'boolean' &&
    WORDS.test(text) &&
    !/^(P[\dT]|P$|contractAgreement)/.test(text) &&
    toIsoDate(text) === undefined;
  if (!isName && !isPlaceholder(text)) return undefined;
  reportPlaceholder(text, path, context.warn);
  const message = `${quote(text)} is no ${localName(datatype)}, so its constraint is uninterpreted.`;
  context.warn('UNORDERED_VALUE', message, path);
  const { name } = context.names.resolve(text, 'rightOperand', prefixes);
  return nameValue(`${JSON.stringify(name)}^^${context.names.resolve(datatype, 'thing').name}`);
}

function readTidyValue(written: Written, context: ValueContext): Value {
  const { text, datatype, operand } = written;
  const { digits } = context.limits;
  if (datatype === VERBATIM_NAME) return nameValue(text);
  if (isRole(operand)) return asName(written, context);

  switch (familyOf(written, context)) {
    case 'text':
      return operand === VERSION ? asName(written, context) : guess(written, context);
    case 'name':
      return asName(written, context);
    case 'boolean':
      if (/^(true|1)$/i.test(text)) return nameValue('true');
      return /^(false|0)$/i.test(text) ? nameValue('false') : refuse(written, 'true or false');
    case 'integer': {
      const value = asNumber(written, context);
      return value && !value.at.includes('.') ? value : refuse(written, 'a whole number');
    }
    case 'number':
      return asNumber(written, context) ?? refuse(written, 'a number');
    case 'date':
      return asDate(written, context) ?? refuseDate(written);
    case 'duration':
      return (
        parseDuration(text, digits) ??
        parseOffset(text, digits) ??
        refuse(written, 'a duration such as "P30D"')
      );
    case 'offset':
      return (
        parseOffset(text, digits) ??
        parseInstant(text, digits) ??
        refuse(written, 'a date expression such as "contractAgreement+30d"')
      );
    case undefined:
      return withUnknownDatatype(written, context);
  }
}

function familyOf({ text, datatype, path }: Written, { warn }: ValueContext): Family | undefined {
  if (datatype === undefined || /#(langString|PlainLiteral|Literal)$/.test(datatype)) return 'text';
  if (/(^|[/#:])dateExpression$/.test(datatype)) return 'offset';
  if (datatype === `${EDC}duration` && (parseOffset(text) ?? parseDuration(text)))
    return 'duration';
  const word = datatype.startsWith(XSD) ? datatype.slice(XSD.length) : datatype;
  const known = DATATYPES.get(word.toLowerCase());
  if (known && datatype !== XSD + known.word) {
    warn('DATATYPE_SPELLING', `The datatype ${quote(word)} is read as xsd:${known.word}.`, path);
  }
  return known?.family;
}

function guess(written: Written, context: ValueContext): Value {
  const { text, operand, ordered, path } = written;
  const { digits } = context.limits;
  const temporal =
    parseInstant(text, digits) ?? parseDuration(text, digits) ?? parseOffset(text, digits);
  if (temporal) return temporal;

  const numberDue = ordered || isNumericOperand(operand);
  const dateDue = ordered || operand === DATE_TIME;
  const value =
    (numberDue || /^-?(0|[1-9]\d*)$/.test(text) ? asNumber(written, context) : undefined) ??
    (dateDue ? asDate(written, context) : undefined);
  if (value) return value;

  if (dateDue && (toIsoDate(text) !== undefined || /^\d{4}-\d\d-\d\dT/.test(text))) {
    refuseDate(written);
  }
  const name = asName(written, context);
  if ((numberDue || dateDue) && operand !== `${ODRL}event`) {
    const message = `${quote(text)} is not a number, date or duration, so it is read as a name, and names have no order.`;
    context.warn('UNORDERED_VALUE', message, path);
  }
  return name;
}

function asName({ text, operand, prefixes, path }: Written, context: ValueContext): Value {
  const position = operand === ACTION ? 'action' : isRole(operand) ? 'thing' : 'rightOperand';
  reportPlaceholder(text, path, context.warn);
  return nameValue(context.names.resolve(text, position, prefixes).name);
}

function asNumber(
  { text, path }: Written,
  { limits, warn }: ValueContext,
): { kind: 'number'; at: string } | undefined {
  const plain = toPlainNumber(text);
  if (plain === AMBIGUOUS) {
    const readings = `${text.replace(',', '')} or ${text.replace(',', '.')}`;
    throw invalid(`${quote(text)} is ambiguous. Write ${readings}.`, path);
  }
  const at = parseDecimal(plain ?? text, limits.digits);
  if (at === undefined) return undefined;
  if (plain !== undefined) warn('NUMBER_SPELLING', `${quote(text)} is read as ${at}.`, path);
  return { kind: 'number', at };
}

function asDate({ text, path }: Written, { limits, warn }: ValueContext): Value | undefined {
  const exact = parseInstant(text, limits.digits);
  if (exact) return exact;
  const iso = toIsoDate(text);
  if (iso === AMBIGUOUS) {
    const message = `${quote(text)} may start with the day or the month. Write it as YYYY-MM-DD.`;
    throw invalid(message, path);
  }
  const value = iso === undefined ? undefined : parseInstant(iso, limits.digits);
  if (value) warn('DATE_SPELLING', `${quote(text)} is read as ${iso}.`, path);
  return value;
}

/** The datatype becomes part of the name, so that 5 of one type is never 5 of another. */
function withUnknownDatatype({ text, datatype = '', path }: Written, context: ValueContext): Value {
  const message = `The datatype ${quote(datatype)} is unknown. Its values are names that equal only the same text of the same type.`;
  context.warn('UNKNOWN_DATATYPE', message, path);
  return nameValue(`${JSON.stringify(text)}^^${context.names.resolve(datatype, 'thing').name}`);
}

function refuseDate(written: Written): never {
  const hint = parseDuration(written.text) ? ' Did you mean the datatype xsd:duration?' : '';
  return refuse(written, 'a date or time that exists', hint);
}

function refuse({ text, path }: Written, expected: string, hint = ''): never {
  throw invalid(`${quote(text)} is not ${expected}.${hint}`, path);
}
