// What the reports of the command and the page share. The page bundles it, so it imports nothing.

type Text = string | null | undefined;

/** A spreadsheet runs a cell that starts with one of these, even after spaces or in full width. */
const FORMULA = /^[\s\p{Cc}\p{Cf}]*[-=+@\uff0b\uff0d\uff1d\uff20]|^[\t\r\n]/u;

function cell(value: Text): string {
  // Where semicolons or tabs part the cells, the quotes around this one protect nothing.
  const text = (value ?? '')
    .replace(/[\p{Cc}\u2028\u2029]/gu, ' ')
    .replace(/;(?=[\s"]*[-=+@])/g, ";'");
  return `"${(FORMULA.test(text) ? `'${text}` : text).replaceAll('"', '""')}"`;
}

/** With a byte-order mark, without which Excel misreads `→` and `≤`. */
export function toCsv(rows: readonly (readonly Text[])[]): string {
  return `\ufeff${rows.map((row) => `${row.map(cell).join(',')}\r\n`).join('')}`;
}

interface Titled {
  readonly dataset?: Text;
  readonly title?: Text;
}

export const datasetName = ({ dataset, title }: Titled): string =>
  title ?? dataset ?? 'A dataset without an id';

/** EDC's offer ids are `definition:asset:random`, each in Base64. Only the first tells offers apart. */
export function definitionOf(uid: Text): string | undefined {
  const parts = uid?.split(':') ?? [];
  const isEncoded = (part: string) => /^[A-Za-z\d+/]+=*$/.test(part) && part.length % 4 === 0;
  if (parts.length !== 3 || !parts.every(isEncoded)) return undefined;
  try {
    const decoded = parts.map((part) => atob(part));
    return decoded.every((text) => /^[ -~]+$/.test(text)) ? decoded[0] : undefined;
  } catch {
    return undefined;
  }
}

export function offerName({ uid }: { readonly uid?: Text }): string {
  const definition = definitionOf(uid);
  return definition === undefined ? (uid ?? 'an offer without an id') : `offer ${definition}`;
}

const lines = (texts: readonly string[]): string => texts.join(' | ');

export const USABILITY_WORDS = {
  ALL: 'usable',
  SOME: 'usable in part',
  CONDITIONAL: 'usable if you meet more',
  NONE: 'not usable',
};

interface Check {
  readonly usability: string;
  readonly unmet: readonly string[];
  readonly duties: readonly string[];
  readonly notes: readonly { readonly message: string }[];
}

/** What is unmet, then the duties that it does not name already, then the notes. */
export function checkLines({ unmet, duties, notes }: Check): string[] {
  return [
    ...unmet,
    ...duties
      .filter((duty) => !unmet.some((line) => line.endsWith(duty)))
      .map((duty) => `with the ${duty}`),
    ...notes.map(({ message }) => `note: ${message}`),
  ];
}

interface Checked extends Titled {
  readonly offer?: { readonly uid?: Text } | null;
  readonly check: Check;
}

export function checksAsCsv(datasets: readonly Checked[]): string {
  return toCsv([
    ['title', 'dataset', 'usability', 'unmet', 'duties', 'notes', 'offer'],
    ...datasets.map(({ title, dataset, offer, check }) => [
      title,
      dataset,
      check.usability,
      lines(check.unmet),
      lines(check.duties),
      lines(check.notes.map(({ message }) => message)),
      offer?.uid,
    ]),
  ]);
}

/** Those that may stop a use come first. */
export const CHANGES_BY_URGENCY = ['NARROWED', 'CHANGED', 'REMOVED', 'WIDENED', 'ADDED'] as const;

interface Changed extends Titled {
  readonly kind: string;
  readonly differences: readonly { kind: string; left?: Text; right?: Text; text: string }[];
}

/** One row for each difference. */
export function changesAsCsv(changes: readonly Changed[]): string {
  const rows = changes.flatMap(({ title, dataset, kind, differences }) =>
    (differences.length > 0 ? differences : [undefined]).map((one) => [
      title,
      dataset,
      kind,
      one?.text,
      one?.kind,
      one?.left,
      one?.right,
    ]),
  );
  return toCsv([['title', 'dataset', 'change', 'difference', 'kind', 'before', 'after'], ...rows]);
}

type Listed = Titled & { readonly uid?: Text };

interface Deduplicated {
  readonly groups: readonly { readonly text: string; readonly offers: readonly Listed[] }[];
  readonly duplicates: readonly { readonly offer: Listed; readonly by: Listed }[];
  readonly subsumed: Deduplicated['duplicates'];
  readonly failed: readonly { readonly uid?: Text; readonly problem: { message: string } }[];
}

/** One row for each offer with its terms, and one more for each that is redundant or unreadable. */
export function deduplicationAsCsv({ groups, duplicates, subsumed, failed }: Deduplicated): string {
  const row = (finding: string, { title, dataset, uid }: Listed, detail: Text) => [
    title,
    dataset,
    finding,
    detail,
    uid,
  ];
  return toCsv([
    ['title', 'dataset', 'finding', 'detail', 'offer'],
    ...duplicates.map(({ offer, by }) => row('DUPLICATE', offer, by.uid)),
    ...subsumed.map(({ offer, by }) => row('SUBSUMED', offer, by.uid)),
    ...failed.map(({ uid, problem }) => row('UNREADABLE', { uid }, problem.message)),
    ...groups.flatMap(({ text, offers }) => offers.map((offer) => row('TERMS', offer, text))),
  ]);
}
