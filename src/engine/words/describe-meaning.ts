import type { Policy, Reading } from '../../model/index.js';
import { take } from '../../values/index.js';
import { Budget, isTooComplex } from '../budget.js';
import { Builder } from '../diagram/builder.js';
import { simpleRules } from '../diagram/paths.js';
import { FormulaBuilder } from '../formula/builder.js';
import { isDiagram } from '../formula/events.js';
import { summarise, type Summary } from '../formula/summary.js';
import { effectsOf } from '../meaning/effects.js';
import { withImpliedPermission } from '../meaning/empty-policy.js';
import { RuleEvents } from '../meaning/rule-events.js';
import { withoutSubject } from '../meaning/subject.js';
import type { Algebra, EventNode, Events, Sense } from '../types.js';
import { describeClause } from './describe-clause.js';
import { abridge, describeDuty, describeRule, describeStructure, LISTED } from './describe.js';

/** Past these steps, the canonical rules of a diagram stand for its summary. */
export const SUMMARY_STEPS = 1_000_000;
/** A line of text is worth less work than a list that was asked for. */
const TEXT_STEPS = 200_000;
/** Past these steps, the rules as written are the shorter way to a text. */
const SMALL_DIAGRAM_STEPS = 2000;
/** A text counts the rules that it leaves out, up to about this many. */
const COUNTED = 30;

/** The events as a short list of rules for people, which may overlap. */
export function summaryOf(
  events: Events,
  most: number,
  budget = new Budget(),
  steps = SUMMARY_STEPS,
): Summary {
  if (!isDiagram(events)) {
    // The order of a formula is that of its hashes, which says nothing to a reader.
    const { rules, isComplete } = summarise(events, most, budget);
    const sorted = rules
      .map((rule) => ({ rule, text: describeRule(rule) }))
      .sort((a, b) => (a.text < b.text ? -1 : Number(a.text > b.text)));
    return { rules: sorted.map(({ rule }) => rule), isComplete };
  }
  const first = take(simpleRules(events), 2);
  if (first.length < 2) return { rules: first, isComplete: true };
  const summary = budget.attempt(steps, (own) => summarise(events, most, own));
  if (summary) return summary;
  budget.spend(steps);
  const rules = take(simpleRules(events), most + 1);
  return { rules, isComplete: rules.length <= most };
}

/** It takes a bounded number of steps, and is never refused. */
export function describeMeaning({ permitted, obligations }: Sense): string {
  const obliges = abridge(obligations, describeDuty).map((text) => `Obliges: ${text}.`);
  return [
    permitted === false ? 'Permits nothing.' : `Permits: ${describeEvents(permitted)}.`,
    ...obliges,
  ].join(' ');
}

/** The terms of a policy without its subject, with what sets them apart from their bare meaning. */
export function describeTerms(written: Policy, reading: Reading, budget = new Budget()): string {
  const policy = withoutSubject(withImpliedPermission(written, reading));
  function partsIn<Node extends EventNode>(builder: Algebra<Node>) {
    const effects = effectsOf(policy, new RuleEvents(reading, builder));
    const permitted: Events = builder.settle(effects.permitted);
    const idle: Events = builder.settle(builder.minus(effects.forbidden, effects.granted));
    const unmatched = [...effects.permissions, ...effects.prohibitions]
      .filter(({ events }) => events === false)
      .map(({ rule }) => rule);
    return { permitted, obligations: effects.obligations, isVoid: effects.isVoid, idle, unmatched };
  }
  const parts =
    budget.attempt(SMALL_DIAGRAM_STEPS, (own) => partsIn(new Builder(own))) ??
    budget.attempt(budget.limit, (own) => partsIn(new FormulaBuilder(own))) ??
    partsIn(new Builder(budget));
  return [
    describeMeaning(parts),
    ...(parts.isVoid ? ['It is void.'] : []),
    ...(parts.idle === false ? [] : [`Prohibits: ${describeEvents(parts.idle)}.`]),
    ...abridge(parts.unmatched, describeStructure).map((text) => `Never matches: ${text}.`),
    ...abridge(policy.clauses ?? [], describeClause).map((text) => `Clause: ${text}.`),
  ].join(' ');
}

function describeEvents(events: Events): string {
  try {
    const { rules, isComplete } = summaryOf(events, COUNTED, new Budget(TEXT_STEPS), TEXT_STEPS);
    const texts = rules.slice(0, LISTED).map(describeRule);
    if (rules.length > LISTED) texts.push(isComplete ? `${rules.length - LISTED} more` : 'more');
    return texts.join('; or ') || 'nothing';
  } catch (error) {
    if (isTooComplex(error)) return 'more than a few rules can say';
    throw error;
  }
}
