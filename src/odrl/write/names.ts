import { findKnown, isInclusive, nameAt, regionsOf } from '../../engine/index.js';
import type { AtomicConstraint, Constraint, Hierarchy } from '../../model/index.js';
import type { NameSet } from '../../values/index.js';
import { among, atom, nameValues, type Subject } from './comparisons.js';

/** Disjoint lists of constraints that together say "one of these names". */
export function nameAlternatives(
  subject: Subject,
  set: NameSet,
  hierarchy: Hierarchy | undefined,
  check: (written: AtomicConstraint) => AtomicConstraint,
  negate: (constraint: Constraint) => Constraint,
): Constraint[][] {
  const listed = (names: readonly string[], except: boolean): Constraint[] =>
    names.length > 0 ? [check(among(subject, nameValues(names), except))] : [];
  if (!hierarchy) return [listed(set.names, set.except)];

  const about = (operator: string, names: readonly string[]) =>
    check(atom(subject, operator, nameValues(names)));
  const isWide = (name: string) => isInclusive(hierarchy, name);
  const plain = (names: readonly string[]) => names.filter((name) => !isWide(name));
  // Where `eq` covers narrower names too, only this says the name alone.
  const alone = (names: readonly string[]): Constraint[][] =>
    [
      ...new Set(
        names.filter(isWide).map((name) => nameAt(hierarchy, findKnown(hierarchy, name)!)),
      ),
    ].map((name) => [about('isPartOf', [name]), about('hasPart', [name])]);

  const { regions, names } = regionsOf(set, hierarchy);
  return [
    ...regions.map(({ within, without, but }) => [
      ...(within?.every(isWide)
        ? listed(within, false)
        : within
          ? [about('isPartOf', within)]
          : []),
      ...listed([...without.filter(isWide), ...plain(but)], true),
      ...(plain(without).length > 0 ? [negate(about('isPartOf', plain(without)))] : []),
      ...alone(but).map((operands) => negate({ type: 'and', operands })),
    ]),
    ...(plain(names).length > 0 ? [listed(plain(names), false)] : []),
    ...alone(names),
  ];
}
