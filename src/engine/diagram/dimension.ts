import {
  ACTION,
  ALSO,
  ALSO_ANY_OF,
  ASSIGNEE,
  COUNT,
  OWN,
  TARGET,
  type AtomicConstraint,
  type Scope,
} from '../../model/index.js';
import { toLiteral, type Kind, type ValueSet } from '../../values/index.js';
import type { Condition, Diagram, Dimension, Duty, Events } from '../types.js';
import { hashDiagram, hashParts } from './hash.js';
import { canonicalAtom } from './structure.js';

// The first character of a key ranks it: target, assignee, action, other roles and operands,
// uninterpreted constraints, sequences, duties. Keys are hashed, so they are part of the format.

export const FLAG_TRUE: ValueSet = { type: 'names', except: false, names: ['true'] };
export const FLAG_FALSE: ValueSet = { type: 'names', except: true, names: ['true'] };

const LEADING_ROLES = new Map<string, Dimension>(
  [TARGET, ASSIGNEE, ACTION].map((role, rank) => [role, { type: 'role', key: String(rank), role }]),
);

export function roleDimension(role: string): Dimension {
  return LEADING_ROLES.get(role) ?? { type: 'role', key: `3${JSON.stringify([role])}`, role };
}

/** Policies repeat a few operands. Sharing their dimensions saves making and comparing keys. */
const plainOperands = new Map<string, Partial<Record<Kind, Dimension>>>();
const SHARED_OPERANDS = 1000;
const LONGEST_SHARED = 200;

export function operandDimension(
  operand: string,
  kind: Kind,
  unit?: string,
  scope?: Scope,
): Dimension {
  const isPlain = unit === undefined && scope === undefined && operand.length <= LONGEST_SHARED;
  const known = isPlain && plainOperands.get(operand)?.[kind];
  if (known) return known;
  const key = `3${JSON.stringify([operand, scope, unit, kind])}`;
  if (!isPlain) return { type: 'operand', key, operand, kind, ...qualifiers(unit, scope) };

  // A name that was cut from a document would keep all of that in memory.
  const copy = structuredClone(operand);
  const dimension: Dimension = { type: 'operand', key, operand: copy, kind };
  if (plainOperands.size >= SHARED_OPERANDS) plainOperands.clear();
  plainOperands.set(copy, { ...plainOperands.get(copy), [kind]: dimension });
  return dimension;
}

export function memberDimension(
  operand: string,
  name: string,
  unit?: string,
  scope?: Scope,
): Dimension {
  const key = `3${JSON.stringify([operand, scope, unit, 'member', name])}`;
  return { type: 'member', key, operand, name, ...qualifiers(unit, scope) };
}

export function uninterpretedDimension(written: AtomicConstraint, scope?: Scope): Dimension {
  const constraint = canonicalAtom(written);
  const key = `4${hashParts(scope, constraint)}`;
  return { type: 'uninterpreted', key, constraint, ...qualifiers(undefined, scope) };
}

/** A sequence ranks after all that its steps test, sequences nested in them included. */
export function sequenceDimension(steps: readonly Diagram[], scope?: Scope): Dimension {
  const nested = dimensionsOf(...steps).filter((dimension) => dimension.type === 'sequence');
  const depth = nested.reduce((deepest, { key }) => Math.max(deepest, Number(key.slice(1, 5))), 0);
  const key = `5${String(depth + 1).padStart(4, '0')}${hashParts(
    scope,
    steps.map((step) => hashDiagram(step)),
  )}`;
  return { type: 'sequence', key, steps, ...qualifiers(undefined, scope) };
}

export function dutyDimension(duty: Duty): Dimension {
  return { type: 'duty', key: `6${duty.hash}`, duty };
}

function qualifiers(unit?: string, scope?: Scope): { unit?: string; scope?: Scope } {
  return { ...(unit !== undefined && { unit }), ...(scope && { scope }) };
}

/** The sets and all their parts, each once. */
export function partsOf(sets: readonly Events[]): Set<Events> {
  // A set's iterator also visits what is added on the way.
  const nodes = new Set(sets);
  for (const node of nodes) {
    if (typeof node === 'boolean') continue;
    if ('children' in node) for (const child of node.children) nodes.add(child);
    else if ('operands' in node) for (const operand of node.operands) nodes.add(operand);
    else if (node.type === 'not') nodes.add(node.operand);
    if (node.type === 'names') nodes.add(node.otherwise);
  }
  return nodes;
}

/** The dimensions that the diagrams or formulas test, in their order. */
export function dimensionsOf(...sets: readonly Events[]): Dimension[] {
  const found = new Map<string, Dimension>();
  for (const node of partsOf(sets)) {
    if (typeof node === 'object' && 'dimension' in node) {
      found.set(node.dimension.key, node.dimension);
    }
  }
  return [...found.values()].sort((a, b) => (a.key < b.key ? -1 : 1));
}

/** True for a dimension that is only true or false. */
export function isFlag(dimension: Dimension): boolean {
  return dimension.type !== 'role' && dimension.type !== 'operand';
}

/** For a condition on a flag, whether it asks for true. */
export function isSet({ values }: Condition): boolean {
  return values.type === 'names' && !values.except;
}

/** True for a dimension that says whether an event is also something else. */
export function isAlso(dimension: Dimension): boolean {
  if (dimension.type === 'member') {
    return dimension.operand === ALSO && dimension.unit === undefined && !dimension.scope;
  }
  if (dimension.type !== 'uninterpreted' || dimension.scope) return false;
  const { operand, operator, unit, byReference } = dimension.constraint;
  return operand === ALSO && operator === ALSO_ANY_OF && unit === undefined && !byReference;
}

/** Where `isAlso` holds, the flags of which any one makes the dimension true. */
export function flagsOf(dimension: Dimension): string[] {
  if (dimension.type === 'member') return [dimension.name];
  if (dimension.type !== 'uninterpreted') return [];
  return dimension.constraint.values.map((value) => toLiteral(value).text);
}

export function isAction(dimension: Dimension): boolean {
  return dimension.type === 'role' && dimension.role === ACTION;
}

export function isWholeNumbered(dimension: Dimension): boolean {
  return dimension.type === 'operand' && dimension.operand === COUNT && dimension.kind === 'number';
}

/** The name by which a fact gives this dimension a value. */
export function attributeOf(dimension: Dimension): string {
  if (dimension.type === 'role') return dimension.role;
  return dimension.type === 'operand' || dimension.type === 'member'
    ? dimension.operand
    : flagName(dimension);
}

export function flagName(dimension: Dimension): string {
  return dimension.type === 'duty'
    ? `${OWN}duty:${dimension.duty.hash}`
    : `${OWN}constraint:${hashParts(dimension.key)}`;
}
