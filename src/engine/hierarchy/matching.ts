import { ACTION, ODRL, type AtomicConstraint, type Hierarchy } from '../../model/index.js';
import { namesOf, uniteSets, type NameSet } from '../../values/index.js';
import { actionsBelow, listActions } from './actions.js';
import {
  findKnown,
  findUnlisted,
  INCLUSIVE,
  isInclusive,
  isMarked,
  nameAt,
  reachable,
} from './names.js';
import { entriesAbove, entriesBelow, pathOf, unlistedBelow } from './paths.js';

/** Which names one stands for. `listed` is how `eq` and `isAnyOf` take it: by its vocabulary. */
export type Reach = 'itself' | 'listed' | 'below' | 'above';

const REACHES = new Map<string, 'below' | 'above'>([
  [`${ODRL}isPartOf`, 'below'],
  [`${ODRL}isA`, 'below'],
  [`${ODRL}hasPart`, 'above'],
]);

const LISTING = new Set(['eq', 'neq', 'isAnyOf', 'isNoneOf'].map((word) => ODRL + word));

export function isListing({ operator, values, byReference }: AtomicConstraint): boolean {
  return LISTING.has(operator) && !byReference && (values.length === 1 || operator.endsWith('Of'));
}

/** For a constraint that looks up or down a hierarchy. `hasPart` of several values is not defined. */
export function reachOf({ operator, values, byReference }: AtomicConstraint) {
  const reach = byReference ? undefined : REACHES.get(operator);
  return reach === 'above' && values.length > 1 ? undefined : reach;
}

/** The known names of a constraint that stand for others too, so that an unknown name might match. */
export function rangingNames(atom: AtomicConstraint, hierarchy: Hierarchy): string[] {
  const names = atom.values.flatMap((value) => (value.kind === 'name' ? value.text : []));
  if (reachOf(atom)) return names.filter((name) => findKnown(hierarchy, name) !== undefined);
  return isListing(atom) ? names.filter((name) => isInclusive(hierarchy, name)) : [];
}

/** All that any of the names stands for. A name that is not known stands for itself. */
export function matchedBy(
  names: readonly string[],
  reach: Reach,
  operand: string,
  hierarchy: Hierarchy | undefined,
): NameSet {
  if (!hierarchy) return namesOf(names);
  const entries: string[] = [];
  const unlisted: NameSet[] = [];
  for (const name of names) {
    const id = findKnown(hierarchy, name);
    const above = operand === ACTION ? undefined : findUnlisted(hierarchy, name);
    if (id === undefined) {
      if (above === undefined) entries.push(name);
      else unlisted.push(unlistedBelow(hierarchy, above));
      continue;
    }
    const taken = reach === 'listed' && isMarked(hierarchy, id, INCLUSIVE) ? 'below' : reach;
    const matched = operand === ACTION ? actionsFor : entriesFor;
    for (const entry of matched(hierarchy, id, taken)) entries.push(entry);
  }
  return unlisted.reduce((all, set) => uniteSets(all, set), namesOf(entries));
}

function entriesFor(hierarchy: Hierarchy, id: number, reach: Reach): readonly string[] {
  if (reach === 'below') return entriesBelow(hierarchy, id);
  return reach === 'above' ? entriesAbove(hierarchy, id) : [pathOf(hierarchy, id)];
}

function actionsFor(hierarchy: Hierarchy, id: number, reach: Reach): readonly string[] {
  if (reach === 'below') return actionsBelow(nameAt(hierarchy, id), hierarchy);
  return listActions(
    hierarchy,
    reach === 'above' ? reachable(hierarchy.parents, id) : new Set([id]),
  );
}
