import { naturalValue, setHas, type OrderedKind } from '../../values/index.js';
import { dimensionsOf } from '../diagram/dimension.js';
import { findRule } from '../formula/events.js';
import type { Condition, Dimension, Events } from '../types.js';
import { buildsDiagrams, type Sets } from '../written/either-form.js';
import { substitute } from '../written/substitute.js';

/**
 * Events of `region` that stay out of `refused` whatever the dimensions that are not chosen hold;
 * false exactly when there are none. On diagrams they are all such events, and on formulas some.
 */
export function certainIn(
  region: Events,
  refused: Events,
  isChosen: (dimension: Dimension) => boolean,
  builder: Sets,
): Events {
  const { budget } = builder;
  let candidates = builder.minus(region, refused);
  if (dimensionsOf(refused).every(isChosen)) return builder.settle(candidates);
  if (buildsDiagrams(builder)) {
    const doubtful = substitute(
      refused,
      (one) => (isChosen(one) ? undefined : () => true),
      builder,
    );
    return builder.settle(builder.minus(region, doubtful));
  }

  // Try some chosen values. If other values refuse them, drop all that those values refuse.
  for (;;) {
    const tried = findRule(candidates, true, true, budget);
    if (!tried) return false;
    const chosen = builder.meeting(tried.filter(({ dimension }) => isChosen(dimension)));
    const refusal = findRule(refused, chosen, true, budget);
    if (!refusal) return builder.and(region, chosen);
    const values = new Map(refusal.map((one) => [one.dimension.key, valueIn(one)]));
    const alsoRefused = substitute(
      refused,
      (one) => (isChosen(one) ? undefined : (set) => setHas(set, values.get(one.key) ?? '0')),
      builder,
    );
    candidates = builder.minus(candidates, alsoRefused);
  }
}

function valueIn({ dimension, values }: Condition): string {
  if (values.type === 'ranges') {
    return naturalValue(values.intervals[0]!, (dimension as { kind: OrderedKind }).kind);
  }
  // No document holds a NUL, so that is a name which no rule lists.
  return ['\0', ...values.names].find((name) => setHas(values, name))!;
}
