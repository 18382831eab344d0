import type { Budget } from '../engine/budget.js';
import type { SimpleRule } from '../engine/types.js';
import type { RegularFormula } from './formula.js';
import { distinct } from './identity.js';
import { conditionOf, simplify } from './intervals.js';

/**
 * Regularisation, step 3, and Definition 1: Ḋ(R) is the set of simple rules τ₁ … τₖ in the
 * disjunctive normal form N(R) = τ₁ ∨ … ∨ τₖ, less those with an empty interval.
 *
 * Conjunctions are simplified as they are built, so that an empty one is never multiplied out.
 */
export function disjuncts(formula: RegularFormula, budget: Budget): SimpleRule[] {
  switch (formula.type) {
    case 'or': {
      const rules = formula.operands.flatMap((operand) => disjuncts(operand, budget));
      budget.spend(rules.length);
      return distinct(rules);
    }
    case 'and':
      return formula.operands.reduce<SimpleRule[]>(
        (rules, operand) => distinct(distribute(rules, disjuncts(operand, budget), budget)),
        [[]],
      );
    default: {
      const rule = simplify([], [conditionOf(formula)]);
      return rule ? [rule] : [];
    }
  }
}

function* distribute(left: SimpleRule[], right: SimpleRule[], budget: Budget) {
  for (const a of left) {
    for (const b of right) {
      budget.spend(1 + a.length + b.length);
      const both = simplify(a, b);
      if (both) yield both;
    }
  }
}
