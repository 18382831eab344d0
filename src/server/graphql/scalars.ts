import { GraphQLError, GraphQLScalarType, Kind, type ValueNode } from 'graphql';
import { parseDate } from '../../values/index.js';
import { JsonText } from '../work/json-text.js';
import { printedAs } from './response-body.js';

const NOT_A_DOCUMENT = 'A Document is text, a JSON object or a JSON array.';

export const Document = new GraphQLScalarType<JsonText, unknown>({
  name: 'Document',
  serialize: (value) => (value instanceof JsonText ? printedAs(value) : value),
  parseValue(value) {
    const json = print(value);
    if (!/^["[{]/.test(json)) throw new GraphQLError(NOT_A_DOCUMENT);
    return new JsonText(json);
  },
  parseLiteral(node, variables) {
    if (node.kind !== Kind.STRING && node.kind !== Kind.OBJECT && node.kind !== Kind.LIST) {
      throw new GraphQLError(NOT_A_DOCUMENT, { nodes: node });
    }
    return new JsonText(toJson(node, variables ?? {}));
  },
});

/** The type for a variable that is one part of an inline document. */
export const Json = new GraphQLScalarType<JsonText, unknown>({
  name: 'JSON',
  parseValue: (value) => new JsonText(print(value)),
  parseLiteral: (node, variables) => new JsonText(toJson(node, variables ?? {})),
});

/** Like `JSON.stringify`, but copies each `JsonText` that the value holds. */
function print(value: unknown): string {
  if (value instanceof JsonText) return value.json;
  if (Array.isArray(value)) return `[${value.map(print).join()}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, part]) => `${print(key)}:${print(part)}`);
  return `{${members.join()}}`;
}

/** A GraphQL number is a JSON number, so its digits are copied and never parsed. */
function toJson(node: ValueNode, variables: Readonly<Record<string, unknown>>): string {
  switch (node.kind) {
    case Kind.INT:
    case Kind.FLOAT:
      return node.value;
    case Kind.NULL:
      return 'null';
    case Kind.STRING:
    case Kind.ENUM:
    case Kind.BOOLEAN:
      return JSON.stringify(node.value);
    case Kind.LIST:
      return `[${node.values.map((item) => toJson(item, variables)).join()}]`;
    case Kind.OBJECT:
      return `{${node.fields.map(({ name, value }) => `"${name.value}":${toJson(value, variables)}`).join()}}`;
    case Kind.VARIABLE:
      return print(Object.hasOwn(variables, node.name.value) ? variables[node.name.value] : null);
  }
}

export const DateTime = new GraphQLScalarType<Date, string>({
  name: 'DateTime',
  serialize: (value) => new Date(value as Date | string).toISOString(),
  parseValue: dateOf,
  parseLiteral: (node) => dateOf(node.kind === Kind.STRING ? node.value : undefined),
});

/** `Date` alone would read "1" as a date, 30 February as March, and a missing zone as the server's. */
function dateOf(value: unknown): Date {
  const date = typeof value === 'string' ? parseDate(value) : undefined;
  if (date) return date;
  throw new GraphQLError('A DateTime is text such as 2026-01-31T12:00:00Z.');
}

/** A scalar given whole would replace that of schema.graphql, and so its description. */
export function behaviourOf<Scalar extends GraphQLScalarType>(scalar: Scalar): Scalar {
  const { serialize, parseValue, parseLiteral } = scalar;
  return { serialize, parseValue, parseLiteral } as Scalar;
}
