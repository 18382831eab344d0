import type { Problem } from '../model/index.js';
import { problemLine } from './exit.js';
import { clearProgress } from './progress.js';

// All output goes through here, so that no document can move the cursor, retitle the window,
// reorder a line or forge one.
const UNSAFE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;
const LAYOUT = /[\t\n]/;

const hex = (character: string) => character.charCodeAt(0).toString(16).padStart(4, '0');

/** One line, with every control character spelt out. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${hex(character)}`);
}

/** Escapes control characters as the document's own syntax does, which keeps its meaning. */
export function printableDocument(text: string): string {
  const isXml = /^\s*<(\?xml|rdf:RDF)/.test(text);
  return text.replaceAll('\r\n', '\n').replace(UNSAFE, (character) => {
    if (LAYOUT.test(character)) return character;
    return isXml ? `&#x${hex(character)};` : `\\u${hex(character)}`;
  });
}

function write(stream: NodeJS.WriteStream, lines: readonly string[]): void {
  clearProgress();
  if (lines.length > 0) stream.write(`${lines.map(printable).join('\n')}\n`);
}

/** The answer. */
export const print = (lines: readonly string[]): void => write(process.stdout, lines);

/** Everything else, so that it stays out of pipes. */
export const remark = (lines: readonly string[]): void => write(process.stderr, lines);

export function warn(warnings: readonly Problem[], file?: string): void {
  remark(warnings.map((warning) => `warning: ${problemLine(warning, file)}`));
}

export function documentText(document: string | object): string {
  return typeof document === 'string' ? document : `${JSON.stringify(document, null, 2)}\n`;
}

export function printDocument(document: string | object): void {
  clearProgress();
  process.stdout.write(printableDocument(documentText(document)));
}

/** In a pipe a catalogue's offers must stay byte for byte; only a terminal needs protecting. */
export function printExactly(document: string | object): void {
  if (process.stdout.isTTY) return printDocument(document);
  clearProgress();
  process.stdout.write(documentText(document));
}

/** Prints `result` as JSON when that was asked for, and else in words. */
export function report(flags: { json?: boolean }, result: object, inWords: () => string[]): void {
  if (flags.json) printDocument(result);
  else print(inWords());
}

export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount.toLocaleString('en')} ${amount === 1 ? noun : plural}`;
}

/** Labels and values in two columns. A row without a value is left out. */
export function table(rows: readonly (readonly [string, string | null | undefined])[]): string[] {
  const shown = rows.filter(([, value]) => value);
  const width = Math.max(...shown.map(([label]) => label.length));
  return shown.map(([label, value]) => `${label.padEnd(width)}  ${value}`);
}

/** A list that says how much of it is not shown. */
export function indented(lines: readonly string[], hidden = 0): string[] {
  const more = hidden > 0 ? [`… and ${hidden.toLocaleString('en')} more (--first shows more)`] : [];
  return [...lines, ...more].map((line) => `  ${line}`);
}

/** A list under a title, or nothing when it is empty. */
export function section(title: string, lines: readonly string[], hidden = 0): string[] {
  const list = indented(lines, hidden);
  return list.length === 0 ? [] : ['', title, ...list];
}
