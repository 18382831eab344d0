import type { Hierarchy } from '../../model/index.js';
import {
  complementSet,
  intersectSets,
  isPath,
  isSubtree,
  membership,
  namesOf,
  uniteSets,
  type NameSet,
} from '../../values/index.js';
import { findKnown, nameAt, reachable } from './names.js';
import { entriesBelow, lastStep, subtreeOf, withItsTop } from './paths.js';

/** What is below one of `within`, and neither below one of `without` nor one of `but` itself. */
export interface Region {
  /** Absent for every name. */
  readonly within?: readonly string[];
  readonly without: readonly string[];
  readonly but: readonly string[];
}

/** A set of names in the terms of its vocabulary: disjoint regions, and single names beside them. */
export interface Regions {
  readonly regions: readonly Region[];
  readonly names: readonly string[];
}

const EVERY_NAME: NameSet = { type: 'names', except: true, names: [] };
const minus = (a: NameSet, b: NameSet): NameSet => intersectSets(a, complementSet(b));

/**
 * Each layer is all that lies below the highest names of what is left, and the next layer is what
 * that has too much. Layers start ever deeper, so they end. The result does not show the spanning tree.
 */
export function regionsOf(set: NameSet, hierarchy: Hierarchy | undefined): Regions {
  const layers: { tops?: string[]; all: NameSet }[] = [];
  for (let rest = set; ;) {
    const layer = rest.except ? { all: EVERY_NAME } : layerOver(rest, hierarchy);
    if (!layer) break;
    layers.push(layer);
    rest = minus(layer.all, rest);
  }

  const regions: Region[] = [];
  let covered = namesOf([]);
  for (let at = 0; at < layers.length; at += 2) {
    const [outer, inner] = [layers[at]!, layers[at + 1]];
    const region = inner ? minus(outer.all, inner.all) : outer.all;
    const but = namesIn(minus(region, set));
    regions.push({ within: outer.tops, without: inner?.tops ?? [], but });
    covered = uniteSets(covered, region);
  }
  return { regions, names: namesIn(minus(set, covered)) };
}

/** The targets or parties that a permission names to cover just this set, if there are such. */
export function namesFor(
  set: NameSet,
  hierarchy: Hierarchy | undefined,
): readonly string[] | undefined {
  if (set.except) return undefined;
  if (!hierarchy) return set.names.some(isPath) ? undefined : set.names;
  const { regions, names } = regionsOf(set, hierarchy);
  if (regions.some(({ without, but }) => without.length + but.length > 0)) return undefined;
  if (names.some((name) => findKnown(hierarchy, name) !== undefined)) return undefined;
  return [...names, ...(regions[0]?.within ?? [])].sort();
}

const namesIn = ({ names }: NameSet): string[] => names.map(lastStep).sort();

function layerOver(set: NameSet, hierarchy: Hierarchy | undefined) {
  const inside = membership(set);
  const subtrees = set.names.filter((entry, at) => inside[at] && isSubtree(entry));
  if (subtrees.length === 0) return undefined;
  const ids = new Set<number>();
  for (const subtree of subtrees) {
    const id = hierarchy && findKnown(hierarchy, lastStep(subtree));
    if (hierarchy && id !== undefined && subtreeOf(hierarchy, id) === subtree) ids.add(id);
  }
  // A meaning that was stored under another vocabulary may have paths that this one lacks.
  if (!hierarchy || ids.size < subtrees.length) {
    const { names } = namesOf(subtrees);
    return { tops: names.map(lastStep).sort(), all: namesOf(names.flatMap(withItsTop)) };
  }
  const tops = [...ids].filter((id) =>
    [...reachable(hierarchy.parents, id)].every((above) => above === id || !ids.has(above)),
  );
  return {
    tops: tops.map((id) => nameAt(hierarchy, id)).sort(),
    all: namesOf(tops.flatMap((id) => entriesBelow(hierarchy, id))),
  };
}
