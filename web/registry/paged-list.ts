import type { Page } from '../api/types.js';
import { box, button, element, fill } from '../ui/dom.js';
import { appendItems } from '../ui/lists.js';
import { task } from '../ui/task.js';

export interface Source<Item> {
  readonly activity: string;
  /** Undefined when the request failed and the reason is shown elsewhere. */
  load(after: string | null, signal: AbortSignal): Promise<Page<Item> | undefined>;
  render(item: Item): Node;
  summarise(shown: number, hasMore: boolean): string;
}

/** A list that grows a page at a time. */
export function pagedList() {
  const loading = task();
  const summary = element('p', { className: 'hint', role: 'status' });
  const list = element('ul', { className: 'records' });
  const footer = box('actions');

  function clear(): void {
    loading.cancel();
    for (const part of [summary, list, footer]) fill(part);
  }

  function extend<Item>(source: Source<Item>, after: string | null): void {
    loading.run(source.activity, async (signal) => {
      let page = await source.load(after, signal);
      // A search may stop early, with no match yet and a cursor to go on from.
      while (page?.nodes.length === 0 && page.pageInfo.hasNextPage) {
        page = await source.load(page.pageInfo.endCursor, signal);
      }
      if (!page) return;
      const { hasNextPage, endCursor } = page.pageInfo;
      const rows = page.nodes.map((item) => source.render(item));
      appendItems(list, rows, after !== null);
      fill(summary, source.summarise(list.childElementCount, hasNextPage));
      fill(footer, hasNextPage && button('Load more', () => extend(source, endCursor)));
    });
  }

  return {
    element: box('stack', summary, list, footer, loading.element),
    clear,
    show<Item>(source: Source<Item>): void {
      clear();
      extend(source, null);
    },
  };
}
