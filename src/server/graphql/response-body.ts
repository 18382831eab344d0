import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import type { JsonText } from '../work/json-text.js';

/** Stands where a `JsonText` goes. It never leaves the process, so no user's text can hold it. */
const MARK = randomUUID();

let copied: string[] = [];

/** A value that `printResult` prints as the given JSON. */
export function printedAs({ json }: JsonText): object {
  return {
    toJSON() {
      copied.push(json);
      return MARK;
    },
  };
}

/** Like `JSON.stringify`, but the large documents that workers have printed are only copied. */
export function printResult(result: unknown): string {
  const texts: string[] = (copied = []);
  const printed = JSON.stringify(result);
  copied = [];
  if (texts.length === 0) return printed;
  return printed.split(`"${MARK}"`).reduce((all, part, index) => all + texts[index - 1]! + part);
}

const PART = 1 << 20;

/** A long body is encoded and sent a part at a time, with turns for other requests between. */
export function inParts(body: unknown): unknown {
  return typeof body === 'string' && body.length > PART ? Readable.from(partsOf(body)) : body;
}

async function* partsOf(text: string): AsyncGenerator<string> {
  for (let start = 0, end = PART; start < text.length; start = end, end += PART) {
    await setImmediate();
    // The halves of a surrogate pair cannot be encoded apart.
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    yield text.slice(start, end);
  }
}
