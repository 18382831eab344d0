import type { ParsedJson } from './json-text.js';

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Leads from a JSON value back to the YAML or XML that it was made from. */
export interface Origin {
  /** The line on which each object starts. */
  readonly lines: ReadonlyMap<object, number>;
  /** The text that can be cut out to remove this member and change nothing else, if there is any. */
  spanOf(container: object, member: string | number): Span | undefined;
}

export interface Translation {
  readonly json: ParsedJson;
  readonly origin: Origin;
}

/** The spans may overlap. */
export function withoutSpans(text: string, spans: readonly Span[]): string {
  const kept: string[] = [];
  let position = 0;
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    if (start > position) kept.push(text.slice(position, start));
    position = Math.max(position, end);
  }
  return kept.join('') + text.slice(position);
}

/** The span with its indentation and its line end, if nothing else stands on its lines. */
export function wholeLines(text: string, { start, end }: Span): Span | undefined {
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  if (start > 0 && !/[\r\n]/.test(text.charAt(start - 1))) return undefined;
  if (/[\r\n]/.test(text.charAt(end - 1))) return { start, end };
  const rest = /[ \t]*(\r\n?|\n|$)/y;
  rest.lastIndex = end;
  return rest.test(text) ? { start, end: rest.lastIndex } : undefined;
}
