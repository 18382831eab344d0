import type { Budget, Dimension } from '../engine/index.js';
import {
  compareDecimals,
  hasSubtree,
  isEmptySet,
  membership,
  setWith,
  type Decimal,
  type Interval,
  type ValueSet,
} from '../values/index.js';
import type { RegularConstraint, RegularFormula } from './formula.js';
import { boundKey } from './identity.js';
import { byDimension, valuesIn } from './intervals.js';

/** A left operand, with its values cut into the pieces that no constant tells apart. */
export interface Axis {
  readonly dimension: Dimension;
  /** Disjoint, never empty, and together all values. */
  readonly pieces: readonly ValueSet[];
  /** The positions of the pieces that make up one interval or set of names, cut at constants. */
  within(values: ValueSet): number[];
}

/**
 * Λ(R) is the set of left operands of R, and V(R, λ) the set of right operands that R compares λ
 * with. Gives one axis for each λ of any of the rules, in the order of dimensions.
 */
export function axesOf(rules: readonly RegularFormula[], budget: Budget): Axis[] {
  const found = new Map<string, { dimension: Dimension; constraints: RegularConstraint[] }>();
  const collect = (formula: RegularFormula): void => {
    budget.spend(1);
    if ('operands' in formula) return formula.operands.forEach(collect);
    const { dimension } = formula;
    const entry = found.get(dimension.key) ?? { dimension, constraints: [] };
    entry.constraints.push(formula);
    found.set(dimension.key, entry);
  };
  rules.forEach(collect);

  return [...found.values()].sort(byDimension).map(({ dimension, constraints }) => {
    const numbers = constraints.flatMap((each) => (each.type === 'numeric' ? [each.at] : []));
    const entities = constraints.flatMap((each) => (each.type === 'entity' ? [each.names] : []));
    if (numbers.length > 0) return numericAxis(dimension, numbers);
    return entities.some(hasSubtree)
      ? subtreeAxis(dimension, entities, budget)
      : entityAxis(dimension, entities);
  });
}

/** k constants give 2k + 1 pieces: each constant, and the open intervals around them. */
function numericAxis(dimension: Dimension, constants: Decimal[]): Axis {
  const intervals: Interval[] = [];
  let above: Interval = {};
  for (const at of [...new Set(constants)].sort(compareDecimals)) {
    const [open, closed] = [
      { at, inclusive: false },
      { at, inclusive: true },
    ];
    intervals.push({ ...above, high: open }, { low: closed, high: closed });
    above = { low: open };
  }
  const pieces = [...intervals, above]
    .map((interval) => valuesIn(interval, dimension))
    .filter((values) => !isEmptySet(values));

  const end = (values: ValueSet, side: keyof Interval) =>
    boundKey(values.type === 'ranges' ? values.intervals[0]?.[side] : undefined);
  const starts = new Map(pieces.map((piece, position) => [end(piece, 'low'), position]));
  const stops = new Map(pieces.map((piece, position) => [end(piece, 'high'), position]));
  return {
    dimension,
    pieces,
    within(values) {
      const first = positionOf(starts, end(values, 'low'));
      const last = positionOf(stops, end(values, 'high'));
      return Array.from({ length: last - first + 1 }, (_, step) => first + step);
    },
  };
}

/** k names give k + 1 pieces. Actions that only ever come together, under `use`, stay together. */
function entityAxis(dimension: Dimension, constants: (readonly string[])[]): Axis {
  const memberships = new Map<string, string>();
  const unique = new Map(constants.map((names) => [JSON.stringify(names), names]));
  [...unique.values()].forEach((names, constant) => {
    for (const name of names) memberships.set(name, `${memberships.get(name) ?? ''} ${constant}`);
  });

  const mentioned = [...memberships.keys()].sort();
  const groups = new Map<string | undefined, string[]>();
  for (const name of mentioned) {
    const membership = memberships.get(name);
    groups.set(membership, [...(groups.get(membership) ?? []), name]);
  }
  const positions = new Map(
    [...groups.values()].flatMap((names, position) => names.map((name) => [name, position])),
  );
  const pieces: ValueSet[] = [
    ...[...groups.values()].map((names) => ({ type: 'names' as const, except: false, names })),
    { type: 'names', except: true, names: mentioned },
  ];
  return {
    dimension,
    pieces,
    within(values) {
      if (values.type !== 'names') throw new TypeError(`${dimension.key} holds names.`);
      const named = new Set(values.names.map((name) => positionOf(positions, name)));
      return values.except ? [...pieces.keys()].filter((each) => !named.has(each)) : [...named];
    },
  };
}

/** Where constants hold others, the names that lie in the same constants are one piece. */
function subtreeAxis(dimension: Dimension, constants: (readonly string[])[], budget: Budget): Axis {
  const all = [...new Set(constants.flat())].sort();
  const unique = [...new Map(constants.map((names) => [JSON.stringify(names), names])).values()];
  const memberships = all.map(() => '');
  unique.forEach((names, constant) => {
    budget.spendOnNode(all.length);
    membership({ type: 'names', except: false, names }, all).forEach((inside, at) => {
      if (inside) memberships[at] += ` ${constant}`;
    });
  });
  const kinds = [...new Set([...memberships.filter(Boolean), ''])];
  const examples = kinds.map((kind) => memberships.indexOf(kind));
  return {
    dimension,
    pieces: kinds.map((kind) => {
      budget.spendOnNode(all.length);
      return setWith(
        all,
        memberships.map((each) => each === kind),
        kind === '',
      );
    }),
    within(values) {
      if (values.type !== 'names') throw new TypeError(`${dimension.key} holds names.`);
      const inside = membership(values, all);
      return [...kinds.keys()].filter((piece) => inside[examples[piece]!] ?? values.except);
    },
  };
}

function positionOf(positions: ReadonlyMap<string, number>, constant: string): number {
  const position = positions.get(constant);
  if (position === undefined) throw new RangeError(`V lacks the rule's own constant ${constant}.`);
  return position;
}
