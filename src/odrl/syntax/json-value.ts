import { limitExceeded, OdrlError } from '../../model/index.js';
import { checkCharacters } from './decode.js';

export type JsonObject = Readonly<Record<string, unknown>>;

/** A JSON number that a JavaScript number would not write back digit for digit. */
export class ExactNumber {
  constructor(readonly text: string) {}
}

export const isArray = (value: unknown): value is readonly unknown[] => Array.isArray(value);

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !isArray(value) && !(value instanceof ExactNumber);

export const asArray = (value: unknown): readonly unknown[] => (isArray(value) ? value : [value]);

export const childPath = (path: string, key: string): string => (path ? `${path}.${key}` : key);

/** An assignment to `__proto__` would replace the prototype and lose the member. */
export function setMember(object: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') object[key] = value;
  else
    Object.defineProperty(object, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
}

function holdsExactNumber(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (isArray(value)) return value.some(holdsExactNumber);
  for (const key in value) if (holdsExactNumber((value as JsonObject)[key])) return true;
  return value instanceof ExactNumber;
}

/** Like `JSON.stringify`, but numbers keep their digits. */
export function writeJson(value: unknown): string {
  return holdsExactNumber(value) ? writeExactly(value) : JSON.stringify(value);
}

function writeExactly(value: unknown): string {
  if (value instanceof ExactNumber) return value.text;
  if (isArray(value)) return `[${value.map(writeExactly).join(',')}]`;
  if (!isObject(value)) return JSON.stringify(value ?? null);
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return `{${members.map(([key, member]) => `${JSON.stringify(key)}:${writeExactly(member)}`).join(',')}}`;
}

/** The value itself, or its text where only text can keep the digits of its numbers. */
export function toDocument(value: object): string | object {
  return holdsExactNumber(value) ? writeExactly(value) : value;
}

/** Holds a value that did not come from text to the rules that text is held to. */
export function checkJsonValue(root: unknown, nesting: number): void {
  const trail: (string | number)[] = [];
  const place = (): string | undefined =>
    trail.reduce<string>(
      (path, step) => (typeof step === 'number' ? `${path}[${step}]` : childPath(path, step)),
      '',
    ) || undefined;

  const check = (value: unknown): void => {
    if (typeof value === 'string') return checkCharacters(value, place);
    if (value == null || typeof value === 'boolean' || Number.isFinite(value)) return;
    if (value instanceof ExactNumber) return;
    if (!isArray(value) && Object.prototype.toString.call(value) !== '[object Object]') {
      throw new OdrlError('SYNTAX_ERROR', 'This value cannot be written in JSON.', place());
    }
    if (trail.length >= nesting) throw limitExceeded('nesting', nesting, 'The document', place());
    for (const [step, member] of isArray(value) ? value.entries() : Object.entries(value)) {
      if (typeof step === 'string') checkCharacters(step, place);
      trail.push(step);
      check(member);
      trail.pop();
    }
  };
  check(root);
}
