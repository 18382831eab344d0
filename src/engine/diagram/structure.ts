import {
  currentAction,
  type AtomicConstraint,
  type Constraint,
  type Named,
  type Reading,
  type Rule,
} from '../../model/index.js';
import { flatMap, type Value } from '../../values/index.js';

// What has no events to be named by is named by its structure. These functions fix the order of
// keys and of operands, so that the JSON of the result can be hashed.

export function canonicalAtom(atom: AtomicConstraint): AtomicConstraint {
  return {
    type: 'atomic',
    operand: atom.operand,
    operator: atom.operator,
    values: sorted(atom.values.map(canonicalValue), 'drop'),
    ...(atom.unit !== undefined && { unit: atom.unit }),
    ...(atom.byReference && { byReference: true }),
  };
}

/** The structure of a rule that is one combination, without its duties. */
export function structureOf(rule: Rule, reading: Reading): Rule {
  const actionNames = flatMap(rule.actions, ({ name }) => name ?? []);
  const actionRefinements = flatMap(rule.actions, ({ refinements }) => refinements);
  return {
    actions: actionNames.map((name) => ({
      name: reading.actions === 'HIERARCHY' ? currentAction(name) : name,
      refinements: [],
    })),
    targets: flatMap(rule.targets, canonicalNamed),
    assignees: flatMap(rule.assignees, canonicalNamed),
    assigners: flatMap(rule.assigners, canonicalNamed),
    roles: sorted(
      rule.roles.map(({ role, names }) => ({ role, names })),
      'keep',
    ),
    constraints: flatOperands('and', [...actionRefinements, ...rule.constraints]),
    duties: [],
  };
}

function canonicalNamed({ name, refinements }: Named): Named[] {
  if (name === undefined && refinements.length === 0) return [];
  const flat = flatOperands('and', refinements);
  return [name === undefined ? { refinements: flat } : { name, refinements: flat }];
}

function canonicalConstraint(constraint: Constraint): Constraint {
  if (constraint.type === 'atomic') return canonicalAtom(constraint);
  const { type } = constraint;
  const operands =
    type === 'and' || type === 'or'
      ? flatOperands(type, constraint.operands)
      : constraint.operands.map(canonicalConstraint);
  if (operands.length === 1) return operands[0] as Constraint;
  return { type, operands: type === 'xone' ? sorted(operands, 'keep') : operands };
}

function flatOperands(type: 'and' | 'or', operands: readonly Constraint[]): Constraint[] {
  const flat = flatMap(operands.map(canonicalConstraint), (operand) =>
    operand.type === type ? operand.operands : operand,
  );
  return sorted(flat, 'drop');
}

function canonicalValue(value: Value): Value {
  return value.kind === 'name'
    ? { kind: value.kind, text: value.text }
    : { kind: value.kind, at: value.at };
}

/** In the order of their JSON. */
function sorted<Item>(items: Item[], repeats: 'keep' | 'drop'): Item[] {
  if (items.length <= 1) return items;
  return items
    .map((item) => ({ item, text: JSON.stringify(item) }))
    .sort((a, b) => (a.text < b.text ? -1 : Number(a.text > b.text)))
    .filter(({ text }, at, all) => repeats === 'keep' || text !== all[at - 1]?.text)
    .map(({ item }) => item);
}
