import {
  ANY_EVENT,
  currentAction,
  limitExceeded,
  USE,
  type Constraint,
  type Limits,
  type Named,
  type Policy,
  type Reading,
  type Rule,
} from '../../model/index.js';
import { append, flatMap } from '../../values/index.js';
import { withPartnerList } from './edc-operands.js';
import { mapAtoms, mapConstraints, mapKeeping, withChanges } from './map.js';

export interface Setting {
  readonly reading: Reading;
  readonly limits: Limits;
}

export interface EdcRule {
  /** Gives the policy itself where the rule has nothing to do. */
  readonly rewrite: (policy: Policy, setting: Setting) => Policy;
  /** Completes "To EDC, …". */
  readonly difference: string;
}

/** Where Eclipse EDC evaluates a policy otherwise than ODRL, in the order in which they apply. */
export const EDC_RULES: readonly EdcRule[] = [
  {
    rewrite: splitProhibitions,
    difference: 'any one constraint of a prohibition is enough to refuse',
  },
  {
    rewrite: implyUse,
    difference: 'a policy without a permission permits use',
  },
  {
    rewrite: (policy) => mapConstraints(policy, withoutEmpties),
    difference: 'an empty logical constraint is not there, rather than true',
  },
  {
    rewrite: joinPermissions,
    difference: 'all permissions for one action must be met, not just one of them',
  },
  {
    rewrite: (policy) => mapAtoms(policy, withPartnerList),
    difference: '"isPartOf" and "isA" on a partner number or group mean "isAnyOf"',
  },
];

function splitProhibitions(policy: Policy, { limits }: Setting): Policy {
  if (!policy.prohibitions.some(({ listed }) => listed)) return policy;
  const spend = allowance(limits);
  const prohibitions = flatMap(policy.prohibitions, ({ listed = 0, ...rule }) => {
    const own = withoutEmpties(rule.constraints.slice(0, listed));
    const rest = rule.constraints.slice(listed);
    spend(own.length * (1 + rest.length + rule.targets.length + rule.assignees.length));
    if (own.length === 0) return { ...rule, constraints: rest };
    return own.map((constraint) => ({ ...rule, constraints: [constraint, ...rest] }));
  });
  return { ...policy, prohibitions };
}

function implyUse(policy: Policy, { reading }: Setting): Policy {
  if (policy.permissions.length > 0 || reading.defaultEffect === 'PERMIT') return policy;
  const shared = policy.shared ?? ANY_EVENT;
  const actions = shared.actions.length > 0 ? shared.actions : [{ name: USE, refinements: [] }];
  // A permission that nobody wrote must neither lift a prohibition nor void the policy.
  return { ...policy, conflict: undefined, permissions: [{ ...shared, actions }] };
}

function withoutEmpties(constraints: readonly Constraint[]): readonly Constraint[] {
  const pruned = mapKeeping(constraints, (one) =>
    one.type === 'atomic' ? one : withChanges(one, { operands: withoutEmpties(one.operands) }),
  );
  const isEmpty = (one: Constraint) => one.type !== 'atomic' && one.operands.length === 0;
  return pruned.some(isEmpty) ? pruned.filter((one) => !isEmpty(one)) : pruned;
}

function joinPermissions(policy: Policy, setting: Setting): Policy {
  if (policy.permissions.length < 2) return policy;
  const groups = permissionsBySubject(policy.permissions, setting);
  if (groups.every((group) => new Set(group.map(({ origin }) => origin)).size === 1)) return policy;
  const permissions = groups.map((group): Rule => {
    const rules = group.map(({ rule }) => rule);
    const [first] = rules as [Rule];
    const all = <Item>(part: (rule: Rule) => readonly Item[]) => [...new Set(flatMap(rules, part))];
    const refinements = all(({ actions }) => actions[0]?.refinements ?? []);
    const assigners = all((rule) => rule.assigners);
    const saidOfAssigners = flatMap(assigners, (assigner) => assigner.refinements);
    return {
      ...first,
      actions: first.actions.map((action) => ({ ...action, refinements: [] })),
      assigners: assigners.map((assigner) => ({ ...assigner, refinements: saidOfAssigners })),
      roles: all((rule) => rule.roles),
      constraints: [...refinements, ...all((rule) => rule.constraints)],
      duties: all((rule) => rule.duties),
    };
  });
  return { ...policy, permissions };
}

/** Each combination of each permission, with those that have the same action, target and assignee. */
export function permissionsBySubject(
  permissions: readonly Rule[],
  { reading, limits }: Setting,
): { rule: Rule; origin: Rule }[][] {
  const spend = allowance(limits);
  const singly = (choices: readonly Named[]) =>
    choices.length > 1 ? choices.map((one) => [one]) : [choices];
  const keyOf = ([one]: readonly Named[]) => [one?.name, one?.refinements ?? []];
  const groups = new Map<string, { rule: Rule; origin: Rule }[]>();
  for (const origin of permissions) {
    for (const actions of singly(origin.actions)) {
      const name = actions[0]?.name;
      const action =
        name !== undefined && reading.actions === 'HIERARCHY' ? currentAction(name) : name;
      for (const targets of singly(origin.targets)) {
        for (const assignees of singly(origin.assignees)) {
          spend(1 + origin.constraints.length);
          const key = JSON.stringify([action, keyOf(targets), keyOf(assignees)]);
          append(groups, key, { rule: { ...origin, actions, targets, assignees }, origin });
        }
      }
    }
  }
  return [...groups.values()];
}

function allowance({ expandedNodes }: Limits): (nodes: number) => void {
  let spent = 0;
  return (nodes) => {
    spent += nodes;
    if (spent > expandedNodes)
      throw limitExceeded('expandedNodes', expandedNodes, 'The policy, as EDC reads it,');
  };
}
