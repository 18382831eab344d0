export type Column = 'name' | 'broader' | 'same';

export interface Header {
  /** From 1. */
  readonly line: number;
  readonly separator: string;
}

const SEPARATORS = [',', ';', '\t', '|'];
const COLUMNS = new Map<string, Column>([
  ['name', 'name'],
  ['broader', 'broader'],
  ['sameas', 'same'],
]);

/** Letter case and spacing do not count, nor does a number, as in `Broader 2`. */
export function columnOf(heading: string): Column | undefined {
  return COLUMNS.get(heading.toLowerCase().replace(/[\s"_.\d-]/g, ''));
}

/** How many lines that are not empty a title may take. */
const LONGEST_TITLE = 100;
const LONGEST_HEADER = 10_000;

/** The first line with the column `name`, and `broader` or `sameAs`. What is above it is a title. */
export function findHeader(lines: readonly string[]): Header | undefined {
  let titles = 0;
  for (const [at, text] of lines.entries()) {
    if (!/[^\s,;|"]/.test(text)) continue;
    if (++titles > LONGEST_TITLE) break;
    if (text.length > LONGEST_HEADER) continue;
    const separator = SEPARATORS.find((each) => {
      const columns = text.split(each).map(columnOf);
      return columns.includes('name') && (columns.includes('broader') || columns.includes('same'));
    });
    if (separator) return { line: at + 1, separator };
  }
  return undefined;
}
