import {
  actionsBelow,
  hierarchyOf,
  namesFor,
  regionsOf,
  widestActions,
  type Condition,
} from '../../engine/index.js';
import {
  ACTION,
  ASSIGNEE,
  ASSIGNER,
  ODRL,
  TARGET,
  type Constraint,
  type Hierarchy,
  type Named,
  type Rule,
  type Scope,
} from '../../model/index.js';
import type { NameSet } from '../../values/index.js';
import { alternativesFor, isReplaced, type Writing } from './constraints.js';

export const SCOPES = [undefined, 'TARGET', 'ASSIGNEE', 'ASSIGNER'] as const;

/** A role as a rule's own property, with the constraints that take away what it says too much. */
export interface Naming {
  readonly role: string;
  readonly names: readonly string[];
  readonly constraints: readonly Constraint[];
}

export interface ScopedConstraints {
  readonly scope: Scope | undefined;
  readonly constraints: readonly Constraint[];
}

/**
 * Undefined where the condition has to be a constraint. Several names in a duty would be several
 * duties, and the assigner of any other rule is no part of its events.
 */
export function namingOf(condition: Condition, inDuty: boolean, writing: Writing) {
  const { dimension, values } = condition;
  if (dimension.type !== 'role' || values.type !== 'names' || values.except) return undefined;
  const { role } = dimension;
  if (role === ASSIGNER && !inDuty) return undefined;

  const broad = role === ACTION && writing.reading.actions === 'HIERARCHY';
  if (broad && values.names.some((name) => isReplaced(name, writing.reading))) return undefined;
  const hierarchy = hierarchyOf(role, writing.reading);
  const names = broad
    ? widestActions(values.names, hierarchy)
    : entities(values, inDuty, dimension.hierarchy);
  if (!names || (inDuty && names.length > 1)) return undefined;

  const wanted = new Set(values.names);
  const surplus = broad
    ? [...new Set(names.flatMap((name) => actionsBelow(name, hierarchy)))].filter(
        (name) => !wanted.has(name),
      )
    : [];
  const less = {
    dimension,
    values: { ...values, except: true, names: surplus.sort() },
  };
  const constraints = surplus.length > 0 ? alternativesFor(less, writing).flat() : [];
  return { role, names, constraints } satisfies Naming;
}

/** A target or party stands for all below it, but in a duty for itself alone. */
function entities(set: NameSet, inDuty: boolean, hierarchy: Hierarchy | undefined) {
  if (!inDuty) return namesFor(set, hierarchy);
  const { regions, names } = regionsOf(set, hierarchy);
  return regions.length === 0 ? names : undefined;
}

export function assemble(
  namings: readonly Naming[],
  parts: readonly ScopedConstraints[],
  duties: readonly Rule[],
  writing: Writing,
): Rule {
  const inScope = (scope: Scope | undefined) =>
    mergeExclusions(parts.flatMap((part) => (part.scope === scope ? part.constraints : [])));
  const named = (role: string, refinements: readonly Constraint[]): Named[] => {
    const names = namings.find((naming) => naming.role === role)?.names;
    // ODRL refines only collections, so that is what a refined name is read back as.
    const kind = refinements.length > 0 && { isCollection: true as const };
    if (names) return names.map((name) => ({ name, refinements, ...kind }));
    return refinements.length > 0 ? [{ refinements }] : [];
  };

  const actions = named(ACTION, []);
  if (actions.length === 0) writing.fallbacks.add('ANY_ACTION');
  return {
    actions,
    targets: named(TARGET, inScope('TARGET')),
    assignees: named(ASSIGNEE, inScope('ASSIGNEE')),
    assigners: named(ASSIGNER, inScope('ASSIGNER')),
    roles: namings
      .filter(({ role }) => ![ACTION, TARGET, ASSIGNEE, ASSIGNER].includes(role))
      .map(({ role, names }) => ({ role, names })),
    constraints: [...namings.flatMap(({ constraints }) => constraints), ...inScope(undefined)],
    duties,
  };
}

/** A multi-valued operand has one dimension per name, but "none of these" is one constraint. */
function mergeExclusions(constraints: readonly Constraint[]): Constraint[] {
  const excluded = (constraint: Constraint | undefined) =>
    constraint?.type === 'atomic' &&
    constraint.operator === `${ODRL}isNoneOf` &&
    !constraint.byReference
      ? constraint
      : undefined;
  const merged: Constraint[] = [];
  for (const constraint of constraints) {
    const [last, next] = [excluded(merged.at(-1)), excluded(constraint)];
    if (last && next && last.operand === next.operand && last.unit === next.unit) {
      merged[merged.length - 1] = { ...last, values: [...last.values, ...next.values] };
    } else merged.push(constraint);
  }
  return merged;
}
