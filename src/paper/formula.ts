import type { Dimension } from '../engine/index.js';
import type { Decimal } from '../values/index.js';

export type NumericOperator = 'eq' | 'neq' | 'lt' | 'lteq' | 'gt' | 'gteq';

/** The paper's numeric constraint (λ op ρ). Instants and durations are numbers of seconds. */
export interface NumericConstraint<Operator = NumericOperator> {
  readonly type: 'numeric';
  readonly dimension: Dimension;
  readonly operator: Operator;
  readonly at: Decimal;
}

/**
 * The paper's entity constraint (λ = ρ) or (λ ≠ ρ). ρ is one name, except that an action stands
 * for all the actions that it covers. A flag is an entity whose one constant is `true`.
 */
export interface EntityConstraint {
  readonly type: 'entity';
  readonly dimension: Dimension;
  readonly operator: 'eq' | 'neq';
  readonly names: readonly string[];
}

export interface Junction<Operand> {
  readonly type: 'and' | 'or';
  readonly operands: readonly Operand[];
}

/** The paper's logical constraint. An empty `and` is true and an empty `or` is false. */
export type Formula =
  | NumericConstraint
  | EntityConstraint
  | Junction<Formula>
  | { readonly type: 'not'; readonly operand: Formula };

export type RegularConstraint = NumericConstraint<'eq' | 'lt' | 'gt'> | EntityConstraint;

/** A formula after Table 1: no negation, and numbers compared only by =, < and >. */
export type RegularFormula = RegularConstraint | Junction<RegularFormula>;

export const and = <T>(operands: readonly T[]): Junction<T> => ({ type: 'and', operands });
export const or = <T>(operands: readonly T[]): Junction<T> => ({ type: 'or', operands });
export const not = (operand: Formula): Formula => ({ type: 'not', operand });
