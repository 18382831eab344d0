import { fingerprintOf, hashMeaning } from '../diagram/hash.js';
import type { FormulaBuilder } from '../formula/builder.js';
import { findRule } from '../formula/events.js';
import type { Duty, Events, Meaning } from '../types.js';

/** The meaning of a formula. One that holds no event, or plainly all, has its diagram after all. */
export function writtenMeaning(
  events: Events,
  obligations: readonly Duty[],
  builder: FormulaBuilder,
): Meaning {
  const spelt = builder.spell(events);
  const example = findRule(spelt, true, true, builder.budget);
  if (example && example.length > 0) {
    const fingerprint = hashMeaning(spelt, obligations, builder);
    return { fingerprint, permitted: spelt, obligations, example };
  }
  const permitted = example !== undefined;
  const fingerprint = fingerprintOf(permitted, obligations);
  return { fingerprint, permitted, obligations };
}
