import { printParseErrorCode, visit } from 'jsonc-parser';
import { limitExceeded, OdrlError, type Problem } from '../../model/index.js';
import { checkCharacters, excerpt, lineAt } from './decode.js';
import { parseNatively } from './json-native.js';
import { ExactNumber, setMember } from './json-value.js';
import { spacedJson } from './no-break.js';

export interface ParsedJson {
  readonly value: unknown;
  readonly warnings: readonly Problem[];
}

const FAULTS: Readonly<Record<string, string>> = {
  InvalidSymbol: 'this is not a JSON value; text and keys go in double quotes',
  InvalidNumberFormat: 'a number is malformed',
  PropertyNameExpected: 'a key in double quotes is missing',
  ValueExpected: 'a value is missing',
  ColonExpected: 'a colon is missing',
  CommaExpected: 'a comma is missing',
  CloseBraceExpected: 'a closing brace is missing',
  CloseBracketExpected: 'a closing bracket is missing',
  EndOfFileExpected: 'more follows its end; put several documents in one array',
  UnexpectedEndOfComment: 'a comment is not closed',
  UnexpectedEndOfString: 'a string is not closed',
  UnexpectedEndOfNumber: 'a number is cut short',
  InvalidUnicode: 'a \\u escape is malformed',
  InvalidEscapeCharacter: 'a backslash starts no known escape',
  InvalidCharacter: 'a string holds a control character that is not escaped',
};

/** Escapes that may stand for NUL or for half of a character. */
const DOUBTFUL_ESCAPE = /\\u(0000|d[89a-f])/i;

/** Unlike `JSON.parse`, keeps digits, refuses a repeated key and gives the line of a fault. */
export function parseJson(text: string, nesting: number): ParsedJson {
  const native = DOUBTFUL_ESCAPE.test(text) ? undefined : parseNatively(text, nesting);
  return native ? { ...native, warnings: [] } : parseCarefully(text, nesting);
}

function parseCarefully(text: string, nesting: number): ParsedJson {
  const top: unknown[] = [];
  const parents: (unknown[] | Record<string, unknown>)[] = [];
  const warnings = new Map<string, Problem>();
  let parent: unknown[] | Record<string, unknown> = top;
  let key = '';
  let openComma: number | undefined;

  const tolerate = (what: string, offset: number): void => {
    if (warnings.has(what)) return;
    const message = `JSON does not allow ${what}. They are ignored.`;
    warnings.set(what, { code: 'LENIENT_JSON', message, path: lineAt(text, offset) });
  };
  const add = (value: unknown): void => {
    openComma = undefined;
    if (Array.isArray(parent)) parent.push(value);
    else setMember(parent, key, value);
  };
  const open = (container: typeof parent, offset: number): void => {
    if (parents.length >= nesting) {
      throw limitExceeded('nesting', nesting, 'The document', lineAt(text, offset));
    }
    add(container);
    parents.push(parent);
    parent = container;
  };
  const close = (): void => {
    if (openComma !== undefined) tolerate('trailing commas', openComma);
    parent = parents.pop() ?? top;
  };
  /** Only an escape, which makes a string shorter than its source, can hide a bad character. */
  const checkEscapes = (value: string, offset: number, length: number): void => {
    if (value.length + 2 !== length) checkCharacters(value, () => lineAt(text, offset));
  };

  const spaced = spacedJson(text);
  if (spaced !== text) {
    let first = 0;
    while (spaced[first] === text[first]) first++;
    tolerate('no-break spaces between values', first);
  }
  visit(
    spaced,
    {
      onObjectBegin: (offset) => open({}, offset),
      onArrayBegin: (offset) => open([], offset),
      onObjectEnd: close,
      onArrayEnd: close,
      onObjectProperty(name, offset, length) {
        checkEscapes(name, offset, length);
        if (Object.hasOwn(parent, name)) {
          const message = `The key "${excerpt(name)}" occurs twice in one object. Put its values in one array.`;
          throw new OdrlError('SYNTAX_ERROR', message, lineAt(text, offset));
        }
        key = name;
      },
      onLiteralValue(value: unknown, offset, length) {
        if (typeof value === 'string') checkEscapes(value, offset, length);
        if (typeof value !== 'number') return add(value);
        const digits = text.slice(offset, offset + length);
        add(String(value) === digits ? value : new ExactNumber(digits));
      },
      onSeparator(character, offset) {
        if (character === ',') openComma = offset;
      },
      onComment: (offset) => tolerate('comments', offset),
      onError(code, offset, _length, line, column) {
        const fault = FAULTS[printParseErrorCode(code)] ?? 'it is malformed';
        const cause = offset < text.length ? fault : 'it ends too early';
        const message = `The document is not valid JSON at line ${line + 1}, column ${column + 1}: ${cause}.`;
        throw new OdrlError('SYNTAX_ERROR', message, `line ${line + 1}`);
      },
    },
    { allowTrailingComma: true },
  );
  return { value: top[0], warnings: [...warnings.values()] };
}
