import { isSet, type Duty, type SimpleRule } from '../../engine/index.js';
import type { Rule } from '../../model/index.js';
import { identityOf, weightOf, type Effect } from '../../paper/index.js';
import { assemble, namingOf, type Naming, type ScopedConstraints } from './assemble.js';
import { alternativesFor, scopeOf, type Writing } from './constraints.js';

/** A simple rule with its duties, or its remedies, taken out of its conditions. */
export interface Clause {
  readonly conditions: SimpleRule;
  readonly duties: readonly Duty[];
  /** It also had a condition on a duty that ODRL cannot state. */
  readonly widened: boolean;
}

/**
 * A permission can ask that a duty be fulfilled, and a prohibition that a remedy be not. The opposite
 * conditions are dropped, which changes nothing so long as fulfilling a duty never takes a
 * permission away. So is a clause that then only adds duties to another.
 */
export function clausesOf(rules: Iterable<SimpleRule>, effect: Effect, writing: Writing): Clause[] {
  const groups = new Map<string, Clause[]>();
  for (const rule of rules) {
    writing.budget.spend(weightOf(rule));
    const conditions = rule.filter(({ dimension }) => dimension.type !== 'duty');
    const duties = rule.flatMap((condition) =>
      condition.dimension.type === 'duty' && isSet(condition) === (effect === 'permission')
        ? [condition.dimension.duty]
        : [],
    );
    const clause = { conditions, duties, widened: conditions.length + duties.length < rule.length };

    const identity = identityOf(conditions);
    const group = groups.get(identity) ?? [];
    writing.budget.spend(group.length);
    if (group.some((other) => asksNoMore(other, clause))) continue;
    groups.set(identity, [...group.filter((other) => !asksNoMore(clause, other)), clause]);
  }
  return [...groups.values()].flat();
}

function asksNoMore(a: Clause, b: Clause): boolean {
  return a.duties.every((duty) => b.duties.some(({ hash }) => hash === duty.hash));
}

/** The disjoint rules without `or` that a clause takes. They are counted before they are built. */
export function plainRules(
  clause: Clause,
  writeDuty: (duty: Duty) => Rule,
  writing: Writing,
): { count: number; build(): Rule[] } {
  if (clause.widened) writing.fallbacks.add('RULES_MAY_OVERLAP');
  const namings: Naming[] = [];
  const choices: ScopedConstraints[][] = [];
  for (const condition of clause.conditions) {
    const naming = namingOf(condition, false, writing);
    const scope = scopeOf(condition.dimension);
    if (naming) namings.push(naming);
    else
      choices.push(
        alternativesFor(condition, writing).map((constraints) => ({ scope, constraints })),
      );
  }
  const count = choices.reduce((total, { length }) => total * length, 1);
  return {
    count,
    build() {
      writing.budget.spend(count * choices.length);
      const duties = clause.duties.map(writeDuty);
      return product(choices).map((parts) => assemble(namings, parts, duties, writing));
    },
  };
}

function product<Item>(choices: readonly (readonly Item[])[]): Item[][] {
  let chosen: Item[][] = [[]];
  for (const choice of choices) {
    if (choice.length === 1) for (const items of chosen) items.push(...choice);
    else chosen = chosen.flatMap((items) => choice.map((item) => [...items, item]));
  }
  return chosen;
}
