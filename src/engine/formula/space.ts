import {
  compareDecimals,
  hasSubtree,
  holdersOf,
  setWith,
  type Bound,
  type Decimal,
  type Interval,
  type ValueSet,
} from '../../values/index.js';
import type { Budget } from '../budget.js';
import { isAction } from '../diagram/dimension.js';
import { edgesOf } from '../diagram/paths.js';
import type { Condition, DiagramNode, Dimension, Events, Formula, SimpleRule } from '../types.js';
import { ALWAYS, joined, NEVER, testOf, type Box, type Goal } from './goal.js';
import { complement, END, runsOf, type Runs } from './runs.js';

/**
 * A dimension with the values that are mentioned in it. Name `i` is cell `i`. Number `i`, counted
 * from the least, is cell `2i + 1`, and the even cells are the gaps.
 */
interface Axis {
  readonly at: number;
  dimension: Dimension;
  readonly isOrdered: boolean;
  readonly values: string[];
  readonly places: Map<string, number>;
  readonly lists: (readonly string[])[];
  /** Only where some entry is a subtree: for each, the cell after the last that it holds. */
  ends?: number[];
}

type Node = Formula | DiagramNode;

/** Translates between some sets of events, which are given at the start, and the search's terms. */
export class Space {
  readonly axes: Axis[] = [];
  private readonly byKey = new Map<string, Axis>();
  private readonly goals = [new Map<Node, Goal>(), new Map<Node, Goal>()];
  private readonly lists = new Map<readonly string[], Runs>();

  constructor(
    sets: readonly Events[],
    private readonly budget: Budget,
  ) {
    const seen = new Set<Node>();
    for (const events of sets) this.collect(events, seen);
    for (const axis of this.axes) {
      const { isOrdered, values, places, lists } = axis;
      if (lists.some(hasSubtree)) numberSubtrees(axis, budget);
      if (!isOrdered || values.length < 2) continue;
      sortDecimals(values).forEach((value, place) => places.set(value, place));
    }
  }

  /** The goal of being in `events` or, unless `inside`, of being outside them. */
  goal(events: Events, inside: boolean): Goal {
    if (typeof events === 'boolean') return events === inside ? ALWAYS : NEVER;
    if (events.type === 'test') return this.test(events.dimension, events.values, inside);
    if (events.type === 'not') return this.goal(events.operand, !inside);
    const known = isSmall(events) ? undefined : this.goals[Number(inside)]!;
    let goal = known?.get(events);
    if (goal) return goal;
    let parts: Goal[] = [];
    if (events.type === 'names' || events.type === 'ranges') {
      for (const { values, child } of edgesOf(events)) {
        if (child === !inside) continue;
        const test = this.test(events.dimension, values, true);
        parts.push(joined('all', [test, this.goal(child, inside)]));
      }
      goal = joined('any', parts);
    } else {
      parts = events.operands.map((operand) => this.goal(operand, inside));
      goal = joined((events.type === 'all') === inside ? 'all' : 'any', parts);
    }
    this.budget.spendOnNode(parts.length + goal.parts.length);
    known?.set(events, goal);
    return goal;
  }

  rule(box: Box): SimpleRule {
    const conditions: Condition[] = [];
    for (const [at, runs] of box) {
      const axis = this.axes[at]!;
      const values = axis.isOrdered ? rangesIn(runs, axis.values) : namesIn(runs, axis);
      conditions.push({ dimension: axis.dimension, values });
    }
    return conditions.sort((a, b) => (a.dimension.key < b.dimension.key ? -1 : 1));
  }

  private collect(events: Events, seen: Set<Node>): void {
    if (typeof events === 'boolean') return;
    if (events.type === 'test') {
      const { dimension, values } = events;
      const axis = this.axis(dimension, values.type === 'ranges');
      if (values.type === 'names') return void axis.lists.push(values.names);
      for (const { low, high } of values.intervals) {
        if (low) placeIn(axis, low.at);
        if (high) placeIn(axis, high.at);
      }
      return;
    }
    if (events.type === 'not') return this.collect(events.operand, seen);
    if (!isSmall(events)) {
      if (seen.has(events)) return;
      seen.add(events);
    }
    this.budget.spend();
    if (events.type === 'names' || events.type === 'ranges') {
      const axis = this.axis(events.dimension, events.type === 'ranges');
      if (events.type === 'names') {
        axis.lists.push(events.names);
        this.collect(events.otherwise, seen);
      } else for (const { at } of events.cuts) placeIn(axis, at);
      for (const child of events.children) this.collect(child, seen);
    } else for (const operand of events.operands) this.collect(operand, seen);
  }

  private axis(dimension: Dimension, isOrdered: boolean): Axis {
    let axis = this.byKey.get(dimension.key);
    if (!axis) {
      axis = {
        at: this.axes.length,
        dimension,
        isOrdered,
        values: [],
        places: new Map(),
        lists: [],
      };
      this.axes.push(axis);
      this.byKey.set(dimension.key, axis);
    }
    if (dimension.hierarchy) axis.dimension = dimension;
    return axis;
  }

