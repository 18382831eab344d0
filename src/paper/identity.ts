import type { SimpleRule } from '../engine/index.js';
import type { Bound, ValueSet } from '../values/index.js';

/** Equal exactly for the same simple rule. */
export function identityOf(rule: SimpleRule): string {
  return JSON.stringify(rule.map(({ dimension, values }) => [dimension.key, valuesKey(values)]));
}

/** The steps of work that it takes to copy or name a rule. */
export function weightOf(rule: SimpleRule): number {
  let weight = 1;
  for (const { values } of rule) {
    weight += 1 + ((values.type === 'names' ? values.names : values.intervals).length >> 4);
  }
  return weight;
}

export function boundKey(bound: Bound | undefined): string {
  return bound ? `${bound.at}${bound.inclusive ? '=' : ''}` : '';
}

function valuesKey(values: ValueSet): unknown {
  return values.type === 'names'
    ? [values.except, values.names]
    : values.intervals.map(({ low, high }) => `${boundKey(low)}:${boundKey(high)}`);
}

/** The rules as a set: each once, in the order in which they first come. */
export function distinct(rules: Iterable<SimpleRule>): SimpleRule[] {
  const byIdentity = new Map<string, SimpleRule>();
  for (const rule of rules) byIdentity.set(identityOf(rule), rule);
  return [...byIdentity.values()];
}
