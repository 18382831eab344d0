import {
  isWholeNumbered,
  type Condition,
  type Dimension,
  type SimpleRule,
} from '../engine/index.js';
import {
  addDecimals,
  ceilDecimal,
  compareDecimals,
  floorDecimal,
  intersectSets,
  isEmptySet,
  type Bound,
  type Interval,
  type ValueSet,
} from '../values/index.js';
import type { RegularConstraint } from './formula.js';

/**
 * Simplifying intervals: a conjunction keeps, for each left operand, only its greatest lower bound
 * and least upper bound, or its one equality. Undefined is the false rule R⊥: an interval is empty.
 */
export function simplify(a: SimpleRule, b: SimpleRule): SimpleRule | undefined {
  const conditions = new Map(a.map((condition) => [condition.dimension.key, condition]));
  for (const { dimension, values } of b) {
    const known = conditions.get(dimension.key);
    const both = known ? intersectSets(known.values, values) : values;
    if (isEmptySet(both)) return undefined;
    conditions.set(dimension.key, { dimension, values: both });
  }
  return [...conditions.values()].sort(byDimension);
}

export const byDimension = (a: { dimension: Dimension }, b: { dimension: Dimension }): number =>
  a.dimension.key < b.dimension.key ? -1 : 1;

/** The values that meet one constraint. */
export function conditionOf(constraint: RegularConstraint): Condition {
  const { dimension, operator } = constraint;
  if (constraint.type === 'entity') {
    const { names } = constraint;
    return { dimension, values: { type: 'names', except: operator === 'neq', names } };
  }
  const bound = { at: constraint.at, inclusive: operator === 'eq' };
  const interval = {
    ...(operator !== 'lt' && { low: bound }),
    ...(operator !== 'gt' && { high: bound }),
  };
  return { dimension, values: valuesIn(interval, dimension) };
}

/** The paper's numbers are dense. `odrl:count` is not: nothing lies between 9 and 10. */
export function valuesIn(interval: Interval, dimension: Dimension): ValueSet {
  if (!isWholeNumbered(dimension)) return { type: 'ranges', intervals: [interval] };

  const next = ({ at }: Bound, after: boolean) =>
    after ? addDecimals(floorDecimal(at), '1') : ceilDecimal(at);
  const low = interval.low && { at: next(interval.low, !interval.low.inclusive), inclusive: true };
  const high = interval.high && {
    at: next(interval.high, interval.high.inclusive),
    inclusive: false,
  };
  const empty = low && high && compareDecimals(low.at, high.at) >= 0;
  return {
    type: 'ranges',
    intervals: empty ? [] : [{ ...(low && { low }), ...(high && { high }) }],
  };
}
