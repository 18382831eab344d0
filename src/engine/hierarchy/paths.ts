import { ACTION, type Hierarchy } from '../../model/index.js';
import { isPath, isSubtree, namesOf, STEP, type NameSet } from '../../values/index.js';
import { attributeOf } from '../diagram/dimension.js';
import type { Dimension } from '../types.js';
import {
  CROSSING,
  findKnown,
  findUnlisted,
  isMarked,
  listAt,
  nameAt,
  reachable,
  treeParent,
  UNLISTED_BELOW,
} from './names.js';

// In a diagram a known name is its path in the spanning tree (see values/subtrees.ts), and a root is
// just its name. Paths are hashed, so the choice of that tree is part of the fingerprint format.

/** All that the spanning tree has strictly below a name, listed or not. */
export function subtreeOf(hierarchy: Hierarchy, id: number): string {
  const steps = [''];
  for (let at: number | undefined = id; at !== undefined; at = treeParent(hierarchy, at)) {
    steps.push(nameAt(hierarchy, at));
  }
  steps.push('');
  return steps.reverse().join(STEP);
}

export function pathOf(hierarchy: Hierarchy, id: number): string {
  const isRoot = treeParent(hierarchy, id) === undefined;
  return isRoot ? nameAt(hierarchy, id) : subtreeOf(hierarchy, id).slice(0, -1);
}

/** The name that a path leads to, or that a subtree is below. Any other name itself. */
export function lastStep(entry: string): string {
  if (!isPath(entry)) return entry;
  const end = entry.length - Number(isSubtree(entry));
  return entry.slice(entry.lastIndexOf(STEP, end - 1) + 1, end);
}

/** An entry of a diagram as the value of a fact. */
export const valueOfEntry = (entry: string): string =>
  (isSubtree(entry) ? UNLISTED_BELOW : '') + lastStep(entry);

/** The reverse of `valueOfEntry`. */
export function entryFor(dimension: Dimension, text: string): string {
  const { hierarchy } = dimension;
  if (!hierarchy || attributeOf(dimension) === ACTION) return text;
  const id = findKnown(hierarchy, text);
  if (id !== undefined) return pathOf(hierarchy, id);
  const above = findUnlisted(hierarchy, text);
  return above === undefined ? text : subtreeOf(hierarchy, above);
}

const knownBelow = new WeakMap<Hierarchy, Map<number, readonly string[]>>();
const MOST_KEPT = 1000;

/** The entries of below(n): two, and two more for each name that has its place elsewhere. */
export function entriesBelow(hierarchy: Hierarchy, id: number): readonly string[] {
  if (!isMarked(hierarchy, id, CROSSING)) return withSubtree(hierarchy, id);
  const known = knownBelow.get(hierarchy) ?? new Map<number, readonly string[]>();
  let entries = known.get(id);
  if (!entries) {
    if (known.size >= MOST_KEPT) known.clear();
    entries = namesOf(topsBelow(hierarchy, id).flatMap((top) => withSubtree(hierarchy, top))).names;
    knownBelow.set(hierarchy, known.set(id, entries));
  }
  return entries;
}

const withSubtree = (hierarchy: Hierarchy, id: number) => withItsTop(subtreeOf(hierarchy, id));

/** A subtree, and the name that it is below. */
export function withItsTop(subtree: string): string[] {
  const isRoot = subtree.indexOf(STEP, 1) === subtree.length - 1;
  return [subtree, isRoot ? lastStep(subtree) : subtree.slice(0, -1)];
}

/** Names whose parts of the spanning tree together are below(n). */
function topsBelow(hierarchy: Hierarchy, id: number): number[] {
  const visited = new Set([id]);
  for (const parent of visited) {
    if (!isMarked(hierarchy, parent, CROSSING)) continue;
    for (const child of listAt(hierarchy.children, parent)) {
      const isElsewhere = treeParent(hierarchy, child) !== parent;
      if (isElsewhere || isMarked(hierarchy, child, CROSSING)) visited.add(child);
    }
  }
  return [...visited].filter((each) => !visited.has(treeParent(hierarchy, each) ?? -1));
}

export function entriesAbove(hierarchy: Hierarchy, id: number): string[] {
  return Array.from(reachable(hierarchy.parents, id), (each) => pathOf(hierarchy, each));
}

/** The names directly below a name that nobody has listed. */
export function unlistedBelow(hierarchy: Hierarchy, id: number): NameSet {
  const names = [subtreeOf(hierarchy, id)];
  for (const child of listAt(hierarchy.children, id)) {
    if (treeParent(hierarchy, child) === id) names.push(...withSubtree(hierarchy, child));
  }
  return { type: 'names', except: false, names: names.sort() };
}
