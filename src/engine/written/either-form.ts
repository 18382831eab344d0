import type { Budget } from '../budget.js';
import { Builder } from '../diagram/builder.js';
import { FormulaBuilder } from '../formula/builder.js';
import { diagramOf } from '../formula/rebuild.js';
import type { RuleEvents } from '../meaning/rule-events.js';
import type { Algebra, EventNode, Events } from '../types.js';

export type Sets = Algebra<EventNode>;
export type Matcher = RuleEvents<EventNode>;

const FEW_STEPS = 100_000;

/** Does the work on diagrams where they stay small, and otherwise on formulas, by search. */
export function inEitherForm<Result extends object>(
  budget: Budget,
  work: (builder: Sets) => Result,
): Result {
  const onDiagrams = budget.attempt(FEW_STEPS, (own) => work(new Builder(own)));
  return onDiagrams ?? work(new FormulaBuilder(budget));
}

/** Events that were made elsewhere, as an operand for `builder`. */
export const adopted = (events: Events, builder: Sets): Events =>
  builder instanceof Builder ? diagramOf(events, builder) : events;

export const buildsDiagrams = (builder: Sets): boolean => builder instanceof Builder;
