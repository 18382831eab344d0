import { knownName } from '../../engine/index.js';
import {
  ACTION,
  ASSIGNEE,
  ASSIGNER,
  currentAction,
  DATE_TIME,
  TARGET,
  type AtomicConstraint,
  type Named,
  type Policy,
  type Reading,
  type Rule,
} from '../../model/index.js';
import { nameValue, toLiteral, type Value } from '../../values/index.js';
import { mapAtoms, mapKeeping, withChanges } from '../dialect/map.js';
import { ORDERING } from '../read/right-operand.js';
import { isNumericOperand } from '../read/value.js';

export const isOrderedOperand = (operand: string): boolean =>
  isNumericOperand(operand) || operand === DATE_TIME;

/**
 * The known name that a value stands for, even if it looks like a number: `150` is Europe. What ODRL
 * defines as a number or a time stays one, unless a vocabulary is about that operand by name.
 */
export function knownValue(operand: string, value: Value, reading: Reading): Value | undefined {
  if (
    value.kind !== 'name' &&
    isOrderedOperand(operand) &&
    !reading.vocabulary?.byOperand.has(operand)
  ) {
    return undefined;
  }
  const { text } = toLiteral(value);
  const name = knownName(operand, operand === ACTION ? currentAction(text) : text, reading);
  if (name === undefined) return undefined;
  return value.kind === 'name' && name === text ? value : nameValue(name);
}

/** The policy with each known name as the synonym that stands for it. */
export function withKnownNames(policy: Policy, reading: Reading): Policy {
  const nameIn = (role: string) => (name: string) =>
    toLiteral(knownValue(role, nameValue(name), reading) ?? nameValue(name)).text;
  const choices = (list: readonly Named[], role: string) =>
    mapKeeping(list, (named) =>
      named.name === undefined ? named : withChanges(named, { name: nameIn(role)(named.name) }),
    );
  const inRule = (rule: Rule): Rule =>
    withChanges(rule, {
      actions: choices(rule.actions, ACTION),
      targets: choices(rule.targets, TARGET),
      assignees: choices(rule.assignees, ASSIGNEE),
      assigners: choices(rule.assigners, ASSIGNER),
      roles: mapKeeping(rule.roles, (each) =>
        withChanges(each, { names: mapKeeping(each.names, nameIn(each.role)) }),
      ),
      duties: mapKeeping(rule.duties, inRule),
    });
  // Rules share their constraints, and the engine shares work by that.
  const atoms = new Map<AtomicConstraint, AtomicConstraint>();
  const inAtom = (atom: AtomicConstraint): AtomicConstraint => {
    if (!atoms.has(atom)) atoms.set(atom, withKnownValues(atom, reading));
    return atoms.get(atom)!;
  };
  const inRules = (rules: Policy): Policy =>
    mapAtoms(
      withChanges(rules, {
        permissions: mapKeeping(rules.permissions, inRule),
        prohibitions: mapKeeping(rules.prohibitions, inRule),
        obligations: mapKeeping(rules.obligations, inRule),
      }),
      inAtom,
    );
  // A policy without rules may stand for a permission of what is written on it.
  const shared =
    policy.shared &&
    inRules({ ...policy, permissions: [policy.shared], prohibitions: [], obligations: [] });
  return withChanges(inRules(policy), { shared: shared?.permissions[0] });
}

function withKnownValues(atom: AtomicConstraint, reading: Reading): AtomicConstraint {
  if (atom.byReference) return atom;
  const isOrdered = ORDERING.has(atom.operator);
  const values = mapKeeping(atom.values, (value) =>
    isOrdered && value.kind !== 'name'
      ? value
      : (knownValue(atom.operand, value, reading) ?? value),
  );
  if (values === atom.values) return atom;
  return {
    ...atom,
    values: [...new Map(values.map((each) => [JSON.stringify(each), each])).values()],
  };
}
