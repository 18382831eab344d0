import { OdrlError } from '../../model/problem.js';
import { parseNatively } from '../../odrl/syntax/json-native.js';

/** A JSON value that the main thread passes on without parsing or printing it. */
export class JsonText {
  constructor(readonly json: string) {}
}

/** Deeper values stay text, since copying one to another thread is recursive. */
const DEEPEST = 200;

/** The value, unless parsing would respell a number of it or drop a repeated key. */
export function parseLosslessly(json: string): { value: unknown } | undefined {
  return parseNatively(json, DEEPEST);
}

/**
 * The document that a client sent as this JSON: the text in a string, or else the JSON value.
 * A value that parsing would change stays text, which the reader takes exactly as written.
 */
export function documentOf({ json }: JsonText): string | object {
  if (!json.startsWith('"')) return (parseLosslessly(json)?.value as object | undefined) ?? json;
  try {
    return JSON.parse(json) as string;
  } catch {
    throw new OdrlError('BAD_USER_INPUT', 'The document is not a valid JSON string.', 'document');
  }
}
