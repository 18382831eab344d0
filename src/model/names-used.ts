import { coveredActions } from './actions.js';
import { rulesOf, type Constraint, type Policy, type Rule } from './policy.js';

/** Its actions and those that they cover, its assets and parties, and the names that it compares. */
export function namesUsedBy(policy: Policy): Set<string> {
  const names = new Set<string>();
  const inConstraint = (constraint: Constraint): void => {
    if (constraint.type !== 'atomic') return constraint.operands.forEach(inConstraint);
    for (const value of constraint.values) if (value.kind === 'name') names.add(value.text);
  };
  const inRule = (rule: Rule): void => {
    const { actions, targets, assignees, assigners, roles, constraints, duties } = rule;
    for (const { name, refinements } of [...actions, ...targets, ...assignees, ...assigners]) {
      if (name !== undefined) for (const each of [name, ...coveredActions(name)]) names.add(each);
      refinements.forEach(inConstraint);
    }
    for (const role of roles) for (const name of role.names) names.add(name);
    constraints.forEach(inConstraint);
    duties.forEach(inRule);
  };
  rulesOf(policy).forEach(inRule);
  return names;
}
