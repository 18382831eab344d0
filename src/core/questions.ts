import { difference, intersection } from '../engine/meaning/algebra.js';
import type { Budget } from '../engine/budget.js';
import { relate } from '../engine/decide/compare.js';
import { describeDuty } from '../engine/words/describe.js';
import { evaluate } from '../engine/decide/evaluate.js';
import { explain } from '../engine/decide/exactness.js';
import { countRules, simpleRules } from '../engine/diagram/paths.js';
import type { Diagram, Duty, Meaning, Relation } from '../engine/types.js';
import { findOutside, findShared } from '../engine/decide/witness.js';
import type { Event } from '../model/event.js';
import type { Limits } from '../model/limits.js';
import type { Policy } from '../model/policy.js';
import type { Reading } from '../model/reading.js';
import type { Format } from '../odrl/graph/graph.js';
import { readEvent, readPolicy } from '../odrl/read/index.js';
import { exportMeaning, exportRuleSet } from '../odrl/write/index.js';
import { decompose, listRules, split } from '../paper/index.js';
import { deduplicate } from '../catalogue/deduplicate.js';
import { documentOf, type JsonText } from '../server/work/json-text.js';
import { viewRules } from './rules.js';

/** What a question is answered under. */
export interface Allowance {
  readonly limits: Limits;
  readonly budget: Budget;
}

export interface Written {
  readonly policy: Policy;
  readonly reading: Reading;
}

/** A policy to decompose, or with `against` to split. A rule set itself cannot change threads. */
export interface RuleSetRecipe extends Written {
  readonly against?: readonly Written[];
}

interface Listing {
  readonly first: number;
  readonly withConditions: boolean;
}

interface Exporting {
  readonly meaning: Meaning;
  readonly reading: Reading;
  readonly format: Format;
  readonly keep: 'PERMISSIONS' | 'PROHIBITIONS';
}

interface Deduplicating {
  readonly document: JsonText;
  readonly format?: Format;
  readonly reading: Reading;
  readonly contexts: Readonly<Record<string, object>>;
  readonly withCleaned: boolean;
}

type Pair<T> = readonly [T, T];

/** What resolvers ask of the engine. Input and answer are plain data, so any thread may do it. */
export const QUESTIONS = {
  unquote: documentOf,

  relate: ([a, b]: Pair<Meaning>, { budget }: Allowance) => relate(a, b, budget),
  explain: ([a, b, relation]: readonly [Meaning, Meaning, Relation], { budget }: Allowance) =>
    explain(a, b, relation, budget),
  findShared: ([a, b]: Pair<Diagram>, { budget }: Allowance) => findShared(a, b, budget),
  findOutside: ([a, b]: Pair<Diagram>, { budget }: Allowance) => findOutside(a, b, budget),
  intersection: ([a, b]: Pair<Meaning>, { budget }: Allowance) => intersection(a, b, budget),
  difference: ([a, b]: Pair<Meaning>, { budget }: Allowance) => difference(a, b, budget),

  evaluate(
    { meaning, reading, events }: { meaning: Meaning; reading: Reading; events: readonly Event[] },
    { limits, budget }: Allowance,
  ) {
    const facts = events.map((event) => readEvent(event, reading, limits));
    return evaluate(meaning, facts, reading, budget);
  },

  countRules: (diagram: Diagram) => asFloat(countRules(diagram)),

  listRules(
    { diagram, first, withConditions }: Listing & { diagram: Diagram },
    { budget }: Allowance,
  ) {
    const rules = take(simpleRules(diagram), first);
    for (const rule of rules) budget.spend(STEPS_TO_VIEW * rule.length);
    return viewRules(rules, withConditions);
  },

  describeObligations: (obligations: readonly Duty[]) =>
    obligations.map((duty) => ({ hash: duty.hash, text: describeDuty(duty) })),

  exportMeaning({ meaning, reading, format, keep }: Exporting, { limits }: Allowance) {
    const { document, warnings } = exportMeaning(meaning, reading, { format, keep, limits });
    return { json: JSON.stringify(document), warnings };
  },

  /** An intersection or difference has no rules as written, so its export stands for them. */
  async write({ meaning, reading }: Pick<Exporting, 'meaning' | 'reading'>, { limits }: Allowance) {
    const options = { format: 'JSON_LD', keep: 'PERMISSIONS', limits } as const;
    const { document } = exportMeaning(meaning, reading, options);
    return (await readPolicy(document, { reading, limits })).policy;
  },

  countRuleSet: (recipe: RuleSetRecipe, { budget }: Allowance) =>
    asFloat(build(recipe, budget).count),

  listRuleSet(
    { recipe, first, withConditions }: Listing & { recipe: RuleSetRecipe },
    { budget }: Allowance,
  ) {
    const ruleSet = build(recipe, budget);
    const rules = take(ruleSet.rules(), first).map(({ conditions }) => conditions);
    for (const rule of rules) budget.spend(STEPS_TO_VIEW * rule.length);
    const listed = listRules(ruleSet, first);
    return viewRules(rules, withConditions).map((view, index) => ({ ...view, ...listed[index] }));
  },

  exportRuleSet(
    { recipe, format }: { recipe: RuleSetRecipe; format: Format },
    { limits, budget }: Allowance,
  ) {
    const { document, warnings } = exportRuleSet(build(recipe, budget), recipe.reading, {
      format,
      limits,
    });
    return { json: JSON.stringify(document), warnings };
  },

  async deduplicate({ document, withCleaned, ...options }: Deduplicating, { limits }: Allowance) {
    const { cleaned, ...report } = await deduplicate(documentOf(document), { ...options, limits });
    return { ...report, cleanedJson: withCleaned ? JSON.stringify(cleaned) : 'null' };
  },
};

export type Question = keyof typeof QUESTIONS;
export type InputOf<Name extends Question> = Parameters<(typeof QUESTIONS)[Name]>[0];
export type AnswerTo<Name extends Question> = Awaited<ReturnType<(typeof QUESTIONS)[Name]>>;

/** Hashing and wording one condition takes about as long as this many steps of the engine. */
const STEPS_TO_VIEW = 10;

function build({ policy, reading, against }: RuleSetRecipe, budget: Budget) {
  return against ? split(policy, reading, against, budget) : decompose(policy, reading, budget);
}

function take<Item>(items: Iterable<Item>, count: number): Item[] {
  const taken: Item[] = [];
  for (const item of items) if (taken.push(item) >= count) break;
  return taken;
}

/** GraphQL has no infinite Float. */
function asFloat(count: number): number {
  return Math.min(count, Number.MAX_VALUE);
}
