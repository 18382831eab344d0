import {
  Budget,
  diagramSenseOf,
  hasFewNodes,
  isDiagram,
  senseOf,
  type Meaning,
  type Sense,
} from '../engine/index.js';
import type { PolicyUnderReading } from '../paper/index.js';
import type { Pair } from './comparisons.js';

/** A policy to ask about: its normal form, or its rules as written, which need no fingerprint. */
export type Operand = Sense | WrittenOperand;

export interface WrittenOperand extends PolicyUnderReading {
  /** Room for work that the next question about the same rules need not do again. */
  readonly kept?: { sense?: Sense };
}

/** A diagram that takes no more steps than this is about as cheap as a search. */
const SMALL_DIAGRAM_STEPS = 2000;
const FEW_NODES = 500;

/** A diagram so large that a search of it takes longer than one of the rules that it came from. */
export const isUnwieldy = ({ permitted }: Sense): boolean =>
  isDiagram(permitted) && !hasFewNodes(permitted, FEW_NODES);

/** For each of two meanings, whether to compare its rules as written in its place. */
export function prefersRules([a, b]: Pair<Meaning>): Pair<boolean> {
  return [!isDiagram(b.permitted) && isUnwieldy(a), !isDiagram(a.permitted) && isUnwieldy(b)];
}

function senseOfOperand(operand: Operand, budget: Budget): Sense {
  if (!('policy' in operand)) return operand;
  const { policy, reading, kept = {} } = operand;
  return (kept.sense ??= senseOf(policy, reading, budget));
}

const asDiagram = (operand: Operand, budget: Budget): Sense =>
  'policy' in operand ? diagramSenseOf(operand.policy, operand.reading, budget) : operand;

type Question<Answer> = (a: Sense, b: Sense, budget: Budget) => Answer;

/** Searches rules as written. What is too hard that way, as parity is, may have small diagrams. */
export function ask<Answer>(
  question: Question<Answer>,
  [a, b]: Pair<Operand>,
  budget: Budget,
): Answer {
  if (!('policy' in a || 'policy' in b)) return question(a, b, budget);
  const searched = budget.attempt(budget.limit, (own) => ({
    answer: question(senseOfOperand(a, own), senseOfOperand(b, own), own),
  }));
  if (searched) return searched.answer;
  const { limit } = budget;
  return question(asDiagram(a, new Budget(limit)), asDiagram(b, new Budget(limit)), budget);
}

/** As `ask`, with diagrams where they are small: their answer does not depend on the wording. */
export function askOfDiagrams<Answer>(
  question: Question<Answer>,
  [a, b]: Pair<Operand>,
  budget: Budget,
): Answer {
  const steps = Math.min(SMALL_DIAGRAM_STEPS, budget.limit);
  const small = budget.attempt(steps, (own) => [asDiagram(a, own), asDiagram(b, own)] as const);
  return ask(question, small ?? [a, b], budget);
}
