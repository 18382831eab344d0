import { currentAction, KNOWN_ACTIONS, type Hierarchy } from '../../model/index.js';
import { actionsBelow } from './actions.js';
import {
  findKnown,
  hasChildren,
  INCLUSIVE,
  isMarked,
  listAt,
  nameAt,
  reachable,
  STATED,
  treeParent,
} from './names.js';

/** What a policy can take from a hierarchy about one name. Each is stored as its position here. */
export const FACETS = ['listed', 'below', 'above', 'hasMembers', 'members'] as const;
export type Facet = (typeof FACETS)[number];

export const bitOf = (facet: Facet): number => 1 << FACETS.indexOf(facet);
export const EVERY_FACET = (1 << FACETS.length) - 1;

/** For each name, the bits of the facets in which two hierarchies may differ. None is missed. */
export function changedNames(before?: Hierarchy, after?: Hierarchy): Map<string, number> {
  const changed = new Map<string, number>();
  const [old, next] = [before && sideOf(before), after && sideOf(after)];
  for (const [own, other] of [
    [old, next],
    [next, old],
  ]) {
    if (!own) continue;
    changesIn(own, other).forEach((facets, id) => {
      const name = own.names[id]!;
      if (facets !== 0) changed.set(name, facets | (changed.get(name) ?? 0));
    });
  }
  return changed;
}

/** As `changedNames`. ODRL's own actions have their places without any hierarchy too. */
export function changedActions(before?: Hierarchy, after?: Hierarchy): Map<string, number> {
  const changed = changedNames(before, after);
  for (const action of new Set(KNOWN_ACTIONS.map(currentAction))) {
    const [known, covered] = [new Set<string | undefined>(), new Set<string>()];
    for (const hierarchy of [before, after]) {
      const id = hierarchy && findKnown(hierarchy, action);
      const name = hierarchy && id !== undefined ? nameAt(hierarchy, id) : undefined;
      known.add(name);
      covered.add(JSON.stringify([name ?? action, actionsBelow(action, hierarchy)]));
    }
    const asOperand =
      known.size > 1 ? EVERY_FACET : known.has(undefined) ? 0 : (changed.get(action) ?? 0);
    const members = bitOf('members');
    changed.set(action, (asOperand & ~members) | (covered.size > 1 ? members : 0));
  }
  return changed;
}

interface Side {
  readonly hierarchy: Hierarchy;
  readonly names: readonly string[];
  readonly ids: ReadonlyMap<string, number>;
}

function sideOf(hierarchy: Hierarchy): Side {
  const names = Array.from(hierarchy.preferred, (_, id) => nameAt(hierarchy, id));
  return { hierarchy, names, ids: new Map(names.map((name, id) => [name, id])) };
}

/** The facets of each name of `own` that are not so in `other`. */
function changesIn({ hierarchy, names }: Side, other: Side | undefined): Uint8Array {
  const facets = new Uint8Array(names.length);
  if (!other) return facets.fill(EVERY_FACET);
  const theirs = other.hierarchy;
  const twins = names.map((name) => other.ids.get(name) ?? -1);
  const isTwin = (id: number | undefined, their: number | undefined) =>
    (id === undefined ? undefined : twins[id]) === their;

  const [moved, reparented] = [new Set<number>(), new Set<number>()];
  twins.forEach((twin, id) => {
    if (twin < 0 || !isTwin(hierarchy.preferred[id], theirs.preferred[twin])) {
      facets[id] = EVERY_FACET;
      if (hierarchy.preferred[id] === id) moved.add(id);
      return;
    }
    const [parents, theirParents] = [listAt(hierarchy.parents, id), listAt(theirs.parents, twin)];
    if (!isTwin(parents[0], theirParents[0])) moved.add(id);
    if (
      parents.length !== theirParents.length ||
      parents.some((each, at) => !isTwin(each, theirParents[at]))
    ) {
      reparented.add(id);
    }
    if ((hierarchy.marks[id]! ^ theirs.marks[twin]!) & (STATED | INCLUSIVE))
      facets[id] = EVERY_FACET;
    if (hasChildren(hierarchy, id) !== hasChildren(theirs, twin))
      facets[id]! |= bitOf('hasMembers');
  });

  for (const id of moved) {
    facets[id] = EVERY_FACET;
    reparented.add(id);
    for (const child of listAt(hierarchy.children, id)) {
      if (treeParent(hierarchy, child) === id) moved.add(child);
    }
  }
  for (const id of reparented) {
    facets[id]! |= bitOf('above');
    for (const child of listAt(hierarchy.children, id)) reparented.add(child);
    for (const above of reachedAcross(hierarchy, id)) {
      facets[above]! |=
        bitOf('below') | (isMarked(hierarchy, above, INCLUSIVE) ? bitOf('listed') : 0);
    }
  }
  for (const id of reparented) {
    facets[id]! |= bitOf('members');
    for (const parent of listAt(hierarchy.parents, id)) reparented.add(parent);
  }
  return facets.map((own, id) => own | facets[hierarchy.preferred[id]!]!);
}

/** The names that may need an entry of its own for this one: those above it, but not in the tree. */
function reachedAcross(hierarchy: Hierarchy, id: number): Iterable<number> {
  if (listAt(hierarchy.parents, id).length < 2) return [];
  const above = reachable(hierarchy.parents, id);
  for (let at: number | undefined = id; at !== undefined; at = treeParent(hierarchy, at))
    above.delete(at);
  return above;
}
