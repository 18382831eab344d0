import { OdrlError } from '../../model/index.js';
import { Budget } from '../budget.js';
import * as walk from '../diagram/walk.js';
import type { Diagram, Events, SimpleRule } from '../types.js';
import { Goal } from './goal.js';
import { Search } from './search.js';
import { Space } from './space.js';

// Questions about sets of events in either form. Two diagrams are walked, and all else is searched.

export function isDiagram(events: Events): events is Diagram {
  return typeof events === 'boolean' || events.type === 'names' || events.type === 'ranges';
}

/** True if and only if every event of `a` is in `b`. */
export function isWithin(a: Events, b: Events, budget = new Budget()): boolean {
  if (isDiagram(a) && isDiagram(b)) return walk.isWithin(a, b, budget);
  return !pairSearch(a, b, budget)(true, false);
}

/** True if and only if some event is in both. */
export function meet(a: Events, b: Events, budget = new Budget()): boolean {
  if (isDiagram(a) && isDiagram(b)) return walk.meet(a, b, budget);
  return pairSearch(a, b, budget)(true, true);
}

/** Tells whether some event is in or outside `a`, and in or outside `b`. The answers share work. */
export function pairSearch(a: Events, b: Events, budget: Budget) {
  const space = new Space([a, b], budget);
  const search = new Search(space.axes.length, budget);
  return (inA: boolean, inB: boolean): boolean =>
    search.canMeet(new Goal('all', [space.goal(a, inA), space.goal(b, inB)]));
}

/** A rule whose events are all in `a` and, as `inB` says, in or outside `b`; undefined if none is. */
export function findRule(
  a: Events,
  b: Events,
  inB: boolean,
  budget = new Budget(),
): SimpleRule | undefined {
  const space = new Space([a, b], budget);
  const goal = new Goal('all', [space.goal(a, true), space.goal(b, inB)]);
  const box = new Search(space.axes.length, budget).find(goal);
  return box && space.rule(box);
}

/** Whether a diagram has at most `most` nodes. It stops as soon as it has more. */
export function hasFewNodes(diagram: Diagram, most: number): boolean {
  const nodes = new Set([diagram]);
  for (const node of nodes) {
    if (typeof node === 'boolean') continue;
    if (nodes.size > most) return false;
    for (const child of node.children) nodes.add(child);
    if (node.type === 'names') nodes.add(node.otherwise);
  }
  return true;
}

/** For what only a diagram can answer. `what` names it in the refusal. */
export function canonicalDiagram(events: Events, what: string): Diagram {
  if (isDiagram(events)) return events;
  throw new OdrlError(
    'POLICY_TOO_COMPLEX',
    `This policy is too large for the canonical form, and so has no ${what}. ` +
      'It can still be summarised, compared, evaluated and stored.',
  );
}
