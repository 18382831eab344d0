import { isUtf8 } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { setImmediate } from 'node:timers/promises';
import { limitExceeded, OdrlError } from '../../model/index.js';
import { JsonText } from '../work/json-text.js';
import {
  DOCUMENT_FIELD,
  embeddedValue,
  NO_VARIABLES,
  type DocumentVariables,
} from './document-variables.js';
import type { ApiLimits } from './limits.js';
import type { QueryScreen } from './query-text.js';

/** Far deeper than any input type of the schema. */
const DEEPEST = 20;

/** Characters decoded or scanned between turns of the event loop. */
const SLICE = 1 << 20;

/**
 * Parses the JSON of a request, but leaves each document in it as the text that was sent.
 * `JSON.parse` would round its numbers, drop its repeated keys, and hold the main thread for as
 * long as a large catalogue takes.
 */
export async function parseBody(
  bytes: Buffer,
  screen: QueryScreen,
  limits: ApiLimits,
): Promise<Record<string, unknown>> {
  const reader = new BodyReader(await decode(withoutMark(bytes)), limits);
  const body = await reader.whole((key, depth) => depth === 1 && key === 'variables');
  const { query, operationName, variables } = body;
  const inDocuments = typeof query === 'string' ? screen(query, operationName) : NO_VARIABLES;
  if (variables instanceof JsonText) {
    body.variables = await parseVariables(variables, inDocuments, limits);
  }
  return body;
}

async function parseVariables(
  { json }: JsonText,
  { asText, embedded }: DocumentVariables,
  limits: ApiLimits,
): Promise<unknown> {
  if (!json.startsWith('{')) return parse(json);
  const variables = await new BodyReader(json, limits).whole((key, depth) =>
    depth === 1 ? asText.has(key) : key === DOCUMENT_FIELD,
  );
  if (embedded.size > 0) {
    // Reading them above has bounded their size, but may have rounded their numbers.
    const texts = await new BodyReader(json, limits).whole(() => true);
    for (const name of embedded) {
      const text = texts[name];
      if (text instanceof JsonText) variables[name] = embeddedValue(text.json, name);
    }
  }
  return variables;
}

const BYTE_ORDER_MARK = Buffer.from('\uFEFF');

function withoutMark(bytes: Buffer): Buffer {
  const { length } = BYTE_ORDER_MARK;
  return bytes.subarray(0, length).equals(BYTE_ORDER_MARK) ? bytes.subarray(length) : bytes;
}

async function decode(bytes: Buffer): Promise<string> {
  // Replacing bad bytes could make two different names one.
  if (!isUtf8(bytes)) throw malformed('it is not UTF-8');
  if (bytes.length <= SLICE) return bytes.toString();
  const decoder = new StringDecoder();
  let text = '';
  for (let start = 0; start < bytes.length; start += SLICE) {
    await setImmediate();
    text += decoder.write(bytes.subarray(start, start + SLICE));
  }
  return text;
}

type KeepsText = (key: string, depth: number) => boolean;

const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [
  34, 92, 91, 93, 123, 125,
];
const SPACE = /[ \t\r\n]*/y;
const WORD = /[\w.+-]*/y;

class BodyReader {
  #at = 0;
  #values = 0;
  #pauseAt = SLICE;

  constructor(
    private readonly text: string,
    private readonly limits: ApiLimits,
  ) {}

  async whole(keepsText: KeepsText): Promise<Record<string, unknown>> {
    if (this.#peek() !== '{') throw malformed('it must be one object');
    const object = await this.#object(keepsText, 1);
    if (this.#peek() !== undefined) throw malformed('there is text after its end');
    return object;
  }

  async #value(keepsText: KeepsText, depth: number): Promise<unknown> {
    const { requestValues } = this.limits;
    if (++this.#values > requestValues) {
      throw limitExceeded('requestValues', requestValues, 'The number of values in the request');
    }
    if (this.#values % 2000 === 0) await setImmediate();
    if (depth > DEEPEST) throw malformed('it is nested too deeply');
    const first = this.#peek();
    if (first === '{') return this.#object(keepsText, depth + 1);
    if (first !== '[') return parse(await this.#span());
    const items: unknown[] = [];
    for (let more = this.#open(']'); more; more = this.#next(']')) {
      items.push(await this.#value(keepsText, depth + 1));
    }
    return items;
  }

  async #object(keepsText: KeepsText, depth: number): Promise<Record<string, unknown>> {
    const members = new Map<string, unknown>();
    for (let more = this.#open('}'); more; more = this.#next('}')) {
      if (this.#peek() !== '"') throw malformed('a key is missing');
      const key = parse(await this.#span()) as string;
      if (members.has(key))
        throw malformed(`it repeats the key ${JSON.stringify(key.slice(0, 50))}`);
      this.#take(':');
      members.set(
        key,
        await (keepsText(key, depth) ? this.#kept() : this.#value(keepsText, depth)),
      );
    }
    return Object.fromEntries(members);
  }

  /** A null is GraphQL's own, and means that no value is given. */
  async #kept(): Promise<JsonText | null> {
    this.#peek();
    const json = await this.#span();
    return /^["[{]/.test(json) || parse(json) !== null ? new JsonText(json) : null;
  }

  /** The text of the value that starts here. Only its quotes and brackets are checked. */
  async #span(): Promise<string> {
    const start = this.#at;
    if ('"[{'.includes(this.text.charAt(start))) {
      const scan: Scan = { at: start, depth: 0, quoted: false };
      while (!scanToEnd(this.text, scan, Math.min(this.#pauseAt, this.text.length))) {
        if (scan.at >= this.text.length) throw malformed('it ends too early');
        this.#pauseAt = scan.at + SLICE;
        await setImmediate();
      }
      this.#at = scan.at;
    } else {
      this.#skip(WORD);
    }
    return this.text.slice(start, this.#at);
  }

  #open(close: string): boolean {
    this.#at++;
    if (this.#peek() !== close) return true;
    this.#at++;
    return false;
  }

  #next(close: string): boolean {
    const more = this.#peek() === ',';
    this.#take(more ? ',' : close);
    return more;
  }

  #take(character: string): void {
    if (this.#peek() !== character) throw malformed(`a ${character} is missing`);
    this.#at++;
  }

  #peek(): string | undefined {
    this.#skip(SPACE);
    return this.text[this.#at];
  }

  #skip(pattern: RegExp): void {
    pattern.lastIndex = this.#at;
    if (pattern.test(this.text)) this.#at = pattern.lastIndex;
  }
}

interface Scan {
  at: number;
  depth: number;
  quoted: boolean;
}

/** Moves the scan on, up to `stop`. True when it has passed the end of its value. */
function scanToEnd(text: string, scan: Scan, stop: number): boolean {
  let { at, depth, quoted } = scan;
  let ended = false;
  while (at < stop && !ended) {
    const code = text.charCodeAt(at++);
    if (code === QUOTE) quoted = !quoted;
    else if (quoted) at += code === BACKSLASH ? 1 : 0;
    else if (code === OPEN_OBJECT || code === OPEN_LIST) depth++;
    else if (code === CLOSE_OBJECT || code === CLOSE_LIST) depth--;
    ended = depth === 0 && !quoted;
  }
  Object.assign(scan, { at, depth, quoted });
  return ended;
}

function parse(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    throw malformed(`${JSON.stringify(json.slice(0, 50))} is not a value`);
  }
}

function malformed(reason: string): OdrlError {
  return new OdrlError('BAD_USER_INPUT', `The request body is not valid JSON: ${reason}.`);
}
