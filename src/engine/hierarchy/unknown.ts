import {
  isRole,
  OWN,
  type Hierarchy,
  type Policy,
  type Problem,
  type Reading,
  type Rule,
} from '../../model/index.js';
import { hasSubtree, isPath } from '../../values/index.js';
import { operandDimension, partsOf } from '../diagram/dimension.js';
import type { Dimension, NormalPolicy } from '../types.js';
import { describeNames } from '../words/describe-values.js';
import { describeDimension } from '../words/describe.js';
import { dutiesWithin, forOwnAtoms } from './atoms.js';
import { isListing, rangingNames, reachOf } from './matching.js';
import { findKnown, findUnlisted, hierarchyOf } from './names.js';

// An unknown value may lie anywhere. A diagram has it outside all known names, so whatever rests on
// that is not the last word. Targets and parties are exempt: whoever is not listed is no member.

/** Witnesses use these for a name that lies outside all others. */
const OUTSIDE = new RegExp(`^${OWN}other(-\\d+)?$`);

export function isUnknown(name: string, hierarchy: Hierarchy): boolean {
  if (isPath(name) || OUTSIDE.test(name)) return false;
  return findKnown(hierarchy, name) === undefined && findUnlisted(hierarchy, name) === undefined;
}

/** How some rules use the names of one operand. */
export interface Use {
  readonly dimension: Dimension;
  /** Some name stands for others too. */
  isRanging: boolean;
  looksUp: boolean;
  readonly unknown: Set<string>;
}

function useOf(uses: Map<string, Use>, dimension: Dimension): Use {
  let use = uses.get(dimension.key);
  if (!use) {
    use = { dimension, isRanging: false, looksUp: false, unknown: new Set() };
    uses.set(dimension.key, use);
  }
  return use;
}

/** By the key of the dimension. */
export function usesIn(rules: readonly Rule[], reading: Reading): Map<string, Use> {
  const uses = new Map<string, Use>();
  for (const rule of reading.vocabulary ? rules : []) {
    forOwnAtoms(rule, (atom, scope) => {
      const hierarchy = isRole(atom.operand) ? undefined : hierarchyOf(atom.operand, reading);
      if (!hierarchy) return;
      const use = useOf(uses, operandDimension(atom.operand, 'name', atom.unit, scope));
      if (rangingNames(atom, hierarchy).length > 0) {
        use.isRanging = true;
        use.looksUp ||= reachOf(atom) === 'above';
      }
      for (const value of isListing(atom) ? atom.values : []) {
        if (value.kind === 'name' && isUnknown(value.text, hierarchy)) use.unknown.add(value.text);
      }
    });
  }
  return uses;
}

const isInDoubt = ({ isRanging, unknown }: Use): boolean => isRanging && unknown.size > 0;

/** Tells whether a rule uses an operand on which, among all these rules, an unknown name meets a range. */
export function doubtAmong(rules: readonly Rule[], reading: Reading): (rule: Rule) => boolean {
  const uses = [...usesIn(rules, reading)];
  const keys = uses.filter(([, use]) => isInDoubt(use)).map(([key]) => key);
  return (rule) => keys.some((key) => usesIn([rule], reading).has(key));
}

export const isUnknownName = ({ code }: Problem): boolean => code === 'UNKNOWN_NAME';

function unknownName({ dimension, unknown }: Use): Problem {
  const names = describeNames([...unknown].sort(), 'or');
  return {
    code: 'UNKNOWN_NAME',
    message:
      `No vocabulary of ${describeDimension(dimension)} knows ${names}, which may lie anywhere ` +
      'but is compared as lying outside all known names. A vocabulary that places it would settle this.',
  };
}

/** In the meaning, `hasPart` is a plain list. Comparisons know it by this warning. */
function listedOnly(dimension: Dimension): Problem {
  return {
    code: 'LISTED_NAMES_ONLY',
    message: `hasPart on ${describeDimension(dimension)} matches only names that a vocabulary lists.`,
  };
}

export function unknownNameWarnings(policy: Policy, reading: Reading): Problem[] {
  if (!reading.vocabulary) return [];
  const rules = [...policy.permissions, ...policy.prohibitions];
  const duties = [...policy.obligations, ...dutiesWithin([...rules, ...policy.obligations])];
  const warnings = [rules, duties]
    .flatMap((part) => [...usesIn(part, reading).values()])
    .flatMap((use) => [
      ...(isInDoubt(use) ? [unknownName(use)] : []),
      ...(use.looksUp ? [listedOnly(use.dimension)] : []),
    ]);
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
}

/** Notes on the unknown names of one policy that the other has a range for. */
export function unknownNamesBetween(a: NormalPolicy, b: NormalPolicy): Problem[] {
  const [inA, inB] = [usesOfMeaning(a), usesOfMeaning(b)];
  const met = (own: Map<string, Use>, other: NormalPolicy, others: Map<string, Use>) =>
    [...own.values()].filter(({ dimension, unknown }) => {
      if (unknown.size === 0) return false;
      const { message } = listedOnly(dimension);
      return (
        others.get(dimension.key)?.isRanging ||
        other.warnings.some((each) => each.message === message)
      );
    });
  const notes = [...met(inA, b, inB), ...met(inB, a, inA)].map(unknownName);
  return [...new Map(notes.map((note) => [note.message, note])).values()];
}

function usesOfMeaning({ meaning }: NormalPolicy): Map<string, Use> {
  const uses = new Map<string, Use>();
  for (const node of partsOf([
    meaning.permitted,
    ...meaning.obligations.map(({ events }) => events),
  ])) {
    if (typeof node === 'boolean' || !('dimension' in node)) continue;
    const listed = node.type === 'test' ? node.values : node;
    if (listed.type !== 'names') continue;
    const [{ dimension }, { names }] = [node, listed];
    if (dimension.type !== 'operand' || !dimension.hierarchy || isRole(dimension.operand)) continue;
    const use = useOf(uses, dimension);
    use.isRanging ||= hasSubtree(names);
    for (const name of names) if (isUnknown(name, dimension.hierarchy)) use.unknown.add(name);
  }
  return uses;
}
