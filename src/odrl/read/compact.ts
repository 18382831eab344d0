import type { Rule } from '../../model/index.js';

/** Adds what stands on a policy to one of its rules. Duties are not rules of the policy. */
export function withShared(rule: Rule, shared: Rule): Rule {
  const join = <Entry>(own: readonly Entry[], added: readonly Entry[]): readonly Entry[] => {
    if (added.length === 0 || own.length === 0) return own.length === 0 ? added : own;
    return [...new Map([...own, ...added].map((entry) => [JSON.stringify(entry), entry])).values()];
  };
  const namesIn = ({ roles }: Rule, role: string) =>
    roles.find((other) => other.role === role)?.names ?? [];
  const roles = [...new Set([...rule.roles, ...shared.roles].map(({ role }) => role))];
  return {
    ...rule,
    actions: join(rule.actions, shared.actions),
    targets: join(rule.targets, shared.targets),
    assignees: join(rule.assignees, shared.assignees),
    assigners: join(rule.assigners, shared.assigners),
    roles: roles.map((role) => ({ role, names: join(namesIn(rule, role), namesIn(shared, role)) })),
    constraints: rule.listed
      ? [
          ...rule.constraints.slice(0, rule.listed),
          ...join(rule.constraints.slice(rule.listed), shared.constraints),
        ]
      : join(rule.constraints, shared.constraints),
  };
}

/** How many rules, names and constraints a rule holds, for the limit on expanded nodes. */
export function sizeOf(rule: Rule): number {
  const inConstraints = (constraints: Rule['constraints']): number =>
    sum(constraints, (one) =>
      one.type === 'atomic' ? one.values.length : 1 + inConstraints(one.operands),
    );
  const named = [...rule.actions, ...rule.targets, ...rule.assignees, ...rule.assigners];
  return (
    sum(named, ({ refinements }) => 1 + inConstraints(refinements)) +
    sum(rule.roles, ({ names }) => names.length) +
    inConstraints(rule.constraints) +
    sum(rule.duties, (duty) => 1 + sizeOf(duty))
  );
}

function sum<Entry>(entries: readonly Entry[], size: (entry: Entry) => number): number {
  return entries.reduce((total, entry) => total + size(entry), 0);
}
