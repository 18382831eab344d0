import {
  describeDimension,
  hierarchyOf,
  isAlso,
  isMultiValued,
  isSet,
  lowerAtom,
  type Budget,
  type Condition,
  type Diagram,
  type Dimension,
} from '../../engine/index.js';
import {
  ACTION,
  COUNT,
  currentAction,
  OdrlError,
  type AtomicConstraint,
  type Constraint,
  type Limits,
  type Reading,
  type Scope,
} from '../../model/index.js';
import { atom, nameValues, rangeAlternatives } from './comparisons.js';
import { factor, type Factor } from './factor.js';
import { nameAlternatives } from './names.js';
import type { Fallback } from './warnings.js';

/** What every step of one export shares. */
export interface Writing {
  readonly reading: Reading;
  readonly limits: Limits;
  readonly budget: Budget;
  readonly fallbacks: Set<Fallback>;
}

export function scopeOf(dimension: Dimension): Scope | undefined {
  return 'scope' in dimension ? dimension.scope : undefined;
}

/** Disjoint lists of constraints that together say a condition. Ranges and regions can need several. */
export function alternativesFor(condition: Condition, writing: Writing): Constraint[][] {
  const { dimension, values } = condition;
  const checked = (written: AtomicConstraint) => checkReading(written, dimension, writing.reading);
  const flag = (constraint: Constraint) => [
    [isSet(condition) ? constraint : negation(constraint, writing)],
  ];
  if (isAlso(dimension)) writing.fallbacks.add('FLAG_AS_OPERAND');
  switch (dimension.type) {
    case 'role':
    case 'operand': {
      if (dimension.type === 'role') writing.fallbacks.add('ROLE_AS_OPERAND');
      const subject = dimension.type === 'role' ? { operand: dimension.role } : dimension;
      if (values.type === 'names') {
        const negate = (constraint: Constraint) => negation(constraint, writing);
        const hierarchy =
          subject.operand === ACTION ? hierarchyOf(ACTION, writing.reading) : dimension.hierarchy;
        return nameAlternatives(subject, values, hierarchy, checked, negate);
      }
      if (dimension.type === 'role' || dimension.kind === 'name') break;
      const ranges = rangeAlternatives(dimension, dimension.kind, values.intervals);
      return ranges.map((range) => range.map(checked));
    }
    case 'member': {
      const operator = isSet(condition) ? 'isAnyOf' : 'isNoneOf';
      return [[checked(atom(dimension, operator, nameValues([dimension.name])))]];
    }
    case 'uninterpreted':
      return flag(checked(dimension.constraint));
    case 'sequence':
      // Its opposite also holds where a step fails, but no meaning tests the order there.
      writing.fallbacks.add('SEQUENCE_KEPT');
      return flag({
        type: 'andSequence',
        operands: dimension.steps.map((step) => constraintFor(step, writing)),
      });
    case 'duty':
      break;
  }
  throw new TypeError(`No constraint says a condition on ${dimension.key}.`);
}

/** The constraints that all hold where the factors do. */
export function constraintsFor(factors: readonly Factor[], writing: Writing): Constraint[] {
  return factors.flatMap((each) => {
    writing.budget.spend();
    const alternatives =
      'alternatives' in each
        ? each.alternatives.map((alternative) => constraintsFor(alternative, writing))
        : alternativesFor(each, writing);
    if (alternatives.length === 1) return alternatives.flat();
    if (alternatives.length === 0) return contradiction(writing.reading);
    const operands = alternatives
      .map((alternative) => conjunction(alternative, writing))
      .flatMap((operand) => (operand.type === 'or' ? operand.operands : operand));
    return { type: 'or', operands };
  });
}

function constraintFor(diagram: Diagram, writing: Writing): Constraint {
  return conjunction(constraintsFor(factor(diagram, writing.budget), writing), writing);
}

export function conjunction(operands: readonly Constraint[], writing: Writing): Constraint {
  const [first] = operands;
  if (!first) return tautology(writing.reading);
  return operands.length === 1 ? first : { type: 'and', operands };
}

/** The paper's footnote: ¬c is c ⊕ (x = 0 ∨ x ≠ 0). */
function negation(constraint: Constraint, writing: Writing): Constraint {
  writing.fallbacks.add('NEGATION_AS_XONE');
  return { type: 'xone', operands: [constraint, tautology(writing.reading)] };
}

export function tautology(reading: Reading, count = 0): Constraint {
  const operands = [onCount('eq', count, reading), onCount('neq', count, reading)];
  return { type: 'or', operands };
}

/** The constraints of the paper's false rule: x > 0 and x < 0. */
export function contradiction(reading: Reading): Constraint[] {
  return [onCount('gt', 0, reading), onCount('lt', 0, reading)];
}

function onCount(operator: string, count: number, reading: Reading): Constraint {
  let operand = COUNT;
  while (isMultiValued(operand, reading)) operand += '_';
  return atom({ operand }, operator, [{ kind: 'number', at: String(count) }]);
}

/** An intersection or difference can hold what only the reading of the other policy can say. */
function checkReading(written: AtomicConstraint, dimension: Dimension, reading: Reading) {
  const [read] = lowerAtom(written, scopeOf(dimension), reading).conditions;
  const replaced =
    dimension.type !== 'uninterpreted' &&
    written.operand === ACTION &&
    written.values.some((value) => value.kind === 'name' && isReplaced(value.text, reading));
  if (read?.dimension.key === dimension.key && !replaced) return written;
  throw new OdrlError(
    'NOT_EXPRESSIBLE',
    `The condition on ${describeDimension(dimension)} comes from a policy with another reading, ` +
      'and would mean something else under this one. Give both policies the same reading.',
  );
}

export function isReplaced(action: string, reading: Reading): boolean {
  return reading.actions === 'HIERARCHY' && currentAction(action) !== action;
}
