import {
  ACTION,
  ALSO,
  ASSIGNEE,
  currentAction,
  isRole,
  ODRL,
  TARGET,
  type AtomicConstraint,
  type Hierarchy,
  type Reading,
  type Scope,
} from '../../model/index.js';
import {
  addDecimals,
  ceilDecimal,
  compareCuts,
  complementSet,
  DAY,
  floorDecimal,
  intervalBetween,
  rangeOf,
  toLiteral,
  type Cut,
  type Kind,
  type Value,
  type ValueSet,
} from '../../values/index.js';
import {
  FLAG_TRUE,
  isWholeNumbered,
  memberDimension,
  operandDimension,
  roleDimension,
  uninterpretedDimension,
} from '../diagram/dimension.js';
import { actionsBelow } from '../hierarchy/actions.js';
import { matchedBy, rangingNames, reachOf } from '../hierarchy/matching.js';
import { hierarchyOf, knownName } from '../hierarchy/names.js';
import type { Condition, Dimension } from '../types.js';
import { isMultiValued } from './multi-valued.js';

/** An atomic constraint holds when all of the conditions do or, unless `all`, when any does. */
export interface LoweredAtom {
  readonly all: boolean;
  readonly conditions: Condition[];
}

type OrderedValue = Exclude<Value, { kind: 'name' }>;

const OPERATORS = new Map(
  (
    ['isAnyOf', 'isNoneOf', 'isAllOf', 'hasPart', 'eq', 'neq', 'lt', 'lteq', 'gt', 'gteq'] as const
  ).map((word) => [ODRL + word, word]),
);

/** In a duty, a target or party is that name alone: deleting one file is not deleting the archive. */
export function roleCondition(
  role: string,
  name: string,
  reading: Reading,
  inDuty = false,
): Condition {
  const hierarchy = hierarchyOf(role, reading);
  const dimension = withHierarchy(roleDimension(role), hierarchy);
  if (hierarchy && role !== ACTION) {
    return { dimension, values: matchedBy([name], inDuty ? 'itself' : 'below', role, hierarchy) };
  }
  const isBroad = role === ACTION && reading.actions === 'HIERARCHY';
  const names = isBroad ? actionsBelow(name, hierarchy) : [name];
  return { dimension, values: { type: 'names', except: false, names } };
}

export function withHierarchy(dimension: Dimension, hierarchy: Hierarchy | undefined): Dimension {
  return hierarchy ? { ...dimension, hierarchy } : dimension;
}

export function lowerAtom(
  atom: AtomicConstraint,
  scope: Scope | undefined,
  reading: Reading,
): LoweredAtom {
  return (
    interpret(atom, scope, reading) ??
    inHierarchy(atom, scope, reading) ?? { all: true, conditions: [uninterpreted(atom, scope)] }
  );
}

function uninterpreted(atom: AtomicConstraint, scope: Scope | undefined): Condition {
  return { dimension: uninterpretedDimension(atom, scope), values: FLAG_TRUE };
}

/** `isPartOf`, `isA` and `hasPart` of known names. For the others the constraint stays as it is. */
function inHierarchy(
  atom: AtomicConstraint,
  scope: Scope | undefined,
  reading: Reading,
): LoweredAtom | undefined {
  const [hierarchy, reach] = [hierarchyOf(atom.operand, reading), reachOf(atom)];
  const known = new Set(hierarchy && reach ? rangingNames(atom, hierarchy) : []);
  if (!reach || known.size === 0) return undefined;
  const dimension = withHierarchy(dimensionFor(atom, 'name', scope), hierarchy);
  const conditions: Condition[] = [
    { dimension, values: matchedBy([...known], reach, atom.operand, hierarchy) },
  ];
  const values = atom.values.filter((value) => value.kind !== 'name' || !known.has(value.text));
  if (values.length > 0) conditions.push(uninterpreted({ ...atom, values }, scope));
  return { all: false, conditions };
}

