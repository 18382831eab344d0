import {
  ACTION,
  ALSO,
  ASSIGNEE,
  ASSIGNER,
  currentAction,
  isOutsideAction,
  rulesOf,
  TARGET,
  TRANSFER,
  USE,
  type AtomicConstraint,
  type Policy,
  type Reading,
  type Rule,
} from '../../model/index.js';
import { toLiteral } from '../../values/index.js';
import { withImpliedPermission } from '../meaning/empty-policy.js';
import { isMultiValued } from '../meaning/multi-valued.js';
import { dutiesWithin, forOwnAtoms } from './atoms.js';
import type { Facet } from './changes.js';
import { reachOf } from './matching.js';
import { UNLISTED_BELOW } from './names.js';

export type Rely = (operand: string, name: string, facet: Facet) => void;

/**
 * Tells `rely` of all that any vocabulary could say to change a policy's fingerprints or warnings.
 * The policy is in its dialect, but its names are as written.
 */
export function relianceOf(written: Policy, reading: Reading, tell: Rely): void {
  const policy = withImpliedPermission(written, reading);
  const rely: Rely = (operand, name, facet) => {
    if (operand !== ACTION) tell(operand, name, facet);
    else if (reading.actions === 'HIERARCHY') tell(operand, currentAction(name), facet);
    if (name.startsWith(UNLISTED_BELOW))
      tell(operand, name.slice(UNLISTED_BELOW.length), 'members');
  };

  const inAtom = (atom: AtomicConstraint): void => {
    const { operand } = atom;
    if (atom.byReference || (operand !== ALSO && isMultiValued(operand, reading))) return;
    for (const value of atom.values) {
      const { text } = toLiteral(value);
      if (operand === ALSO)
        for (const role of [ACTION, ASSIGNEE, TARGET]) rely(role, text, 'listed');
      else rely(operand, text, reachOf(atom) ?? 'listed');
      if (operand === ACTION) rely(ACTION, text, 'members');
    }
  };
  const inRule = (rule: Rule, facet: Facet): void => {
    const entity = (role: string, name: string | undefined, mayBeCollection?: boolean): void => {
      if (name === undefined) return;
      rely(role, name, role === ASSIGNER ? 'listed' : facet);
      if (mayBeCollection) for (const each of [ASSIGNEE, TARGET]) rely(each, name, 'hasMembers');
    };
    for (const { name } of rule.actions) if (name !== undefined) rely(ACTION, name, 'members');
    for (const { name, isCollection } of rule.targets) entity(TARGET, name, isCollection);
    for (const { name, isCollection } of rule.assignees) entity(ASSIGNEE, name, isCollection);
    for (const { name, isCollection } of rule.assigners) entity(ASSIGNER, name, isCollection);
    for (const { role, names } of rule.roles) for (const name of names) entity(role, name, true);
    forOwnAtoms(rule, inAtom);
  };

  const { permissions, prohibitions, obligations, links = [] } = policy;
  for (const rule of permissions.concat(prohibitions)) inRule(rule, 'below');
  for (const duty of obligations.concat(dutiesWithin(rulesOf(policy)))) inRule(duty, 'listed');
  if (prohibitions.length > 0) byFlags(policy, rely);
  for (const { from, to } of links.filter(({ isRemote }) => !isRemote)) {
    for (const role of [ACTION, ASSIGNEE, TARGET]) {
      rely(role, from, 'above');
      rely(role, to, 'listed');
    }
  }
}

/** A prohibition may have a flag for each name below its own, and take it away from all of `use`. */
function byFlags({ permissions, prohibitions }: Policy, rely: Rely): void {
  for (const [part, role] of [
    ['targets', TARGET],
    ['assignees', ASSIGNEE],
  ] as const) {
    const hasCollection = (rule: Rule) => rule[part].some(({ isCollection }) => isCollection);
    if (!permissions.some(hasCollection) && !prohibitions.some(hasCollection)) continue;
    for (const rule of prohibitions) {
      for (const { name } of rule[part]) if (name !== undefined) rely(role, name, 'members');
    }
  }
  const isOutside = ({ name }: { name?: string }) => name !== undefined && isOutsideAction(name);
  if (!prohibitions.some(({ actions }) => actions.some(isOutside))) return;
  for (const action of [USE, TRANSFER]) rely(ACTION, action, 'members');
}
