import type { AtomicConstraint, Constraint, Named, Rule, Scope } from '../../model/index.js';

export type AtomMap = (atom: AtomicConstraint, scope: Scope | undefined) => Constraint;

/** Rewrites the constraints and refinements of a rule, but not those of its duties. */
export function mapOwnAtoms(rule: Rule, map: AtomMap): Rule {
  const inAll = (constraints: readonly Constraint[], scope?: Scope): Constraint[] =>
    constraints.map((each) =>
      each.type === 'atomic'
        ? map(each, scope)
        : { ...each, operands: inAll(each.operands, scope) },
    );
  const inChoices = (choices: readonly Named[], scope?: Scope): Named[] =>
    choices.map((named) => ({ ...named, refinements: inAll(named.refinements, scope) }));
  return {
    ...rule,
    actions: inChoices(rule.actions),
    targets: inChoices(rule.targets, 'TARGET'),
    assignees: inChoices(rule.assignees, 'ASSIGNEE'),
    assigners: inChoices(rule.assigners, 'ASSIGNER'),
    constraints: inAll(rule.constraints),
  };
}

export type Visit = (atom: AtomicConstraint, scope: Scope | undefined) => void;

export function forOwnAtoms(rule: Rule, visit: Visit): void {
  const inAll = (constraints: readonly Constraint[], scope?: Scope): void => {
    for (const each of constraints) {
      if (each.type === 'atomic') visit(each, scope);
      else inAll(each.operands, scope);
    }
  };
  for (const { refinements } of rule.actions) inAll(refinements);
  for (const { refinements } of rule.targets) inAll(refinements, 'TARGET');
  for (const { refinements } of rule.assignees) inAll(refinements, 'ASSIGNEE');
  for (const { refinements } of rule.assigners) inAll(refinements, 'ASSIGNER');
  inAll(rule.constraints);
}

/** The duties, remedies and consequences of the rules, at any depth. */
export function dutiesWithin(rules: readonly Rule[]): Rule[] {
  const found = new Set(rules.flatMap(({ duties }) => duties));
  for (const { duties } of found) for (const duty of duties) found.add(duty);
  return [...found];
}
