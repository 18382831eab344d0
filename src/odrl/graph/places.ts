import { visit } from 'jsonc-parser';
import type { Problem } from '../../model/index.js';
import { once } from '../../values/index.js';
import { childPath, isArray, isObject } from '../syntax/json-value.js';
import { spacedJson } from '../syntax/no-break.js';
import type { Syntax } from './parse.js';

/** Rewrites the place of a problem, so that it can be found in the file that was given. */
export type Locate = <Found extends Problem>(problem: Found) => Found;

export const AS_IT_IS: Locate = (problem) => problem;

const LINE = /^line (\d+)/;

/** Puts the line before a path, as in `line 7, permission[0].action`. */
export function withLines(syntax: Syntax): Locate {
  const lines = once(() => linesByPath(syntax));
  return (problem) => {
    const { path = '' } = problem;
    if (path === '' || LINE.test(path)) return problem;
    // A path may lead further than the last object, or use another spelling of a key.
    let known = path;
    while (known !== '' && !lines().has(known)) {
      known = known.slice(0, Math.max(0, known.lastIndexOf('.'), known.lastIndexOf('[')));
    }
    const line = lines().get(known);
    return line === undefined ? problem : { ...problem, path: `line ${line}, ${path}` };
  };
}

/** For a text that starts after line `before` of its file. */
export function below(before: number): Locate {
  const shift = (_: string, line: string): string => `line ${Number(line) + before}`;
  return (problem) => {
    const { code, message, path = '' } = problem;
    if (!LINE.test(path)) return { ...problem, path: `line ${before + 1}${path && `, ${path}`}` };
    const isSyntax = code === 'SYNTAX_ERROR';
    return {
      ...problem,
      message: isSyntax ? message.replace(/(?<=(?:at|on) )line (\d+)/, shift) : message,
      path: path.replace(LINE, shift),
    };
  };
}

/** For a text in the string at `outer`, whose lines are not those of the file. */
export function inString(outer: string): Locate {
  return (problem) => {
    const { path = '' } = problem;
    if (!LINE.test(path)) return { ...problem, path: path ? childPath(outer, path) : outer };
    const message = problem.message.replace(/^The document/, 'The text in this string');
    return { ...problem, message, path: outer };
  };
}

function linesByPath(syntax: Syntax): Map<string, number> {
  const lines = new Map<string, number>();
  if (!('json' in syntax)) return lines;
  const { json, text = '', origin } = syntax;
  const note = (value: unknown, path: string): void => {
    if (!isArray(value) && !isObject(value)) return;
    const line = origin?.lines.get(value);
    if (line !== undefined) lines.set(path, line);
    for (const [step, member] of isArray(value) ? value.entries() : Object.entries(value)) {
      note(member, follow(path, step));
    }
  };
  if (origin) note(json.value, '');
  else {
    const at = (line: number, steps: (string | number)[]): void =>
      void lines.set(steps.reduce(follow, ''), line + 1);
    visit(spacedJson(text), {
      onObjectBegin: (_offset, _length, line, _column, steps) => at(line, steps()),
      onLiteralValue: (_value, _offset, _length, line, _column, steps) => at(line, steps()),
    });
  }
  return lines;
}

const follow = (path: string, step: string | number): string =>
  typeof step === 'number' ? `${path}[${step}]` : childPath(path, step);
