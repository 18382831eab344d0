import { OdrlError } from '../../model/problem.js';

/** A JSON value that the main thread passes on without parsing or printing it. */
export class JsonText {
  constructor(readonly json: string) {}
}

/** Deeper values stay text, since copying one to another thread is recursive. */
const DEEPEST = 200;

/**
 * The document that a client sent as this JSON: the text in a string, or else the JSON value.
 * A value that parsing would change stays text, which the reader takes exactly as written.
 */
export function documentOf({ json }: JsonText): string | object {
  let value: string | object;
  try {
    value = JSON.parse(json) as string | object;
  } catch {
    if (!json.startsWith('"')) return json;
    throw new OdrlError('BAD_USER_INPUT', 'The document is not a valid JSON string.', 'document');
  }
  if (typeof value === 'string') return value;
  const stringless = json.replace(/\\./g, '').replace(/"[^"]*"/g, '');
  const mayBeRounded = /[\d.]{16}|[eE][+-]?\d{3}/.test(stringless);
  return mayBeRounded || countColons(stringless) !== countKeys(value, 0) ? json : value;
}

function countColons(text: string): number {
  let colons = 0;
  for (let at = text.indexOf(':'); at >= 0; at = text.indexOf(':', at + 1)) colons++;
  return colons;
}

function countKeys(value: unknown, depth: number): number {
  if (typeof value !== 'object' || value === null) return 0;
  if (depth > DEEPEST) return NaN;
  const members = Object.values(value);
  let keys = Array.isArray(value) ? 0 : members.length;
  for (const member of members) keys += countKeys(member, depth + 1);
  return keys;
}
