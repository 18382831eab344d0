import { currentAction } from '../model/actions.js';
import type { AtomicConstraint, Constraint, Named, Rule } from '../model/policy.js';
import type { Reading } from '../model/reading.js';
import type { Value } from '../values/value.js';

// What has no events to be named by is named by its structure. These functions fix the order of
// keys and of operands, so that the JSON of the result can be hashed.

export function canonicalAtom(atom: AtomicConstraint): AtomicConstraint {
  return {
    type: 'atomic',
    operand: atom.operand,
    operator: atom.operator,
    values: distinct(sorted(atom.values.map(canonicalValue))),
    ...(atom.unit !== undefined && { unit: atom.unit }),
    ...(atom.byReference && { byReference: true }),
  };
}

/** The structure of a rule that is one combination, without its duties. */
export function structureOf(rule: Rule, reading: Reading): Rule {
  const actionNames = rule.actions.flatMap(({ name }) => name ?? []);
  const actionRefinements = rule.actions.flatMap(({ refinements }) => refinements);
  return {
    actions: actionNames.map((name) => ({
      name: reading.actions === 'HIERARCHY' ? currentAction(name) : name,
      refinements: [],
    })),
    targets: rule.targets.flatMap(canonicalNamed),
    assignees: rule.assignees.flatMap(canonicalNamed),
    assigners: rule.assigners.flatMap(canonicalNamed),
    roles: sorted(rule.roles.map(({ role, names }) => ({ role, names }))),
    constraints: flatOperands('and', [...actionRefinements, ...rule.constraints]),
    duties: [],
  };
}

function canonicalNamed({ name, refinements }: Named): Named[] {
  if (name === undefined && refinements.length === 0) return [];
  return [{ ...(name !== undefined && { name }), refinements: flatOperands('and', refinements) }];
}

function canonicalConstraint(constraint: Constraint): Constraint {
  if (constraint.type === 'atomic') return canonicalAtom(constraint);
  const { type } = constraint;
  const operands =
    type === 'and' || type === 'or'
      ? flatOperands(type, constraint.operands)
      : constraint.operands.map(canonicalConstraint);
  if (operands.length === 1) return operands[0] as Constraint;
  return { type, operands: type === 'xone' ? sorted(operands) : operands };
}

function flatOperands(type: 'and' | 'or', operands: readonly Constraint[]): Constraint[] {
  const flat = operands
    .map(canonicalConstraint)
    .flatMap((operand) => (operand.type === type ? operand.operands : operand));
  return distinct(sorted(flat));
}

function canonicalValue(value: Value): Value {
  return value.kind === 'name'
    ? { kind: value.kind, text: value.text }
    : { kind: value.kind, at: value.at };
}

function sorted<Item>(items: readonly Item[]): Item[] {
  return items
    .map((item) => ({ item, text: JSON.stringify(item) }))
    .sort((a, b) => (a.text < b.text ? -1 : Number(a.text > b.text)))
    .map(({ item }) => item);
}

function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
