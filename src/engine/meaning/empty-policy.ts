import { ANY_EVENT, USE, type Policy, type Reading } from '../../model/index.js';

export function hasRules({ permissions, prohibitions, obligations }: Policy): boolean {
  return permissions.length + prohibitions.length + obligations.length > 0;
}

/**
 * Under PERMITS_USE a policy without rules has one permission to use. Like any rule it takes what
 * is written on the policy, so an empty offer of one asset says nothing about another.
 */
export function withImpliedPermission(policy: Policy, reading: Reading): Policy {
  const implied = reading.emptyPolicy === 'PERMITS_USE' && reading.defaultEffect === 'PROHIBIT';
  if (!implied || hasRules(policy)) return policy;
  const shared = policy.shared ?? ANY_EVENT;
  const actions = shared.actions.length > 0 ? shared.actions : [{ name: USE, refinements: [] }];
  return { ...policy, permissions: [{ ...shared, actions }] };
}
