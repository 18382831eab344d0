import { append } from '../../values/index.js';
import type { Budget } from '../budget.js';
import { isAction } from '../diagram/dimension.js';
import type { Events, SimpleRule } from '../types.js';
import { ALWAYS, Goal, joined, NEVER, outside, type Box } from './goal.js';
import { complement, END, EVERY, intersect, unite, type Runs } from './runs.js';
import { choiceIn, Search } from './search.js';
import { Space } from './space.js';

export interface Summary {
  readonly rules: readonly SimpleRule[];
  /** Otherwise there are more rules than were asked for, and not all of them are listed. */
  readonly isComplete: boolean;
}

/** With more tests of names than this, a dimension is cut up first, and each piece done alone. */
const MANY_TESTS = 32;
/** A condition stays as it is if finding all its further values takes more searches than this. */
const MOST_WIDENINGS = 24;
const FEW_ACTIONS = 4;

/** The goals of being in and outside a set of events. */
interface Sides {
  readonly inside: Goal;
  readonly beyond: Goal;
}

/**
 * Rules that together hold exactly the events, and of which no rule and no condition can be left
 * out. It may stop once it has more than `most`.
 */
export function summarise(events: Events, most: number, budget: Budget): Summary {
  const space = new Space([events], budget);
  const sides = { inside: space.goal(events, true), beyond: space.goal(events, false) };
  const search = new Search(space.axes.length, budget);
  const cover = (part: Sides) => coverOf(part, most, search, space);

  const axis = listedAxis(sides.inside, space, search);
  if (axis === undefined) {
    const { boxes, isComplete } = cover(sides);
    return { rules: boxes.map((box) => space.rule(box)), isComplete };
  }
  // Rules of different pieces are one rule where they differ in nothing else.
  const merged = new Map<string, { box: Box; cells: Runs }>();
  let isComplete = true;
  for (const [cells, part] of piecesOf(sides, axis, EVERY, search)) {
    if (!isComplete || merged.size > 2 * most) {
      isComplete = false;
      break;
    }
    const found = cover(part);
    isComplete = found.isComplete;
    for (const box of found.boxes) {
      const key = JSON.stringify([...box].sort(([a], [b]) => a - b));
      const earlier = merged.get(key)?.cells ?? [];
      budget.spendOnNode(earlier.length);
      merged.set(key, { box, cells: unite(earlier, cells) });
    }
  }
  const rules = [...merged.values()].map(({ box, cells }) =>
    space.rule(new Map(box).set(axis, cells)),
  );
  return { rules, isComplete };
}

function coverOf(sides: Sides, most: number, search: Search, space: Space) {
  let boxes: Box[] = [];
  let uncovered: Goal[] = [];
  let enough = 2 * most;
  const seeds = new Map<Box, Box>();
  // The dimensions that rank last are given up first, and widened first.
  const keyOf = (axis: number) => space.axes[axis]!.dimension.key;
  const inOrder = (box: Box) => [...box.keys()].sort((a, b) => (keyOf(a) < keyOf(b) ? 1 : -1));
  for (const alternative of alternativesOf(sides.inside)) {
    for (let isFirst = true; ; isFirst = false) {
      const gap = search.find(new Goal('all', [alternative, ...uncovered]));
      if (!gap) break;
      // Growing a rule as it was written, and not the part that is missing, keeps the list short.
      const seed = isFirst ? search.find(alternative)! : gap;
      const box = widen(seed, inOrder(seed), sides.beyond, search);
      seeds.set(box, seed);
      uncovered.push(outside(box));
      if (boxes.push(box) <= enough) continue;
      boxes = withoutSpare(boxes, search);
      if (boxes.length > most) return { boxes, isComplete: false };
      uncovered = boxes.map(outside);
      enough *= 2;
    }
  }
  boxes = withoutSpare(boxes, search);
  for (const [at, box] of boxes.entries()) {
    boxes[at] = withOwnNames(box, seeds.get(box)!, boxes.toSpliced(at, 1), search, space);
  }
  return { boxes, isComplete: true };
}

/** Goals of which one holds exactly when this one does: for a policy, its permissions. */
function alternativesOf(goal: Goal): readonly Goal[] {
  if (goal.type !== 'all' || goal === ALWAYS) return goal.type === 'any' ? goal.parts : [goal];
  const choice = choiceIn(goal);
  if (choice.type !== 'any') return [goal];
  const rest = new Goal(
    'all',
    goal.parts.filter((part) => part !== choice),
  );
  return choice.parts.map((part) => new Goal('all', [part, rest]));
}

