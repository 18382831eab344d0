import { CHANGES_BY_URGENCY, datasetName } from '../core/index.js';
import type { ChangeKind } from '../library/index.js';
import { append } from '../values/index.js';
import { count, indented } from './terminal.js';

type Text = string | null | undefined;

export interface Entry {
  readonly dataset?: Text;
  readonly title?: Text;
  readonly lines: readonly string[];
}

export const withId = (entry: Omit<Entry, 'lines'>): string =>
  datasetName(entry) + (entry.title && entry.dataset ? ` (${entry.dataset})` : '');

const NAMED = 3;
const MOST_LINES = 8;

/** Each dataset with its lines beneath. Where they are too many, those with the same lines are one. */
export function datasetSection(title: string, entries: readonly Entry[], first: number): string[] {
  if (entries.length === 0) return [];
  const groups = new Map<unknown, Entry[]>();
  for (const entry of entries) {
    const isAlone = entries.length <= first || entry.lines.length === 0;
    append(groups, isAlone ? entry : entry.lines.join('\n'), entry);
  }
  const shown = [...groups.values()].sort((a, b) => b.length - a.length).slice(0, first);
  const lines = shown.flatMap((group) => {
    const { lines } = group[0]!;
    const names = group.slice(0, NAMED).map(datasetName).join(', ');
    const more =
      group.length > NAMED ? ` and ${(group.length - NAMED).toLocaleString('en')} more` : '';
    const most = first === Infinity ? first : MOST_LINES;
    return [
      group.length === 1 ? withId(group[0]!) : names + more,
      ...indented(indented(lines.slice(0, most), lines.length - most)),
    ];
  });
  const hidden = entries.length - shown.reduce((sum, { length }) => sum + length, 0);
  return ['', `${title} (${entries.length.toLocaleString('en')})`, ...indented(lines, hidden)];
}

export interface Change extends Omit<Entry, 'lines'> {
  readonly kind: ChangeKind;
  readonly differences: readonly { readonly text: string }[];
}

export function tallyChanges(changes: readonly Change[]): string {
  const counts = CHANGES_BY_URGENCY.map(
    (kind) => [kind, changes.filter((one) => one.kind === kind).length] as const,
  );
  return counts
    .filter(([, amount]) => amount > 0)
    .map(([kind, amount]) => count(amount, kind.toLowerCase(), kind.toLowerCase()))
    .join(', ');
}

export function changeSections(changes: readonly Change[], first: number): string[] {
  return CHANGES_BY_URGENCY.flatMap((kind) => {
    const entries = changes
      .filter((change) => change.kind === kind)
      .map((change) => ({ ...change, lines: change.differences.map(({ text }) => text) }));
    return datasetSection(kind.charAt(0) + kind.slice(1).toLowerCase(), entries, first);
  });
}
