import type { Budget } from '../budget.js';

export interface Pairing<Item> {
  readonly pairs: readonly (readonly [left: Item, right: Item])[];
  readonly onlyLeft: readonly Item[];
  readonly onlyRight: readonly Item[];
}

/** Past this many pairs, an item is held only against those that stand near its own place. */
const MOST_PAIRS = 40_000;

/** Pairs the most similar items first, and never two whose similarity is not above zero. */
export function pairUp<Item>(
  left: readonly Item[],
  right: readonly Item[],
  similarity: (left: Item, right: Item) => number,
  budget: Budget,
): Pairing<Item> {
  const reach = Math.max(2, Math.floor(MOST_PAIRS / Math.max(1, left.length)));
  const scored: { i: number; j: number; score: number }[] = [];
  for (const [i, item] of left.entries()) {
    const start = right.length <= reach ? 0 : Math.max(0, i - (reach >> 1));
    for (let j = start; j < Math.min(right.length, start + reach); j++) {
      budget.spend();
      const score = similarity(item, right[j]!);
      if (score > 0) scored.push({ i, j, score });
    }
  }
  const partners = new Map<number, number>();
  const taken = new Set<number>();
  for (const { i, j } of scored.sort((a, b) => b.score - a.score)) {
    if (partners.has(i) || taken.has(j)) continue;
    partners.set(i, j);
    taken.add(j);
  }
  return {
    pairs: [...partners].sort(([a], [b]) => a - b).map(([i, j]) => [left[i]!, right[j]!] as const),
    onlyLeft: left.filter((_, i) => !partners.has(i)),
    onlyRight: right.filter((_, j) => !taken.has(j)),
  };
}

/** The items of each side that have no equal on the other, each once. */
export function withoutShared<Item>(
  left: readonly Item[],
  right: readonly Item[],
  keyOf: (item: Item) => string,
): [left: Item[], right: Item[]] {
  const [a, b] = [left, right].map((side) => new Map(side.map((item) => [keyOf(item), item])));
  const only = (own: Map<string, Item>, other: Map<string, Item>) =>
    [...own].filter(([key]) => !other.has(key)).map(([, item]) => item);
  return [only(a!, b!), only(b!, a!)];
}
