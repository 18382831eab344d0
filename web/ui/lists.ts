import { box, button, element } from './dom.js';
import { figure } from './words.js';

const STEP = 100;

/** Adds items and, when asked, moves the focus to the first, since the button may now vanish. */
export function appendItems(list: HTMLElement, contents: readonly Node[], focus: boolean): void {
  const items = contents.map((content) => element('li', {}, content));
  list.append(...items);
  if (focus && items[0]) {
    items[0].tabIndex = -1;
    items[0].focus();
  }
}

/** Shows the first items and more on request, so that a long list costs little to draw or read. */
export function growingList<Item>(
  items: readonly Item[],
  render: (item: Item) => Node,
  { first = 10, className = 'plain' } = {},
): HTMLElement {
  const list = element('ul', { className });
  const more = button('', () => grow(STEP, true), 'link');
  function grow(count: number, focus: boolean): void {
    const start = list.childElementCount;
    const shown = items.slice(start, start + count).map((item) => render(item));
    appendItems(list, shown, focus);
    const left = items.length - list.childElementCount;
    more.textContent = left > STEP ? `Show ${STEP} more of ${figure(left)}` : `Show ${left} more`;
    if (left === 0) more.remove();
  }
  const whole = box(`growing growing-${className}`, list, more);
  grow(first, false);
  return whole;
}
