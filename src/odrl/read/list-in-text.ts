import { XSD } from '../../model/index.js';
import type { Term } from '../graph/graph.js';
import { parseLosslessly } from '../syntax/json-native.js';
import { isObject } from '../syntax/json-value.js';

// Connectors that store a right operand as text send a list in one of these forms.

/** An escape must not bring in a character that the parsers refuse. */
const isText = (member: unknown): member is string =>
  typeof member === 'string' && member.isWellFormed() && !member.includes('\0');

function membersOf(text: string): unknown[] | undefined {
  const value = parseLosslessly(text)?.value;
  return Array.isArray(value) ? value : undefined;
}

/** `["a", "b"]` */
export function jsonListIn(text: string): string[] | undefined {
  const members = /^\s*\[\s*"/.test(text) ? membersOf(text) : undefined;
  return members?.every(isText) ? members : undefined;
}

export const JAVA_DUMP = /^\s*\[?\{(@value|@id|valueType|chars)=/;

/** `[{"@value":"a"}]`, or Java's `[{@value={valueType=STRING, chars=a, string=a}}]`. */
export function edcListIn(written: string): Term[] | undefined {
  if (!written.includes('@')) return undefined;
  const text = written.trim();
  const java = /^\[\{@(?:value|id)=\{(.*)\}\}\]$/s.exec(text)?.[1];
  const members = java
    ? java.split(/\}\}, \{@(?:value|id)=\{/).map(javaString)
    : /^\[\s*\{\s*"@/.test(text) && membersOf(text)?.map(jsonLdValue);
  return members && members.every((member) => member !== undefined) ? members : undefined;
}

const literal = (text: string, datatype?: string): Term => ({
  type: 'literal',
  text,
  listed: true,
  ...(datatype && { datatype }),
});

/** Java prints a string twice, which tells its own commas from those between the fields. */
function javaString(fields: string): Term | undefined {
  const rest = fields.replace(/^valueType=STRING, |, valueType=STRING(?=$|, (chars|string)=)/, '');
  const [, first, both = ''] = /^(chars|string)=(.*)$/s.exec(rest) ?? [];
  if (rest === fields || !first) return undefined;
  const separator = first === 'chars' ? ', string=' : ', chars=';
  const text = both.slice(0, (both.length - separator.length) / 2);
  if (both === text + separator + text) return literal(text);
  return both.includes('=') ? undefined : literal(both);
}

function jsonLdValue(member: unknown): Term | undefined {
  if (!isObject(member)) return undefined;
  const { '@value': value = member['@id'], '@type': type } = member;
  if (Object.keys(member).length !== (type === undefined ? 1 : 2)) return undefined;
  if (type !== undefined && !isText(type)) return undefined;
  if (typeof value === 'number') return literal(String(value), type ?? `${XSD}decimal`);
  return isText(value) || typeof value === 'boolean' ? literal(String(value), type) : undefined;
}
