import { randomUUID } from 'node:crypto';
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
