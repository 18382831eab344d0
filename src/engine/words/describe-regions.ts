import { isRole, TARGET, type Hierarchy } from '../../model/index.js';
import { isPath, type NameSet } from '../../values/index.js';
import { findKnown, hasChildren } from '../hierarchy/names.js';
import { regionsOf } from '../hierarchy/regions.js';
import { describeName, describeNames } from './describe-values.js';

/** The names of a set, whatever its `except`: `US or within EU (except FR and within DE)`. */
export function describeListed(
  { names }: NameSet,
  attribute: string,
  hierarchy: Hierarchy | undefined,
  conjunction: string,
): string {
  if (!hierarchy && !names.some(isPath)) return describeNames(names, conjunction);
  const { regions, names: single } = regionsOf({ type: 'names', except: false, names }, hierarchy);
  const hasMembers = (name: string): boolean => {
    const id = hierarchy && findKnown(hierarchy, name);
    return !hierarchy || id === undefined || hasChildren(hierarchy, id);
  };
  const within = (tops: readonly string[], joint: string): string[] => {
    if (!isRole(attribute)) return tops.length > 0 ? [`within ${describeNames(tops, joint)}`] : [];
    const any = attribute === TARGET ? 'anything' : 'anyone';
    // Nobody thinks of the unlisted parts of a party that has no listed ones.
    return tops.map((top) => (hasMembers(top) ? `${any} in ${describeName(top)}` : top));
  };
  const parts = regions.flatMap(({ within: tops = [], without, but }) => {
    const exceptions = [...but.map(describeName), ...within(without, 'or')];
    if (exceptions.length === 0) return within(tops, conjunction);
    return `${describeNames(within(tops, conjunction), conjunction)} (except ${describeNames(exceptions, 'and')})`;
  });
  return describeNames([...single, ...parts], conjunction);
}
