import type { Budget, SimpleRule } from '../engine/index.js';
import type { RegularFormula } from './formula.js';
import { distinct, weightOf } from './identity.js';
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
      for (const rule of rules) budget.spend(weightOf(rule));
      return distinct(rules);
    }
    case 'and':
      return conjunctions(formula.operands, budget);
    default: {
      const rule = simplify([], [conditionOf(formula)]);
      return rule ? [rule] : [];
    }
  }
}

/** By halves: one operand at a time would copy the growing rule once for each. */
function conjunctions(operands: readonly RegularFormula[], budget: Budget): SimpleRule[] {
  const [first] = operands;
  if (!first) return [[]];
  if (operands.length === 1) return disjuncts(first, budget);
  const middle = operands.length >> 1;
  const left = conjunctions(operands.slice(0, middle), budget);
  const right = conjunctions(operands.slice(middle), budget);
  if (isTrue(left)) return right;
  return isTrue(right) ? left : distinct(distribute(left, right, budget));
}

const isTrue = (rules: SimpleRule[]) => rules.length === 1 && rules[0]?.length === 0;

function* distribute(left: SimpleRule[], right: SimpleRule[], budget: Budget) {
  for (const a of left) {
    for (const b of right) {
      budget.spend(weightOf(a) + weightOf(b));
      const both = simplify(a, b);
      if (both) yield both;
    }
  }
}
