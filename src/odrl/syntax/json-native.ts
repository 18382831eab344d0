import { OdrlError } from '../../model/index.js';

const [QUOTE, BACKSLASH, COLON, MINUS] = [0x22, 0x5c, 0x3a, 0x2d];
const NUMBER = /[-+.\deE]+/y;

/**
 * The result of `JSON.parse`, where that loses nothing: the text is strict JSON within the nesting
 * limit, no key repeats, and every number reads back digit for digit. That is nearly every large
 * document, and the native parser takes a fraction of the time and memory.
 */
export function parseNatively(text: string, nesting: number): { value: unknown } | undefined {
  const written = countWrittenKeys(text, nesting);
  if (written === undefined) return undefined;
  try {
    const value: unknown = JSON.parse(text);
    return countKeys(value) === written ? { value } : undefined;
  } catch {
    return undefined;
  }
}

/** Deeper values stay text, since copying one to another thread is recursive. */
const DEEPEST = 200;

/** The value, unless parsing would respell a number of it or drop a repeated key. */
export const parseLosslessly = (json: string) => parseNatively(json, DEEPEST);

/**
 * The document that was sent as this JSON: the text in a string, or else the JSON value.
 * A value that parsing would change stays text, which the reader takes exactly as written.
 */
export function documentFromJson(json: string): string | object {
  if (!json.startsWith('"')) return (parseLosslessly(json)?.value as object | undefined) ?? json;
  try {
    return JSON.parse(json) as string;
  } catch {
    throw new OdrlError('BAD_USER_INPUT', 'The document is not a valid JSON string.', 'document');
  }
}

/** Gives nothing for a text that is too deep or has a number that would change. */
function countWrittenKeys(text: string, nesting: number): number | undefined {
  let keys = 0;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      while (++at < text.length && text.charCodeAt(at) !== QUOTE) {
        if (text.charCodeAt(at) === BACKSLASH) at++;
      }
    } else if (code === COLON) keys++;
    else if (code === 0x5b || code === 0x7b) {
      if (++depth > nesting) return undefined;
    } else if (code === 0x5d || code === 0x7d) depth--;
    else if (code === MINUS || (code >= 0x30 && code <= 0x39)) {
      NUMBER.lastIndex = at;
      const digits = NUMBER.exec(text)?.[0] ?? '';
      if (String(Number(digits)) !== digits) return undefined;
      at += digits.length - 1;
    }
  }
  return keys;
}

function countKeys(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  const members: unknown[] = Array.isArray(value) ? value : Object.values(value);
  let keys = Array.isArray(value) ? 0 : members.length;
  for (const member of members) keys += countKeys(member);
  return keys;
}
