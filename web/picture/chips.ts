import { element, quoted } from '../ui/dom.js';
import { growingList } from '../ui/lists.js';
import { REGION_NAMES, REGIONS, type Colouring } from './regions.js';
import type { NameCells } from './scale.js';

const CHIPS_SHOWN = 6;

/** Each region is cut short by itself, so that many shared names never hide one that differs. */
export function chips(scale: NameCells, colouring: Colouring): HTMLElement {
  const others = scale.names.length;
  const groups = REGIONS.map((region) => {
    const cells = colouring.flatMap((found, cell) => (found === region ? [cell] : []));
    const chip = (cell: number) =>
      element(
        'span',
        { className: `chip ${region}${cell === others ? ' others' : ''}` },
        element('span', { className: 'unseen' }, `${REGION_NAMES[region]}: `),
        quoted(scale.labels[cell] ?? ''),
      );
    const first = cells.length > CHIPS_SHOWN + 2 ? CHIPS_SHOWN : cells.length;
    // “Any other” is the widest grant of all, so it is never among the hidden.
    if (cells.at(-1) === others && first < cells.length)
      cells.splice(first - 1, 0, ...cells.splice(-1));
    return cells.length > 0 && growingList(cells, chip, { first, className: 'chips' });
  });
  const excluded = scale.labels.filter((_, cell) => colouring[others] && !colouring[cell]);
  const struck = (label: string) =>
    element('span', { className: 'chip excluded' }, 'not ', quoted(label));
  return element(
    'div',
    { className: 'chip-row' },
    ...groups,
    excluded.length > 0 &&
      growingList(excluded, struck, { first: CHIPS_SHOWN, className: 'chips' }),
  );
}
