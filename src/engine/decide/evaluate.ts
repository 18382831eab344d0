import type { Policy, Problem, Reading } from '../../model/index.js';
import { compareCuts } from '../../values/index.js';
import { Budget } from '../budget.js';
import { branchesOf, childFor } from '../diagram/align.js';
import { Builder } from '../diagram/builder.js';
import { attributeOf, dimensionsOf } from '../diagram/dimension.js';
import { FormulaBuilder } from '../formula/builder.js';
import { isDiagram, pairSearch } from '../formula/events.js';
import { diagramOf, rebuild } from '../formula/rebuild.js';
import { entryFor } from '../hierarchy/paths.js';
import { extent } from '../meaning/lower.js';
import type { Diagram, DiagramNode, Duty, Events, Sense } from '../types.js';
import { describeDuty } from '../words/describe.js';
import { isLater } from './duty-time.js';
import { flag, lookUpIn, type ReadFact, type ValueLookup } from './facts.js';
import { Situation, type UnstatedDuties } from './situation.js';
import { statedIn } from './stated-duties.js';

export type { ReadFact };

export interface EventDecision {
  readonly decision: 'PERMITTED' | 'DENIED' | 'UNKNOWN';
  /** The attributes that would decide an unknown event. */
  readonly missing: readonly string[];
  /** Only where they were asked for. */
  readonly reasons?: readonly Problem[];
}

export interface Evaluation {
  readonly verdict: 'VALID' | 'INVALID' | 'UNKNOWN';
  readonly events: readonly EventDecision[];
  readonly unmetObligations: readonly string[];
}

/** An event is permitted if and only if every completion of it is, and denied if none is. */
export function evaluate(
  meaning: Sense,
  events: readonly (readonly ReadFact[])[],
  reading: Reading,
  budget = new Budget(),
  written?: { policy: Policy; unstatedDuties?: UnstatedDuties; withReasons?: boolean },
): Evaluation {
  const builder = new Builder(budget);
  const lookups = events.map((facts, i) => lookUpIn(facts, reading, `events[${i}]`));
  const rulings = events.map((facts, i) => statedIn(facts, `events[${i}]`));
  const situation =
    written && new Situation(written.policy, reading, written.unstatedDuties ?? 'UNKNOWN', budget);
  const doers = lookups.map((lookup) => situation?.towardsDuties(lookup) ?? lookup);

  const knownMatches = new Map<string, Diagram[]>();
  /** For each event, what is left open of its matching the duty. */
  const matches = (duty: Duty): Diagram[] => {
    budget.spendOnNode(lookups.length);
    const known =
      knownMatches.get(duty.hash) ?? doers.map((lookup) => restrict(duty.events, lookup, builder));
    knownMatches.set(duty.hash, known);
    return known;
  };

  const decisions = lookups.map((stated, position) => {
    const isInTime = (duty: Duty, other: number): boolean =>
      !isLater(events[other]!, events[position]!) || !situation?.comesFirst(duty);
    const fulfilledByAnother = (duty: Duty): boolean =>
      matches(duty).some(
        (match, other) => match === true && other !== position && isInTime(duty, other),
      );
    const lookup: ValueLookup = (dimension) =>
      stated(dimension) ??
      (dimension.type === 'duty' && fulfilledByAnother(dimension.duty) ? flag(true) : undefined);
    const permitted =
      situation?.permittedFor(events[position]!, stated, rulings[position]!) ?? meaning.permitted;
    const decided = decide(restrictEvents(permitted, lookup, builder), budget);
    if (!situation || !written?.withReasons) return decided;
    const isIn = (set: Events) => {
      const rest = plainest(restrictEvents(set, lookup, builder), budget);
      return typeof rest === 'boolean' ? rest : undefined;
    };
    const reasons = situation.reasonsFor(decided.decision, stated, rulings[position]!, isIn);
    return { ...decided, reasons };
  });

  const { failed = [], open = meaning.obligations } = situation?.obligations(rulings) ?? {};
  const unmet = [...failed, ...open.filter((obligation) => !matches(obligation).includes(true))];
  const broken =
    failed.length > 0 ||
    decisions.some(({ decision }) => decision === 'DENIED') ||
    unmet.some((obligation) => matches(obligation).every((match) => match === false));
  const settled = unmet.length === 0 && decisions.every(({ decision }) => decision === 'PERMITTED');
  return {
    verdict: broken ? 'INVALID' : settled ? 'VALID' : 'UNKNOWN',
    events: decisions,
    unmetObligations: unmet.map(describeDuty),
  };
}

function decide(rest: Events, budget: Budget): EventDecision {
  const open = plainest(rest, budget);
  if (typeof open === 'boolean') return { decision: open ? 'PERMITTED' : 'DENIED', missing: [] };
  return { decision: 'UNKNOWN', missing: [...new Set(dimensionsOf(open).map(attributeOf))] };
}

/** For a diagram of what is left open, which tests only the attributes that make a difference. */
const FEW_STEPS = 20_000;

/** `true` or `false` if that is what the events come to, and otherwise a diagram if one is small. */
function plainest(events: Events, budget: Budget): Events {
  if (isDiagram(events)) return events;
  const exists = pairSearch(events, true, budget);
  if (!exists(true, true)) return false;
  if (!exists(false, true)) return true;
  return budget.attempt(FEW_STEPS, (own) => diagramOf(events, new Builder(own))) ?? events;
}

function restrictEvents(events: Events, lookup: ValueLookup, builder: Builder): Events {
  if (isDiagram(events)) return restrict(events, lookup, builder);
  return rebuild(events, new FormulaBuilder(builder.budget), (leaf) =>
    restrict(leaf.type === 'test' ? diagramOf(leaf, builder) : leaf, lookup, builder),
  );
}

/** The diagram once the known values are put in. It tests only what still makes a difference. */
function restrict(diagram: Diagram, lookup: ValueLookup, builder: Builder): Diagram {
  const known = new Map<DiagramNode, Diagram>();

  function visit(node: Diagram): Diagram {
    if (typeof node === 'boolean') return node;
    let rest = known.get(node);
    if (rest === undefined) known.set(node, (rest = restrictNode(node)));
    return rest;
  }

  function restrictNode(node: DiagramNode): Diagram {
    builder.budget.spendOnNode(node.children.length);
    const value = lookup(node.dimension);
    if (value?.kind === 'name' && node.type === 'names') {
      return visit(childFor(node, entryFor(node.dimension, value.text)));
    }
    if (value && value.kind !== 'name' && node.type === 'ranges') {
      // A date is a whole day, which may straddle cuts.
      const [start, end] = extent(value, node.dimension);
      const first = node.cuts.filter((cut) => compareCuts(cut, start) <= 0).length;
      const last = node.cuts.filter((cut) => compareCuts(cut, end) < 0).length;
      const branches = node.children.slice(first, last + 1).map(visit);
      return builder.node({ ...node, cuts: node.cuts.slice(first, last) }, branches);
    }
    return builder.node(node, branchesOf(node).map(visit));
  }

  return visit(diagram);
}
