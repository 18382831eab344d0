import type { NameSet } from './value.js';

// A name of a hierarchy is spelt as its path from the root, with STEP before each part. With one
// more STEP it is a subtree, which stands for every name that starts with it. So "all below Europe"
// is one entry of a list however many those are, and in a sorted list it comes just before them.
// Any other name is trimmed, and so is never taken for a path.

export const STEP = '\t';
const AFTER_PATHS = '\n';

export const isPath = (name: string): boolean => name.startsWith(STEP);
export const isSubtree = (name: string): boolean => name.endsWith(STEP);

export const holds = (entry: string, name: string): boolean =>
  entry === name || (isSubtree(entry) && name.startsWith(entry));

/** Paths come first in a sorted list, so this is one step for a list without any. */
export function hasSubtree(sorted: readonly string[]): boolean {
  for (const name of sorted) {
    if (name >= AFTER_PATHS) return false;
    if (isSubtree(name)) return true;
  }
  return false;
}

/** For each of the sorted names, the position of the nearest subtree that holds it, or -1. */
export function holdersOf(sorted: readonly string[]): number[] {
  const open: number[] = [];
  return sorted.map((name, at) => {
    while (open.length > 0 && !name.startsWith(sorted[open.at(-1)!]!)) open.pop();
    const holder = open.at(-1) ?? -1;
    if (isSubtree(name)) open.push(at);
    return holder;
  });
}

/** What each of `all`, a sorted superset of `names`, has: its own value, or else its holder's. */
export function spread<Item>(
  names: readonly string[],
  values: readonly Item[],
  otherwise: Item,
  all: readonly string[],
): Item[] {
  const spreadOut: Item[] = [];
  let next = 0;
  for (const [at, holder] of holdersOf(all).entries()) {
    if (all[at] === names[next]) spreadOut.push(values[next++] as Item);
    else spreadOut.push(holder < 0 ? otherwise : (spreadOut[holder] as Item));
  }
  return spreadOut;
}

/** Whether the set has each of `all`, a sorted superset of its own names. */
export function membership({ names, except }: NameSet, all = names): boolean[] {
  const inside: boolean[] = [];
  let next = 0;
  for (const [at, holder] of holdersOf(all).entries()) {
    const isListed = all[at] === names[next];
    if (isListed) next++;
    inside.push(isListed !== (inside[holder] ?? except));
  }
  return inside;
}

/** The reverse of `membership`. */
export function setWith(
  all: readonly string[],
  inside: readonly boolean[],
  except: boolean,
): NameSet {
  const holders = holdersOf(all);
  const names = all.filter((_, at) => inside[at] !== (inside[holders[at]!] ?? except));
  return { type: 'names', except, names };
}
