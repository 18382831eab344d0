import { isPath, setHas, type ValueSet } from '../../values/index.js';
import { envelopeOf, ruleAround } from '../diagram/cover.js';
import { simpleRules } from '../diagram/paths.js';
import { isDiagram } from '../formula/events.js';
import type { Events, Meaning, SimpleRule } from '../types.js';

// A few numbers and names of a meaning, which rule out most pairs of many without comparing them.

/** The values of one dimension. Rounding to a float never swaps two bounds. */
interface Extent {
  readonly key: string;
  readonly low: number;
  readonly high: number;
  /** One name that it holds. */
  readonly sample?: string;
  /** Absent where they are too many to look through. */
  readonly names?: ValueSet;
}

interface Outlines {
  /** Every event lies within these. */
  readonly around: readonly Extent[];
  /** Whatever holds all the events reaches at least this far. Absent if there are none. */
  readonly reach?: ReadonlyMap<string, Extent>;
}

export interface Sketch extends Outlines {
  readonly obligations: readonly Outlines[];
}

const MOST_NODES = 200;
const MOST_NAMES = 16;

export function sketchOf({ permitted, example, obligations }: Meaning): Sketch {
  return {
    ...outlinesOf(permitted, example),
    obligations: obligations.map(({ events }) => outlinesOf(events)),
  };
}

/** False only if `contains` is. */
export function mayContain(outer: Sketch, inner: Sketch): boolean {
  return (
    mayHold(outer, inner) &&
    outer.obligations.every((implied) => inner.obligations.some((own) => mayHold(implied, own)))
  );
}

function mayHold({ around }: Outlines, { reach }: Outlines): boolean {
  if (!reach) return true;
  for (const { key, low, high, names } of around) {
    const own = reach.get(key);
    if (!own || own.low < low || own.high > high) return false;
    if (names && own.sample !== undefined && !setHas(names, own.sample)) return false;
  }
  return true;
}

function outlinesOf(events: Events, example?: SimpleRule): Outlines {
  if (events === false) return { around: [] };
  const { rule, tight } = isDiagram(events)
    ? envelopeOf(events, MOST_NODES)
    : { rule: ruleAround(events), tight: false };
  const [inside] = tight ? [rule] : isDiagram(events) ? simpleRules(events) : [example];
  const extentsOf = (conditions: SimpleRule) =>
    conditions.map(({ dimension, values }) => extentOf(dimension.key, values));
  return {
    around: extentsOf(rule),
    reach: inside && new Map(extentsOf(inside).map((extent) => [extent.key, extent])),
  };
}

function extentOf(key: string, values: ValueSet): Extent {
  if (values.type === 'names') {
    const isPlain = !values.except && !values.names.some(isPath);
    const sample = isPlain ? values.names[0] : undefined;
    const names = values.names.length <= MOST_NAMES ? values : undefined;
    return { key, low: -Infinity, high: Infinity, sample, names };
  }
  const [low, high] = [values.intervals[0]?.low, values.intervals.at(-1)?.high];
  return { key, low: low ? Number(low.at) : -Infinity, high: high ? Number(high.at) : Infinity };
}
