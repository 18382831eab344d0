import {
  ACTION,
  ANY_EVENT,
  ASSIGNEE,
  ASSIGNER,
  TARGET,
  type Constraint,
  type Named,
  type Rule,
  type Scope,
} from '../../model/index.js';
import { flatMap } from '../../values/index.js';

/** One of the things that a rule asks at once, as its author wrote it. */
export type Part =
  | { readonly type: 'role'; readonly role: string; readonly choices: readonly Named[] }
  | { readonly type: 'constraint'; readonly constraint: Constraint; readonly scope?: Scope };

const LISTS = [
  { list: 'actions', role: ACTION, scope: undefined },
  { list: 'targets', role: TARGET, scope: 'TARGET' },
  { list: 'assignees', role: ASSIGNEE, scope: 'ASSIGNEE' },
  { list: 'assigners', role: ASSIGNER, scope: 'ASSIGNER' },
] as const;

export const scopeOfRole = (role: string): Scope | undefined =>
  LISTS.find((each) => each.role === role)?.scope;

/** An event matches the rule, whatever its duties, if and only if it matches every part. */
export function partsOf(rule: Rule): Part[] {
  const roles: Part[] = [];
  const refinements: Part[] = [];
  for (const { list, role, scope } of LISTS) {
    const choices = rule[list];
    const [first] = choices;
    if (!first) continue;
    const refinedAlike = choices.every(
      (one) =>
        one === first || JSON.stringify(one.refinements) === JSON.stringify(first.refinements),
    );
    if (!refinedAlike) {
      roles.push({ type: 'role', role, choices });
      continue;
    }
    if (choices.every(({ name }) => name !== undefined)) {
      const bare = choices.map((one) => ({ ...one, refinements: [] }));
      roles.push({ type: 'role', role, choices: bare });
    }
    for (const part of constraintParts(first.refinements, scope)) refinements.push(part);
  }
  for (const { role, names } of rule.roles) {
    const choices = names.map((name) => ({ name, refinements: [] }));
    if (choices.length > 0) roles.push({ type: 'role', role, choices });
  }
  return [...roles, ...refinements, ...constraintParts(rule.constraints)];
}

export function constraintParts(constraints: readonly Constraint[], scope?: Scope): Part[] {
  return flatMap(constraints, (constraint): Part | Part[] =>
    constraint.type === 'and' || (constraint.type !== 'atomic' && constraint.operands.length === 1)
      ? constraintParts(constraint.operands, scope)
      : { type: 'constraint', constraint, scope },
  );
}

/** The rule that asks this and nothing else. */
export function ruleOf(part: Part): Rule {
  if (part.type === 'constraint') {
    const constraints = [part.constraint];
    const list = part.scope && LISTS.find(({ scope }) => scope === part.scope)?.list;
    return list
      ? { ...ANY_EVENT, [list]: [{ refinements: constraints }] }
      : { ...ANY_EVENT, constraints };
  }
  const { role, choices } = part;
  const list = LISTS.find((each) => each.role === role)?.list;
  if (list) return { ...ANY_EVENT, [list]: choices };
  return { ...ANY_EVENT, roles: [{ role, names: flatMap(choices, ({ name }) => name ?? []) }] };
}

/** The roles and left operands that a part speaks of, each with its scope. */
export function operandsOf(part: Part): { operand: string; scope?: Scope; unit?: string }[] {
  if (part.type === 'role') {
    const refinements = flatMap(part.choices, (one) => one.refinements);
    const inner = constraintParts(refinements, scopeOfRole(part.role));
    return [{ operand: part.role }, ...flatMap(inner, operandsOf)];
  }
  const { constraint, scope } = part;
  if (constraint.type === 'atomic') {
    return [{ operand: constraint.operand, scope, unit: constraint.unit }];
  }
  return flatMap(constraint.operands, (one) =>
    operandsOf({ type: 'constraint', constraint: one, scope }),
  );
}
