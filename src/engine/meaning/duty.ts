import type { Rule } from '../../model/index.js';
import { flatMap } from '../../values/index.js';
import { hashParts } from '../diagram/hash.js';
import { structureOf } from '../diagram/structure.js';
import type { Duty } from '../types.js';
import { combinations } from './combinations.js';
import type { RuleEvents } from './rule-events.js';

/** A written duty stands for one per combination, and all are owed. Distinct, and sorted by hash. */
export function allDuties(rules: readonly Rule[], matcher: RuleEvents): Duty[] {
  if (rules.length === 0) return [];
  const { builder } = matcher;
  const { budget } = builder;
  const duties = flatMap(rules, (rule) => {
    const consequences = allDuties(rule.duties, matcher);
    const consequenceHashes = consequences.map(({ hash }) => hash);
    return combinations(rule, budget).map((single): Duty => {
      budget.spend(1 + consequences.length);
      const events = matcher.of(single, true);
      if (events !== false) {
        return {
          hash: hashParts('duty', builder.hash(events), consequenceHashes),
          events,
          consequences,
        };
      }
      const structure = structureOf(single, matcher.reading);
      return {
        hash: hashParts('duty', structure, consequenceHashes),
        events,
        consequences,
        structure,
      };
    });
  });
  return distinctDuties(duties);
}

export function distinctDuties(duties: readonly Duty[]): Duty[] {
  const byHash = new Map(duties.map((duty) => [duty.hash, duty]));
  return [...byHash.values()].sort((a, b) => (a.hash < b.hash ? -1 : 1));
}
