import {
  ODRL,
  rulesOf,
  type AtomicConstraint,
  type Constraint,
  type Named,
  type Policy,
  type Reading,
  type Rule,
} from '../../model/index.js';
import { flatMap, type Value } from '../../values/index.js';
import { dataspaceWord } from './edc-operands.js';
import {
  mapAtomsIn,
  mapConstraints,
  mapKeeping,
  withChanges,
  withRefinementsOnRules,
} from './map.js';

// Catena-X writes "for purpose a and for purpose b" with `eq`. If the operand had one value, such a
// policy would permit nothing, and equal every other one that does.

const HELD_TOGETHER = new Set(['UsagePurpose', 'FrameworkAgreement', 'ContractReference']);
const ENDS_AS_ONE = new RegExp(`(${[...HELD_TOGETHER].join('|')})$`);

/** A quick test, which passes for every rule that compares one of these operands twice. */
function repeatsOne(rule: Rule): boolean {
  const seen: string[] = [];
  const repeats = (one: Constraint): boolean => {
    if (one.type !== 'atomic') return one.operands.some(repeats);
    if (!ENDS_AS_ONE.test(one.operand)) return false;
    return seen.includes(one.operand) || seen.push(one.operand) > 10;
  };
  const isRefinedSo = ({ refinements }: Named) => refinements.some(repeats);
  const { constraints, actions, targets, assignees, assigners, duties } = rule;
  return (
    constraints.some(repeats) ||
    [actions, targets, assignees, assigners].some((named) => named.some(isRefinedSo)) ||
    duties.some(repeatsOne)
  );
}

/** Values of these operands that would exclude each other become `isAllOf` those values. */
export function withValuesHeldTogether(policy: Policy, { multiValued }: Reading): Policy {
  if (!rulesOf(policy).some(repeatsOne)) return policy;

  /** True for a constraint that lists the values that its operand may have. */
  const lists = (atom: AtomicConstraint): boolean =>
    (atom.operator === `${ODRL}eq`
      ? atom.values.length === 1
      : atom.operator === `${ODRL}isAnyOf` && !multiValued.includes(atom.operand)) &&
    HELD_TOGETHER.has(dataspaceWord(atom.operand) ?? atom.operand) &&
    !atom.byReference &&
    atom.unit === undefined;

  const listing = (one: Constraint): AtomicConstraint[] =>
    one.type !== 'atomic' ? flatMap(one.operands, listing) : lists(one) ? [one] : [];

  /** The values of `operand` under which a constraint may hold; undefined if it does not say. */
  function possible(one: Constraint, operand: string): Set<string> | undefined {
    if (one.type === 'atomic') {
      return one.operand === operand && lists(one) ? new Set(one.values.map(keyOf)) : undefined;
    }
    const sets = one.operands.map((inner) => possible(inner, operand));
    const known = sets.filter((set) => set !== undefined);
    if (one.type === 'and' || one.type === 'andSequence') return common(known);
    return known.length < sets.length ? undefined : new Set(flatMap(known, (set) => [...set]));
  }

  /** True where one of the choices would ask for two different `eq` values. */
  function mayClash(parts: readonly Constraint[], operand: string): boolean {
    const isEq = (atom: AtomicConstraint) =>
      atom.operand === operand && atom.operator === `${ODRL}eq`;
    const asked = parts
      .map((part) => listing(part).filter(isEq))
      .filter(({ length }) => length > 0);
    return (
      asked.length > 1 && new Set(asked.flat().map(({ values }) => keyOf(values[0]!))).size > 1
    );
  }

  function inConjunction(written: readonly Constraint[]): readonly Constraint[] {
    const atoms = flatMap(written, listing);
    if (atoms.length < 2) return written;
    let all = written;
    for (const operand of new Set(atoms.map((atom) => atom.operand))) {
      const parts = flatMap(all, conjuncts);
      const isEmpty = possible({ type: 'and', operands: parts }, operand)?.size === 0;
      if (!isEmpty && !mayClash(parts, operand)) continue;
      all = together(parts, (atom) => atom.operand === operand && lists(atom));
    }
    return mapKeeping(all, inside);
  }

  function inside(one: Constraint): Constraint {
    if (one.type === 'atomic') return one;
    const operands =
      one.type === 'and' ? inConjunction(one.operands) : mapKeeping(one.operands, inside);
    return withChanges(one, { operands });
  }

  const isListing = ({ refinements }: Named) => refinements.some((one) => listing(one).length > 0);
  return mapConstraints(withRefinementsOnRules(policy, isListing), inConjunction);
}

/** The values that stand alone become one `isAllOf`. In a choice, each becomes one of its own. */
function together(all: readonly Constraint[], concerns: (atom: AtomicConstraint) => boolean) {
  const isSingle = (one: Constraint): one is AtomicConstraint =>
    one.type === 'atomic' && concerns(one) && one.values.length === 1;
  const allOf = (atom: AtomicConstraint, values: readonly Value[]) => ({
    ...atom,
    operator: `${ODRL}isAllOf`,
    values,
  });
  const singles = all.filter(isSingle);
  const rest = all
    .filter((one) => !isSingle(one))
    .map((one) =>
      mapAtomsIn(one, (atom) =>
        concerns(atom)
          ? { type: 'or', operands: atom.values.map((value) => allOf(atom, [value])) }
          : atom,
      ),
    );
  const [first] = singles;
  return first
    ? [
        allOf(
          first,
          flatMap(singles, ({ values }) => values),
        ),
        ...rest,
      ]
    : rest;
}

const conjuncts = (one: Constraint): readonly Constraint[] =>
  one.type === 'and' ? flatMap(one.operands, conjuncts) : [one];

const keyOf = (value: Value): string => (value.kind === 'name' ? value.text : `\0${value.at}`);

function common([first, ...others]: readonly Set<string>[]): Set<string> | undefined {
  return first && new Set([...first].filter((key) => others.every((other) => other.has(key))));
}
