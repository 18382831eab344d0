import { datasetName } from '../../src/core/reports.js';
import { box, element, quoted, type Child } from './dom.js';
import { growingList } from './lists.js';
import { figure } from './words.js';

export interface Entry {
  readonly dataset: string | null;
  readonly title: string | null;
  readonly lines: readonly string[];
}

/** Short lines, the first few of them. */
export const lineList = (lines: readonly string[], first = 6): Child =>
  lines.length > 0 && growingList(lines, quoted, { first, className: 'lines' });

const named = (entry: Entry) =>
  element(
    'p',
    { className: 'dataset' },
    element('strong', {}, quoted(datasetName(entry))),
    entry.title &&
      entry.dataset &&
      element('span', { className: 'hint' }, ' ', quoted(entry.dataset)),
  );

/** Datasets under a heading. Those with the same lines stand together, and the lines are said once. */
export function datasetSection(heading: string, tone: string, entries: readonly Entry[]): Child {
  if (entries.length === 0) return false;
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) {
    const key = entry.lines.join('\n');
    if (!groups.get(key)?.push(entry)) groups.set(key, [entry]);
  }
  const group = (members: Entry[]) =>
    box(
      'datasets',
      growingList(members, named, { first: groups.size === 1 ? 10 : 4, className: 'names' }),
      lineList(members[0]?.lines ?? []),
    );
  return element(
    'section',
    { className: `outcome ${tone}`, ariaLabel: heading },
    element('h3', {}, heading, element('span', { className: 'count' }, figure(entries.length))),
    growingList([...groups.values()], group, { className: 'records' }),
  );
}
