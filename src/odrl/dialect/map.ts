import type { Constraint, Named, Policy, Rule } from '../../model/index.js';

// What a rewrite leaves alone keeps its identity: the engine shares work by it, and it shows
// whether the rewrite did anything.

export function mapKeeping<Item>(
  items: readonly Item[],
  map: (item: Item) => Item,
): readonly Item[] {
  let mapped: Item[] | undefined;
  for (let at = 0; at < items.length; at++) {
    const item = map(items[at]!);
    if (item !== items[at]) (mapped ??= [...items])[at] = item;
  }
  return mapped ?? items;
}

export function withChanges<Whole extends object>(whole: Whole, parts: Partial<Whole>): Whole {
  for (const key in parts) if (parts[key] !== whole[key]) return { ...whole, ...parts };
  return whole;
}

/** Rewrites constraints that must all hold. `prohibits` is true for those of a prohibition itself. */
export type Rewrite = (all: readonly Constraint[], prohibits: boolean) => readonly Constraint[];

/** Rewrites the constraints of every rule and duty, and every list of refinements. */
export function mapConstraints(policy: Policy, rewrite: Rewrite): Policy {
  const inRule = (rule: Rule, prohibits = false): Rule => {
    const inList = (list: readonly Constraint[]) =>
      list.length > 0 ? rewrite(list, prohibits) : list;
    const inNamed = (named: Named) =>
      named.refinements.length === 0
        ? named
        : withChanges(named, { refinements: inList(named.refinements) });
    return withChanges(rule, {
      actions: mapKeeping(rule.actions, inNamed),
      targets: mapKeeping(rule.targets, inNamed),
      assignees: mapKeeping(rule.assignees, inNamed),
      assigners: mapKeeping(rule.assigners, inNamed),
      constraints: inList(rule.constraints),
      duties: mapKeeping(rule.duties, inRule),
    });
  };
  return withChanges(policy, {
    permissions: mapKeeping(policy.permissions, inRule),
    prohibitions: mapKeeping(policy.prohibitions, (rule) => inRule(rule, true)),
    obligations: mapKeeping(policy.obligations, inRule),
  });
}

type Atom = Extract<Constraint, { type: 'atomic' }>;

export function mapAtomsIn(constraint: Constraint, map: (atom: Atom) => Constraint): Constraint {
  if (constraint.type === 'atomic') return map(constraint);
  const operands = mapKeeping(constraint.operands, (operand) => mapAtomsIn(operand, map));
  return withChanges(constraint, { operands });
}

export function mapAtoms(
  policy: Policy,
  map: (atom: Atom, prohibits: boolean) => Constraint,
): Policy {
  return mapConstraints(policy, (all, prohibits) =>
    mapKeeping(all, (constraint) => mapAtomsIn(constraint, (atom) => map(atom, prohibits))),
  );
}

/** A rule with such an action becomes one for each action, whose refinements are its constraints. */
export function withRefinementsOnRules(
  policy: Policy,
  concerns: (action: Named) => boolean,
): Policy {
  const isAffected = (rule: Rule): boolean =>
    rule.actions.some(concerns) || rule.duties.some(isAffected);
  const inRules = (rules: readonly Rule[]): readonly Rule[] =>
    rules.some(isAffected) ? rules.flatMap(inRule) : rules;
  const inRule = (rule: Rule): Rule[] => {
    const duties = inRules(rule.duties);
    if (!rule.actions.some(concerns)) return [withChanges(rule, { duties })];
    return rule.actions.map((action) => ({
      ...rule,
      actions: [{ ...action, refinements: [] }],
      constraints: [...rule.constraints, ...action.refinements],
      duties,
    }));
  };
  return withChanges(policy, {
    permissions: inRules(policy.permissions),
    prohibitions: inRules(policy.prohibitions),
    obligations: inRules(policy.obligations),
  });
}