function interpret(
  atom: AtomicConstraint,
  scope: Scope | undefined,
  reading: Reading,
): LoweredAtom | undefined {
  const operator = OPERATORS.get(atom.operator);
  if (atom.byReference || !operator) return undefined;
  const multiValued = isMultiValued(atom.operand, reading);
  const listed = (): Condition[] =>
    multiValued ? memberConditions(atom, scope, reading) : listConditions(atom, scope, reading);

  if (operator === 'isAnyOf') return { all: false, conditions: listed() };
  if (operator === 'isNoneOf') return { all: true, conditions: listed().map(negate) };
  if (operator === 'isAllOf' || operator === 'hasPart') {
    return multiValued ? { all: true, conditions: listed() } : undefined;
  }

  const [value] = atom.values;
  if (multiValued || !value || atom.values.length > 1) return undefined;
  if (operator === 'eq') return { all: true, conditions: listed() };
  if (operator === 'neq') return { all: true, conditions: listed().map(negate) };
  if (value.kind === 'name') return undefined;

  const dimension = dimensionFor(atom, kindOf(value), scope);
  const [start, end] = extent(value, dimension);
  const between = (low?: Cut, high?: Cut): LoweredAtom => ({
    all: true,
    conditions: [{ dimension, values: rangeOf(intervalBetween(low, high)) }],
  });
  if (operator === 'lt') return between(undefined, start);
  if (operator === 'lteq') return between(undefined, end);
  return between(operator === 'gt' ? end : start);
}

function negate({ dimension, values }: Condition): Condition {
  return { dimension, values: complementSet(values) };
}

export function kindOf(value: Value): Kind {
  return value.kind === 'day' ? 'instant' : value.kind;
}

export function memberName(value: Value): string {
  return toLiteral(value).text;
}

function dimensionFor({ operand, unit }: AtomicConstraint, kind: Kind, scope?: Scope): Dimension {
  return isRole(operand) && kind === 'name' && unit === undefined && scope === undefined
    ? roleDimension(operand)
    : operandDimension(operand, kind, unit, scope);
}

/** The flag that a value of `ALSO` names. That of a deprecated action is its replacement's. */
export function flagOf(value: Value, reading: Reading): string {
  const written = memberName(value);
  const name = reading.actions === 'HIERARCHY' ? currentAction(written) : written;
  if (!reading.vocabulary) return name;
  return (
    [ACTION, ASSIGNEE, TARGET].map((role) => knownName(role, name, reading)).find(Boolean) ?? name
  );
}

function memberConditions(
  { operand, unit, values }: AtomicConstraint,
  scope: Scope | undefined,
  reading: Reading,
): Condition[] {
  const names = values.map((value) =>
    operand === ALSO ? flagOf(value, reading) : memberName(value),
  );
  return [...new Set(names)].map((name) => ({
    dimension: memberDimension(operand, name, unit, scope),
    values: FLAG_TRUE,
  }));
}

/** One condition for each kind among the values. */
function listConditions(
  atom: AtomicConstraint,
  scope: Scope | undefined,
  reading: Reading,
): Condition[] {
  const replacesDeprecated = atom.operand === ACTION && reading.actions === 'HIERARCHY';
  return [...new Set(atom.values.map(kindOf))].map((kind) => {
    const dimension = dimensionFor(atom, kind, scope);
    const names: string[] = [];
    const extents: [Cut, Cut][] = [];
    for (const value of atom.values) {
      if (kindOf(value) !== kind) continue;
      if (value.kind !== 'name') extents.push(extent(value, dimension));
      else names.push(replacesDeprecated ? currentAction(value.text) : value.text);
    }
    if (kind !== 'name') return { dimension, values: uniteExtents(extents) };
    const hierarchy = hierarchyOf(atom.operand, reading);
    const values = matchedBy(names, 'listed', atom.operand, hierarchy);
    return { dimension: withHierarchy(dimension, hierarchy), values };
  });
}

/** The cuts around a value. For a fraction among whole numbers they are one and the same. */
export function extent({ kind, at }: OrderedValue, dimension: Dimension): [start: Cut, end: Cut] {
  const before = (value: string): Cut => ({ at: value, after: false });
  if (kind === 'day') return [before(at), before(addDecimals(at, String(DAY)))];
  if (!isWholeNumbered(dimension)) return [before(at), { at, after: true }];
  return [before(ceilDecimal(at)), before(addDecimals(floorDecimal(at), '1'))];
}

function uniteExtents(extents: [Cut, Cut][]): ValueSet {
  const merged: [Cut, Cut][] = [];
  for (const [start, end] of extents.sort(([a], [b]) => compareCuts(a, b))) {
    if (compareCuts(start, end) === 0) continue;
    const last = merged.at(-1);
    if (!last || compareCuts(last[1], start) < 0) merged.push([start, end]);
    else if (compareCuts(last[1], end) < 0) last[1] = end;
  }
  return { type: 'ranges', intervals: merged.map(([start, end]) => intervalBetween(start, end)) };
}
