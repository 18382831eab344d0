import type { Condition, SimpleRule } from '../engine/index.js';
import type { Axis } from './constants.js';

/**
 * Algorithm 1, for one left operand λ: a rule that does not mention λ takes every piece of it,
 * and any other rule the pieces inside its interval. Unlike the printed algorithm, this also splits
 * λ ≠ a by the other names in V; otherwise λ = b would not be found inside it.
 */
export function piecesOf(condition: Condition | undefined, axis: Axis): number[] {
  return condition ? axis.within(condition.values) : [...axis.pieces.keys()];
}

/** Algorithm 1: Ḋ(S(R, V)) has one simple rule for each choice of a piece of R on every λ. */
export function* splitIntervals(rule: SimpleRule, axes: readonly Axis[]): Generator<SimpleRule> {
  const conditions = new Map(rule.map((condition) => [condition.dimension.key, condition]));
  const wheels = axes.map((axis) => ({
    choices: piecesOf(conditions.get(axis.dimension.key), axis).map((at) => pieceAt(axis, at)),
    turn: 0,
  }));
  // An odometer: the last wheel that can advance does, and those after it start again.
  for (;;) {
    yield wheels.map(({ choices, turn }) => choices[turn]!);
    const advancing = wheels.findLastIndex(({ choices, turn }) => turn + 1 < choices.length);
    if (advancing < 0) return;
    wheels[advancing]!.turn++;
    for (const wheel of wheels.slice(advancing + 1)) wheel.turn = 0;
  }
}

export function pieceAt({ dimension, pieces }: Axis, position: number): Condition {
  return { dimension, values: pieces[position]! };
}
