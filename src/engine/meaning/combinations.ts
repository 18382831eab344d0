import type { Rule } from '../../model/index.js';
import type { Budget } from '../budget.js';

/** One rule for each choice of an action, a target, and a party in each role. */
export function combinations(rule: Rule, budget: Budget): Rule[] {
  let rules = [rule];
  const choose = <Item>(items: readonly Item[], put: (into: Rule, item: Item) => Rule): void => {
    if (items.length <= 1) return;
    budget.spend(rules.length * items.length);
    rules = rules.flatMap((partial) => items.map((item) => put(partial, item)));
  };
  for (const part of ['actions', 'targets', 'assignees', 'assigners'] as const) {
    choose(rule[part], (into, named) => ({ ...into, [part]: [named] }));
  }
  rule.roles.forEach(({ role, names }, position) => {
    choose(names, (into, name) => ({
      ...into,
      roles: into.roles.with(position, { role, names: [name] }),
    }));
  });
  return rules;
}
