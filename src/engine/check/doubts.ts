import { rulesOf, type Policy, type Reading, type Rule } from '../../model/index.js';
import { flatMap } from '../../values/index.js';
import { dutiesWithin } from '../hierarchy/atoms.js';
import { usesIn, type Use } from '../hierarchy/unknown.js';
import { describeNames } from '../words/describe-values.js';
import { describeDimension } from '../words/describe.js';

/** How a policy uses the names of vocabularies: in what it permits, and in its duties. */
export type Uses = readonly ReadonlyMap<string, Use>[];

export function usesOf(policy: Policy, reading: Reading): Uses {
  if (!reading.vocabulary) return [];
  const duties: Rule[] = [...policy.obligations, ...dutiesWithin(rulesOf(policy))];
  return [[...policy.permissions, ...policy.prohibitions], duties].map((rules) =>
    usesIn(rules, reading),
  );
}

/** True if the way that some offer is written could put its answer in doubt. */
export const mayRaiseDoubts = (uses: Uses): boolean =>
  uses.some((part) => [...part.values()].some((use) => use.isRanging || use.unknown.size > 0));

/** A line for each operand on which a name that no vocabulary knows meets one that covers others. */
export function doubtsBetween(offer: Uses, request: Uses): string[] {
  const lines = flatMap(offer.entries(), ([at, part]) =>
    flatMap(part, ([key, offered]): string | never[] => {
      const asked = request[at]?.get(key);
      const unknown = [...new Set([...offered.unknown, ...(asked?.unknown ?? [])])].sort();
      if (unknown.length === 0 || !(offered.isRanging || asked?.isRanging)) return [];
      const operand = describeDimension(offered.dimension);
      return `a vocabulary of ${operand} must say where ${describeNames(unknown, 'and')} lies`;
    }),
  );
  return [...new Set(lines)];
}
