import type { Budget, Condition, SimpleRule } from '../engine/index.js';
import type { Axis } from './constants.js';
import { pieceAt, piecesOf } from './split-intervals.js';

export interface Remainder {
  readonly count: number;
  /** Whether any split rule was removed. */
  readonly reduced: boolean;
  rules(): Generator<SimpleRule>;
}

/** All the choices of pieces on the first axes that lie in the same rules. */
interface Prefix {
  /** Ascending positions in the list of kept rules followed by removed ones. */
  readonly rules: readonly number[];
  next: { readonly piece: Condition; readonly prefix: Prefix }[];
  /** The ways to complete it to a rule that remains. */
  count: number;
}

/**
 * Definition 2 and Theorem 7: NS(R, V) is the union of the split rules of all of R, and a policy
 * permits exactly the events of NS(P, V) ∖ NS(F, V).
 *
 * That set is exponential in the number of axes, so it is not built. A split rule is a choice of one
 * piece on each axis, and how a choice can go on depends only on which rules still contain it.
 * Choices that agree on that are counted together.
 */
export function remove(
  kept: readonly SimpleRule[],
  removed: readonly SimpleRule[],
  axes: readonly Axis[],
  budget: Budget,
): Remainder {
  const conditions = [...kept, ...removed].map(
    (rule) => new Map(rule.map((condition) => [condition.dimension.key, condition])),
  );
  const isKept = (rule: number) => rule < kept.length;
  // A rule with no condition left contains every completion, so the others on its side no longer
  // matter. Positions just outside the list stand for such a rule.
  const lastKeys = [...kept, ...removed].map((rule) => rule.at(-1)?.dimension.key ?? '');
  const settle = (rules: number[], { key }: Axis['dimension'], stand: number) =>
    rules.some((rule) => (lastKeys[rule] ?? '') <= key) ? [stand] : rules;
  const root: Prefix = { rules: [...conditions.keys()], next: [], count: 0 };
  const prefixes = [root];

  let layer = kept.length > 0 ? [root] : [];
  for (const axis of axes) {
    const piecesByRule = new Map<number, number[]>();
    const longer = new Map<string, Prefix>();
    for (const prefix of layer) {
      const rulesByPiece = new Map<number, number[]>();
      for (const rule of prefix.rules) {
        const pieces =
          piecesByRule.get(rule) ?? piecesOf(conditions[rule]?.get(axis.dimension.key), axis);
        piecesByRule.set(rule, pieces);
        budget.spend(pieces.length);
        for (const piece of pieces) {
          const rules = rulesByPiece.get(piece);
          if (rules) rules.push(rule);
          else if (isKept(rule)) rulesByPiece.set(piece, [rule]);
        }
      }
      for (const [piece, containing] of [...rulesByPiece].sort(([a], [b]) => a - b)) {
        const rules = [
          ...settle(containing.filter(isKept), axis.dimension, -1),
          ...settle(
            containing.filter((rule) => !isKept(rule)),
            axis.dimension,
            conditions.length,
          ),
        ];
        const key = rules.join();
        const next = longer.get(key) ?? { rules, next: [], count: 0 };
        longer.set(key, next);
        prefix.next.push({ piece: pieceAt(axis, piece), prefix: next });
      }
    }
    layer = [...longer.values()];
    for (const prefix of layer) prefixes.push(prefix);
  }

  for (const complete of layer) complete.count = complete.rules.every(isKept) ? 1 : 0;
  for (const prefix of prefixes.toReversed()) {
    prefix.next = prefix.next.filter((step) => step.prefix.count > 0);
    for (const step of prefix.next) prefix.count += step.prefix.count;
  }
  return {
    count: root.count,
    reduced: layer.some((complete) => complete.count === 0),
    rules: () => completions(root),
  };
}

/** Depth first, without recursion, since a rule may have thousands of dimensions. */
function* completions(root: Prefix): Generator<SimpleRule> {
  if (root.count === 0) return;
  if (root.next.length === 0) yield [];
  const pieces: Condition[] = [];
  const stack = [root.next.values()];
  for (let steps = stack.at(-1); steps; steps = stack.at(-1)) {
    const { value: step } = steps.next();
    if (!step) {
      stack.pop();
      pieces.pop();
    } else if (step.prefix.next.length === 0) {
      yield [...pieces, step.piece];
    } else {
      stack.push(step.prefix.next.values());
      pieces.push(step.piece);
    }
  }
}
