import type { Budget } from '../engine/index.js';
import { and, or, type Formula, type NumericOperator, type RegularFormula } from './formula.js';

type Disjuncts = readonly ('eq' | 'lt' | 'gt')[];

const TABLE_1: Record<NumericOperator, { plain: Disjuncts; negated: Disjuncts }> = {
  eq: { plain: ['eq'], negated: ['lt', 'gt'] },
  neq: { plain: ['lt', 'gt'], negated: ['eq'] },
  lt: { plain: ['lt'], negated: ['eq', 'gt'] },
  lteq: { plain: ['lt', 'eq'], negated: ['gt'] },
  gt: { plain: ['gt'], negated: ['lt', 'eq'] },
  gteq: { plain: ['eq', 'gt'], negated: ['lt'] },
};

/**
 * Regularisation, step 2 (Table 1): every numeric constraint, negated or not, becomes a
 * disjunction of constraints with =, < and >, and every entity constraint one with = or ≠.
 */
export function reformulate(formula: Formula, budget: Budget, negated = false): RegularFormula {
  budget.spend(1);
  switch (formula.type) {
    case 'not':
      return reformulate(formula.operand, budget, !negated);
    case 'and':
    case 'or': {
      const operands = formula.operands.map((operand) => reformulate(operand, budget, negated));
      return (formula.type === 'and') === negated ? or(operands) : and(operands);
    }
    case 'entity':
      return negated ? { ...formula, operator: formula.operator === 'eq' ? 'neq' : 'eq' } : formula;
    case 'numeric': {
      const disjuncts = TABLE_1[formula.operator][negated ? 'negated' : 'plain'];
      return or(disjuncts.map((operator) => ({ ...formula, operator })));
    }
  }
}
