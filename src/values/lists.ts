/** As `items.flatMap(expand)`, which takes Node 20 about fifteen times as long. */
export function flatMap<Item, Result>(
  items: Iterable<Item>,
  expand: (item: Item) => Result | readonly Result[],
): Result[] {
  const results: Result[] = [];
  for (const item of items) {
    const expanded = expand(item);
    if (!Array.isArray(expanded)) results.push(expanded as Result);
    else for (const result of expanded as readonly Result[]) results.push(result);
  }
  return results;
}

/** Adds `item` to the list under `key`. Most such lists stay at one item, so they start that small. */
export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** The first items. No further one is asked for. */
export function take<Item>(items: Iterable<Item>, count: number): Item[] {
  const taken: Item[] = [];
  if (count > 0) for (const item of items) if (taken.push(item) >= count) break;
  return taken;
}
