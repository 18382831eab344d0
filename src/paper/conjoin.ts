import {
  allDuties,
  dutyDimension,
  FLAG_TRUE,
  lowerAtom,
  roleCondition,
  sequenceDimension,
  type Condition,
  type Dimension,
  type RuleEvents,
} from '../engine/index.js';
import {
  ACTION,
  ANY_EVENT,
  ASSIGNEE,
  ODRL,
  TARGET,
  type AtomicConstraint,
  type Constraint,
  type Named,
  type Rule,
  type Scope,
} from '../model/index.js';
import { hasSubtree, type Interval } from '../values/index.js';
import { and, not, or, type Formula, type NumericOperator } from './formula.js';
import type { Effect } from './rule-set.js';

const NUMERIC_OPERATORS = new Map(
  (['eq', 'neq', 'lt', 'lteq', 'gt', 'gteq'] as const).map((name) => [ODRL + name, name]),
);

/**
 * Regularisation, step 1: all the constraints of a rule, its action, asset and assignee among them,
 * become the single logical constraint C = c₁ ∧ … ∧ cₙ.
 *
 * The engine only says which dimension a constraint, sequence or duty is about. No diagram is built
 * for the rule, so the two ways of comparing policies check each other.
 */
export function conjoin(rule: Rule, effect: Effect, engine: RuleEvents): Formula {
  const isNamed = (role: string, name: string) => meets(roleCondition(role, name, engine.reading));
  const oneOf = (choices: readonly Named[], role?: string, scope?: Scope) =>
    anyOrFree(
      choices.map(({ name, refinements }) =>
        and([
          ...(role && name !== undefined ? [isNamed(role, name)] : []),
          ...refinements.map((refinement) => logical(refinement, scope, engine)),
        ]),
      ),
    );
  const fulfilled = and(allDuties(rule.duties, engine).map((duty) => holds(dutyDimension(duty))));

  return and([
    oneOf(rule.targets, TARGET, 'TARGET'),
    oneOf(rule.assignees, ASSIGNEE, 'ASSIGNEE'),
    oneOf(rule.actions, ACTION),
    // The assigner's name is no part of an event.
    oneOf(rule.assigners, undefined, 'ASSIGNER'),
    ...rule.roles.map(({ role, names }) => anyOrFree(names.map((name) => isNamed(role, name)))),
    ...rule.constraints.map((constraint) => logical(constraint, undefined, engine)),
    effect === 'prohibition' && rule.duties.length > 0 ? not(fulfilled) : fulfilled,
  ]);
}

const anyOrFree = (choices: Formula[]): Formula => (choices.length > 0 ? or(choices) : and([]));

const holds = (dimension: Dimension): Formula => meets({ dimension, values: FLAG_TRUE });

function logical(constraint: Constraint, scope: Scope | undefined, engine: RuleEvents): Formula {
  const { budget } = engine.builder;
  budget.spend();
  if (constraint.type === 'atomic') return simple(constraint, scope, engine);

  const operands = constraint.operands.map((operand) => logical(operand, scope, engine));
  switch (constraint.type) {
    case 'and':
      return and(operands);
    case 'or':
      return or(operands);
    case 'xone':
      budget.spend(operands.length ** 2);
      return or(
        operands.map((_, chosen) => and(operands.map((c, i) => (i === chosen ? c : not(c))))),
      );
    case 'andSequence': {
      if (operands.length < 2) return and(operands);
      const steps = constraint.operands.map((step) => engine.of(ruleOf(step, scope)));
      return and([...operands, holds(sequenceDimension(steps, scope))]);
    }
  }
}

/** The rule that says nothing but one constraint. */
function ruleOf(constraint: Constraint, scope: Scope | undefined): Rule {
  if (!scope) return { ...ANY_EVENT, constraints: [constraint] };
  const part = { TARGET: 'targets', ASSIGNEE: 'assignees', ASSIGNER: 'assigners' }[scope];
  return { ...ANY_EVENT, [part]: [{ refinements: [constraint] }] };
}

function simple(atom: AtomicConstraint, scope: Scope | undefined, engine: RuleEvents): Formula {
  const { all, conditions } = lowerAtom(atom, scope, engine.reading);
  const dimension = conditions[0]?.dimension;
  const operator = NUMERIC_OPERATORS.get(atom.operator);
  const [value] = atom.values;
  // Kept as written where the paper could write it, so that V holds the author's constants.
  if (
    operator &&
    dimension?.type === 'operand' &&
    value?.kind === dimension.kind &&
    'at' in value
  ) {
    return { type: 'numeric', dimension, operator, at: value.at };
  }
  const parts = conditions.map(meetsEach);
  return all ? and(parts) : or(parts);
}

/** The paper has no set constraints, so `isAnyOf` becomes one equality for each name. */
function meetsEach({ dimension, values }: Condition): Formula {
  if (values.type === 'ranges' || hasSubtree(values.names)) return meets({ dimension, values });
  const each = values.names.map((name) =>
    meets({ dimension, values: { ...values, names: [name] } }),
  );
  return values.except ? and(each) : or(each);
}

function meets({ dimension, values }: Condition): Formula {
  if (values.type === 'ranges') {
    return or(values.intervals.map((interval) => liesIn(dimension, interval)));
  }
  return { type: 'entity', dimension, operator: values.except ? 'neq' : 'eq', names: values.names };
}

function liesIn(dimension: Dimension, { low, high }: Interval): Formula {
  const bound = (operator: NumericOperator, at: string): Formula => ({
    type: 'numeric',
    dimension,
    operator,
    at,
  });
  return and([
    ...(low ? [bound(low.inclusive ? 'gteq' : 'gt', low.at)] : []),
    ...(high ? [bound(high.inclusive ? 'lteq' : 'lt', high.at)] : []),
  ]);
}
