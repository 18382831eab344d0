import { isWholeNumbered, type Dimension } from '../../engine/index.js';
import { ODRL, type AtomicConstraint } from '../../model/index.js';
import {
  addDecimals,
  DAY,
  floorDecimal,
  type Interval,
  type OrderedKind,
  type Value,
} from '../../values/index.js';

export interface Subject {
  readonly operand: string;
  readonly unit?: string;
}

export function atom(
  { operand, unit }: Subject,
  operator: string,
  values: readonly Value[],
): AtomicConstraint {
  return {
    type: 'atomic',
    operand,
    operator: ODRL + operator,
    values,
    ...(unit !== undefined && { unit }),
  };
}

export const nameValues = (names: readonly string[]): Value[] =>
  names.map((text) => ({ kind: 'name', text }));

/** `eq` or `isAnyOf`; with `except`, `neq` or `isNoneOf`. */
export function among(subject: Subject, values: readonly Value[], except = false) {
  const [one, many] = except ? ['neq', 'isNoneOf'] : ['eq', 'isAnyOf'];
  return atom(subject, values.length === 1 ? one : many, values);
}

/**
 * Disjoint conjunctions that together say "in one of `intervals`". Intervals that only a single
 * value separates are one range less that value, and values that stand alone are one list.
 */
export function rangeAlternatives(
  dimension: Dimension & Subject,
  kind: OrderedKind,
  intervals: readonly Interval[],
): AtomicConstraint[][] {
  const single = (interval: Interval) => singleValue(interval, dimension, kind);
  const runs: { parts: Interval[]; holes: Value[] }[] = [];
  for (const interval of intervals) {
    const run = runs.at(-1);
    const [end, start] = [run?.parts.at(-1)?.high, interval.low];
    const hole =
      end &&
      start &&
      single({
        low: { at: end.at, inclusive: !end.inclusive },
        high: { at: start.at, inclusive: !start.inclusive },
      });
    if (run && hole) {
      run.parts.push(interval);
      run.holes.push(hole);
    } else runs.push({ parts: [interval], holes: [] });
  }

  const alone: Value[] = [];
  const ranges: AtomicConstraint[][] = [];
  for (const { parts, holes } of runs) {
    const values = parts.map(single);
    if (values.every((value) => value !== undefined)) {
      for (const value of values) alone.push(value);
      continue;
    }
    const [low, high] = [parts[0]?.low, parts.at(-1)?.high];
    const bound = (operator: string, at: string) => atom(dimension, operator, [{ kind, at }]);
    ranges.push([
      ...(low ? [bound(low.inclusive ? 'gteq' : 'gt', low.at)] : []),
      ...(high ? [bound(high.inclusive ? 'lteq' : 'lt', high.at)] : []),
      ...(holes.length > 0 ? [among(dimension, holes, true)] : []),
    ]);
  }
  return alone.length > 0 ? [[among(dimension, alone)], ...ranges] : ranges;
}

/** The value that `eq` needs to say the interval: a point, a whole number or a day in UTC. */
function singleValue({ low, high }: Interval, dimension: Dimension, kind: OrderedKind) {
  if (!low?.inclusive || !high) return undefined;
  const { at } = low;
  const spans = (length: number) => !high.inclusive && high.at === addDecimals(at, String(length));
  if (high.at === at || (isWholeNumbered(dimension) && spans(1))) return { kind, at };
  const isDay = kind === 'instant' && spans(DAY) && floorDecimal(at, String(DAY)) === at;
  return isDay ? { kind: 'day' as const, at } : undefined;
}