/** Drops each condition that the box can do without, and adds to the others what values it can. */
function widen(seed: Box, axes: readonly number[], beyond: Goal, search: Search): Box {
  const box = new Map(seed);
  const needed: [axis: number, barred: Runs][] = [];
  for (const axis of axes) {
    const own = box.get(axis)!;
    box.delete(axis);
    const stray = search.find(beyond, box);
    if (!stray) continue;
    needed.push([axis, stray.get(axis)!]);
    box.set(axis, own);
  }
  for (const [axis, barred] of needed) {
    const own = box.get(axis)!;
    let wider: Runs | undefined = complement(barred);
    for (let tries = 0; wider; tries++) {
      const added = intersect(wider, complement(own));
      const stray: Box | undefined =
        added.length > 0 ? search.find(beyond, box.set(axis, added)) : undefined;
      if (!stray) break;
      wider = tries < MOST_WIDENINGS ? intersect(wider, complement(stray.get(axis)!)) : undefined;
    }
    box.set(axis, wider ?? own);
  }
  return box;
}

/** Without those that the rest cover. */
function withoutSpare(boxes: readonly Box[], search: Search): Box[] {
  const kept = new Map(boxes.map((box) => [box, outside(box)]));
  for (const box of boxes.toReversed()) {
    const others = [...kept].filter(([other]) => other !== box).map(([, goal]) => goal);
    if (!search.find(joined('all', others), box)) kept.delete(box);
  }
  return [...kept.keys()];
}

/** Takes back the names that widening added in vain, since other rules have them. */
function withOwnNames(wide: Box, seed: Box, others: readonly Box[], search: Search, space: Space) {
  const box = new Map(wide);
  for (const [axis, runs] of wide) {
    const { isOrdered, dimension } = space.axes[axis]!;
    const own = seed.get(axis)!;
    const added = intersect(runs, complement(own));
    // "All but these", or a family of actions, is shorter as it is.
    const isFamily = isAction(dimension) && countCells(runs) > FEW_ACTIONS;
    if (isOrdered || added.length === 0 || runs.at(-1) === END || isFamily) continue;
    const isNeeded = search.find(joined('all', others.map(outside)), new Map(box).set(axis, added));
    if (!isNeeded) box.set(axis, own);
  }
  return box;
}

const countCells = (runs: Runs): number =>
  runs.reduce((count, bound, at) => count + (at % 2 === 0 ? -bound : bound), 0);

/** The bounds of the goal's tests, by axis. */
function boundsIn(goal: Goal, wanted?: number): Map<number, number[]> {
  const bounds = new Map<number, number[]>();
  const goals = new Set([goal]);
  for (const { type, axis, runs, parts } of goals) {
    for (const part of parts) goals.add(part);
    if (type !== 'test' || (wanted ?? axis) !== axis) continue;
    for (const bound of runs) if (bound > 0 && bound < END) append(bounds, axis, bound);
  }
  return bounds;
}

/** A dimension in which the events have many names, and none but those: as a rule, the target. */
function listedAxis(inside: Goal, space: Space, search: Search): number | undefined {
  const counts = [...boundsIn(inside)].map(([axis, bounds]) => [axis, new Set(bounds).size]);
  return (counts as [number, number][])
    .filter(([axis, count]) => count > MANY_TESTS && !space.axes[axis]!.isOrdered)
    .sort((a, b) => b[1] - a[1])
    .find(([axis]) => {
      const unlisted = [space.axes[axis]!.values.length, END];
      return !search.find(inside, new Map([[axis, unlisted]]));
    })?.[0];
}

/** Stretches of an axis in each of which the goals do not depend on it. */
function* piecesOf(
  sides: Sides,
  axis: number,
  cells: Runs,
  search: Search,
): Generator<[Runs, Sides]> {
  const box = new Map([[axis, cells]]);
  const inside = search.restrict(sides.inside, box);
  if (inside === NEVER) return;
  const part = { inside, beyond: search.restrict(sides.beyond, box) };
  const [from, to] = cells as [number, number];
  const bounds = (boundsIn(new Goal('all', [inside, part.beyond]), axis).get(axis) ?? [])
    .filter((bound) => bound > from && bound < to)
    .sort((a, b) => a - b);
  const middle = bounds[bounds.length >> 1];
  if (middle === undefined) yield [cells, part];
  else {
    yield* piecesOf(part, axis, [from, middle], search);
    yield* piecesOf(part, axis, [middle, to], search);
  }
}