  private test(dimension: Dimension, values: ValueSet, inside: boolean): Goal {
    const axis = this.byKey.get(dimension.key)!;
    if (values.type === 'names') {
      const runs = this.nameRuns(axis, values.names);
      return testOf(axis.at, inside === values.except ? complement(runs) : runs);
    }
    const { intervals } = values;
    const runs = new Array<number>(2 * intervals.length);
    for (let at = 0; at < intervals.length; at++) {
      const { low, high } = intervals[at]!;
      runs[2 * at] = low ? 2 * axis.places.get(low.at)! + (low.inclusive ? 1 : 2) : 0;
      runs[2 * at + 1] = high ? 2 * axis.places.get(high.at)! + (high.inclusive ? 2 : 1) : END;
    }
    this.budget.spend(runs.length >> 3);
    return testOf(axis.at, inside ? runs : complement(runs));
  }

  /** Names are numbered as they come, so a list such as the actions of `use` tends to be one run. */
  private nameRuns(axis: Axis, names: readonly string[]): Runs {
    if (names.length === 1 && !axis.ends) {
      const cell = placeIn(axis, names[0]!);
      return [cell, cell + 1];
    }
    // The same list may stand in another dimension, with other numbers. That of `use` never does.
    const isShared = isAction(axis.dimension);
    let runs = isShared ? this.lists.get(names) : undefined;
    if (runs) return runs;
    this.budget.spend(names.length >> 3);
    const cells = names.map((name) => placeIn(axis, name));
    runs = axis.ends ? oddRuns(cells, axis.ends) : runsOf(cells);
    if (isShared) this.lists.set(names, runs);
    return runs;
  }
}

const FEW_TESTS = 16;

/** A few tests and nothing else. Doing them again costs less than remembering that they are done. */
function isSmall(node: Node): boolean {
  if (node.type !== 'all' && node.type !== 'any') return false;
  if (node.operands.length > FEW_TESTS) return false;
  for (const operand of node.operands) {
    if (typeof operand !== 'object' || operand.type !== 'test') return false;
  }
  return true;
}

function placeIn({ values, places }: Axis, value: string): number {
  let place = places.get(value);
  if (place === undefined) places.set(value, (place = values.push(value) - 1));
  return place;
}

/** In sorted order a subtree is one run: its own cell, for the unlisted names, and then its entries. */
function numberSubtrees(axis: Axis, budget: Budget): void {
  const entries = new Set<string>();
  for (const list of new Set(axis.lists)) {
    budget.spendOnNode(list.length);
    for (const entry of list) entries.add(entry);
  }
  for (const entry of [...entries].sort()) placeIn(axis, entry);
  const ends = axis.values.map((_, cell) => cell + 1);
  const holders = holdersOf(axis.values);
  for (let cell = ends.length - 1; cell >= 0; cell--) {
    const holder = holders[cell]!;
    if (holder >= 0) ends[holder] = Math.max(ends[holder]!, ends[cell]!);
  }
  axis.ends = ends;
}

/** The cells that an odd number of the entries hold. */
function oddRuns(entries: readonly number[], ends: readonly number[]): Runs {
  const runs: number[] = [];
  for (const bound of [...entries, ...entries.map((cell) => ends[cell]!)].sort((a, b) => a - b)) {
    if (runs.at(-1) === bound) runs.pop();
    else runs.push(bound);
  }
  return runs;
}

/** In place. Each is parsed once, and exact arithmetic is left to the ties. */
function sortDecimals(values: Decimal[]): Decimal[] {
  if (values.length <= FEW_VALUES) return sortFew(values);
  const parsed = values.map((text) => ({ text, near: Number(text) }));
  parsed.sort((a, b) => a.near - b.near || compareDecimals(a.text, b.text));
  parsed.forEach(({ text }, place) => (values[place] = text));
  return values;
}

const FEW_VALUES = 12;

/** By insertion, which for so few takes a fraction of the time of `sort`. */
function sortFew(values: Decimal[]): Decimal[] {
  for (let next = 1; next < values.length; next++) {
    const value = values[next]!;
    let at = next;
    for (; at > 0 && compareDecimals(values[at - 1]!, value) > 0; at--)
      values[at] = values[at - 1]!;
    values[at] = value;
  }
  return values;
}

function namesIn(runs: Runs, { values: all, ends }: Axis): ValueSet {
  const except = runs.at(-1) === END;
  if (ends) {
    const inside = all.map(() => false);
    for (let i = 0; i < runs.length; i += 2) inside.fill(true, runs[i], runs[i + 1]);
    return setWith(all, inside, except);
  }
  const listed = except ? complement(runs) : runs;
  const names: string[] = [];
  for (let i = 0; i < listed.length; i += 2) {
    for (let cell = listed[i]!; cell < listed[i + 1]!; cell++) names.push(all[cell]!);
  }
  return { type: 'names', except, names: names.sort() };
}

function rangesIn(runs: Runs, all: readonly Decimal[]): ValueSet {
  const bound = (cell: number, inclusive: boolean): Bound => ({
    at: all[(cell - 1) >> 1]!,
    inclusive,
  });
  const intervals: Interval[] = [];
  for (let i = 0; i < runs.length; i += 2) {
    const [from, to] = [runs[i]!, runs[i + 1]!];
    intervals.push({
      ...(from > 0 && { low: bound(from, from % 2 === 1) }),
      ...(to < END && { high: bound(to, to % 2 === 0) }),
    });
  }
  return { type: 'ranges', intervals };
}
