import Papa from 'papaparse';
import { quote } from '../read/messages.js';
import { Names } from '../read/names.js';
import { Collector, invalid, type Said } from './collector.js';
import { columnOf, type Column, type Header } from './header.js';

/** What spreadsheets and databases write for an empty cell. `NA` is Namibia. */
const NOTHING = /^(-+|[–—]|#?n\/a|null|\\N)$/i;

/** Text that is copied from a page may have spaces of no width around it. */
const PADDING = /^[\s\u200b\u2060]+|(?<![\s\u200b\u2060])[\s\u200b\u2060]+$/g;

interface Row {
  readonly cells: readonly string[];
  readonly path: string;
}

/** `lines` start with the header. Columns with other headings are passed over. */
export function saidInTable(lines: readonly string[], header: Header): Said {
  const [first, ...rows] = rowsOf(lines, header);
  const columns = (first?.cells ?? []).map(columnOf);
  if (columns.filter((column) => column === 'name').length > 1) {
    throw invalid('The table has two columns "name". Keep one.', first?.path);
  }
  const names = new Names([]);
  const under = ({ cells }: Row, wanted: Column): string[] =>
    cells
      .filter((cell, at) => columns[at] === wanted && cell !== '')
      .map((cell) => names.resolve(cell, 'thing').name);
  const subjects = rows.map((row) => under(row, 'name')[0]);
  const listed = new Set(subjects);
  const related = new Set(rows.flatMap((row) => under(row, 'broader')));

  const collector = new Collector();
  rows.forEach((row, index) => {
    const { cells, path } = row;
    if (cells.every((cell, at) => cell === (first?.cells[at] ?? ''))) return;
    checkWidth(row, first!, header.separator);
    checkSeparator(row, header.separator);
    const name = subjects[index];
    if (name !== undefined) collector.know(name, path);
    for (const relation of ['broader', 'same'] as const) {
      for (const other of under(row, relation)) {
        if (!listed.has(other) && NOTHING.test(other)) continue;
        if (name === undefined) throw invalid(`This row has ${quote(other)}, but no name.`, path);
        if (relation === 'broader' && other === name) {
          const message = `${quote(name)} is its own broader name, which is a cycle. Leave that cell empty.`;
          throw invalid(message, path);
        }
        if (!listed.has(other) && isList(other, (part) => listed.has(part) || related.has(part))) {
          throw invalid(`${quote(other)} is several names in one cell. Give each a row.`, path);
        }
        collector.relate(name, relation, other, path);
      }
    }
  });
  return collector.said();
}

function rowsOf(lines: readonly string[], { line, separator }: Header): Row[] {
  // A space between the separator and a quotation mark would make the mark part of the name.
  const padded = new RegExp(`(^|[${separator}]) +"`, 'gm');
  const text = lines.join('\n').replace(padded, '$1"');
  const { data, errors } = Papa.parse<string[]>(text, { delimiter: separator, newline: '\n' });
  let next = line;
  const rows = data.map((cells): Row => {
    const path = `line ${next++}`;
    for (const cell of cells) if (cell.includes('\n')) next += cell.split('\n').length - 1;
    return { cells: cells.map(textOf), path };
  });
  const [error] = errors;
  if (!error) return rows.filter(({ cells }) => cells.some((cell) => cell !== ''));
  const message = 'A quotation mark is not closed. Inside a quoted cell, write it twice.';
  throw invalid(message, rows[error.row ?? 0]?.path);
}

/** `="001"` is how a spreadsheet is made to keep the zeros. */
const textOf = (cell: string): string => cell.replace(PADDING, '').replace(/^="(.*)"$/, '$1');

function checkWidth({ cells, path }: Row, header: Row, separator: string): void {
  if (cells.every((cell, at) => at < header.cells.length || cell === '')) return;
  const message = `This row has more cells than the header. Put a name that holds ${JSON.stringify(separator)} in quotation marks.`;
  throw invalid(message, path);
}

/** A comma before a space may be part of a name. */
function checkSeparator({ cells: [cell = '', ...rest], path }: Row, separator: string): void {
  const other = /[;|\t]|,(?! )/.exec(cell)?.[0];
  if (rest.length > 0 || other === undefined || other === separator) return;
  const [own, wanted] = [other, separator].map((mark) => JSON.stringify(mark));
  throw invalid(
    `This row is separated by ${own}, but the header by ${wanted}. Use one of them.`,
    path,
  );
}

/** One name may hold a comma, as "Korea, Republic of" does, but hardly the other separators. */
function isList(text: string, isName: (part: string) => boolean): boolean {
  const parts = text.split(/[,;|]/).map((part) => part.trim());
  if (parts.length === 1) return false;
  return /[;|]/.test(text) ? parts.some(isName) : parts.every(isName);
}
