import { OdrlError } from '../../model/index.js';
import { append } from '../../values/index.js';
import type { Budget } from '../budget.js';
import { ALWAYS, Goal, NEVER, type Box } from './goal.js';
import { complement, END, EVERY, intersect, liesIn, type Runs } from './runs.js';

/** Each choice is a level of recursion, so this bounds the stack. */
const MOST_CHOICES = 1000;
/** Visits to goals that take about as long as one step of the engine, as a power of two. */
const VISITS_PER_STEP = 4;
/** With fewer dimensions than this, a goal seldom falls into parts that share none. */
const MANY_AXES = 12;
/** With more parts than this, it pays to look for a cut that has half of them on either side. */
const MANY_PARTS = 48;
const SAMPLES = 12;

/**
 * Finds events without a diagram. It keeps a region, drops from the goal all that the region
 * settles, and cuts the region where the goal leaves the fewest ways on.
 */
export class Search {
  private readonly region: Runs[];
  /** How to undo each cut of the region. */
  private readonly cutAxes: number[] = [];
  private readonly uncut: Runs[] = [];
  private visits = 0;
  private pass = 0;

  /** The goals must come from one space, and be used by no other search. */
  constructor(
    axes: number,
    private readonly budget: Budget,
  ) {
    this.region = new Array<Runs>(axes).fill(EVERY);
  }

  /** A part of `within` in which every event meets the goal; undefined exactly when none does. */
  find(goal: Goal, within?: Box): Box | undefined {
    for (const [axis, runs] of within ?? []) this.narrow(axis, runs);
    const found = this.solve(goal, 0)
      ? new Map(this.cutAxes.map((axis) => [axis, this.region[axis]!]))
      : undefined;
    this.undo(0);
    return found;
  }

  /** True if and only if some event meets the goal. */
  canMeet(goal: Goal): boolean {
    const found = this.solve(goal, 0);
    this.undo(0);
    return found;
  }

  /** What is left of a goal for the events of a box. */
  restrict(goal: Goal, box: Box): Goal {
    for (const [axis, runs] of box) this.narrow(axis, runs);
    const rest = this.simplify(goal);
    this.undo(0);
    return rest;
  }

  /** On success every event of the region meets the goal. On failure the caller undoes the cuts. */
  private solve(given: Goal, depth: number): boolean {
    if (depth > MOST_CHOICES) throw tooDeep();
    let goal = given;
    for (let cuts = -1; cuts !== this.cutAxes.length;) {
      cuts = this.cutAxes.length;
      goal = this.simplify(goal);
      if (goal === ALWAYS || goal === NEVER) return goal === ALWAYS;
      if (goal.type === 'test') return this.narrow(goal.axis, goal.runs);
      if (!this.enter(goal)) return false;
    }
    if (goal.type === 'any') return this.branch(goal, ALWAYS, depth);

    const groups = this.region.length > MANY_AXES ? this.independentGroups(goal) : [];
    if (groups.length > 1) return groups.every((group) => this.solve(group, depth + 1));

    const choice = choiceIn(goal);
    const cut = halvingCut(choice) ?? halvingCut(goal);
    if (cut) return this.branch(cut, goal, depth);
    const others = goal.parts.filter((part) => part !== choice);
    return this.branch(choice, new Goal('all', others), depth);
  }

  /** Tries each part of `choice` together with `rest`. */
  private branch(choice: Goal, rest: Goal, depth: number): boolean {
    for (const part of choice.parts) {
      const mark = this.cutAxes.length;
      const goal = part.type === 'test' ? rest : new Goal('all', [part, rest]);
      if (this.enter(part) && this.solve(goal, depth + 1)) return true;
      this.undo(mark);
      if (part.type === 'test' && !this.narrow(part.axis, complement(part.runs))) return false;
    }
    return false;
  }

  /** Cuts the region down to the tests that the goal demands outright. False if nothing is left. */
  private enter(goal: Goal): boolean {
    if (goal.type === 'test') return this.narrow(goal.axis, goal.runs);
    if (goal.type === 'any') return true;
    for (const { type, axis, runs } of goal.parts) {
      if (type === 'test' && !this.narrow(axis, runs)) return false;
    }
    return true;
  }

  private narrow(axis: number, runs: Runs): boolean {
    const before = this.region[axis]!;
    const after = intersect(before, runs);
    this.visits += 2 + ((before.length + runs.length) >> 2);
    if (after.length === 0) return false;
    this.cutAxes.push(axis);
    this.uncut.push(before);
    this.region[axis] = after;
    return true;
  }

  private undo(mark: number): void {
    while (this.cutAxes.length > mark) this.region[this.cutAxes.pop()!] = this.uncut.pop()!;
  }

  private simplify(goal: Goal): Goal {
    this.pass++;
    const rest = this.reduce(goal);
    this.budget.spend(1 + (this.visits >> VISITS_PER_STEP));
    this.visits = 0;
    return rest;
  }

  /** The goal without the tests that the region settles. What is untouched keeps its identity. */
  private reduce(goal: Goal): Goal {
    if (goal.type === 'test') {
      const cells = this.region[goal.axis]!;
      this.visits += 1 + ((cells.length + goal.runs.length) >> 4);
      const holds = cells === EVERY ? undefined : liesIn(cells, goal.runs);
      return holds === undefined ? goal : holds ? ALWAYS : NEVER;
    }
    // These two are shared by all searches, and so carry no marks.
    if (goal.parts.length === 0) return goal.type === 'all' ? ALWAYS : NEVER;
    if (goal.pass !== this.pass) {
      goal.reduced = this.reduceParts(goal);
      goal.pass = this.pass;
    }
    return goal.reduced;
  }

  private reduceParts(goal: Goal): Goal {
    const { type, parts } = goal;
    const decisive = type === 'all' ? NEVER : ALWAYS;
    let kept: Goal[] | undefined;
    this.visits += 2;
    for (let at = 0; at < parts.length; at++) {
      const part = this.reduce(parts[at]!);
      if (part === decisive) return decisive;
      if (!kept) {
        if (part === parts[at] && part.type !== type) continue;
        kept = parts.slice(0, at);
      }
      if (part.type !== type) kept.push(part);
      else {
        for (const inner of part.parts) kept.push(inner);
        this.visits += part.parts.length;
        // Shared goals can double at each level, so the budget is asked before the pass ends.
        if (kept.length > 1 << 16) this.budget.spend(part.parts.length >> VISITS_PER_STEP);
      }
    }
    if (!kept) return parts.length === 1 ? parts[0]! : goal;
    if (kept.length === 0) return type === 'all' ? ALWAYS : NEVER;
    return kept.length === 1 ? kept[0]! : new Goal(type, kept);
  }

  /** The parts in groups that share no dimension, so that no failure is met again for each choice. */
  private independentGroups({ parts }: Goal): Goal[] {
    const pass = ++this.pass;
    const leaders = parts.map((_, at) => at);
    const leaderOf = (part: number): number => {
      while (leaders[part] !== part) part = leaders[part] = leaders[leaders[part]!]!;
      return part;
    };
    const firstOn = new Map<number, number>();
    const visit = (goal: Goal, part: number): void => {
      this.visits += 2;
      const earlier =
        goal.type === 'test' ? firstOn.get(goal.axis) : goal.pass === pass ? goal.owner : undefined;
      if (earlier !== undefined) leaders[leaderOf(part)] = leaderOf(earlier);
      else if (goal.type === 'test') firstOn.set(goal.axis, part);
      else {
        goal.pass = pass;
        goal.owner = part;
        for (const inner of goal.parts) visit(inner, part);
      }
    };
    parts.forEach(visit);
    const groups = new Map<number, Goal[]>();
    parts.forEach((part, at) => append(groups, leaderOf(at), part));
    return [...groups.values()]
      .sort((a, b) => a.length - b.length)
      .map((group) => new Goal('all', group));
  }
}

/**
 * The choice to make next. One among whole rules comes first, since each rule narrows several
 * dimensions at once. Otherwise it is the one with the fewest ways: the nearest rule to stay out of.
 */
export function choiceIn({ parts }: Goal): Goal {
  let best = parts[0]!;
  let bestRank = Infinity;
  for (const choice of parts) {
    if (choice.type !== 'any') continue;
    let rules = 0;
    for (const part of choice.parts) if (part.type === 'all') rules++;
    const rank = rules > 2 || rules === choice.parts.length ? -rules : choice.parts.length;
    if (rank >= bestRank) continue;
    best = choice;
    bestRank = rank;
  }
  return best;
}

/** A choice between two halves of a dimension, where each half is rid of many of the goal's parts. */
function halvingCut({ type, parts }: Goal): Goal | undefined {
  if (parts.length <= MANY_PARTS) return undefined;
  // By axis, the stretches outside of which a sampled part plays no role.
  const stretches = new Map<number, [from: number, to: number][]>();
  for (let sample = 0; sample < SAMPLES; sample++) {
    const seen = new Set<number>();
    for (const test of parts[Math.floor((sample * parts.length) / SAMPLES)]!.parts) {
      if (test.type !== 'test' || seen.has(test.axis)) continue;
      seen.add(test.axis);
      const runs = type === 'any' ? test.runs : complement(test.runs);
      append(stretches, test.axis, [runs[0]!, runs[runs.length - 1]!]);
    }
  }
  for (const [axis, all] of stretches) {
    if (all.length < SAMPLES / 2) continue;
    const [middle] = all.sort((a, b) => a[0] - b[0])[all.length >> 1]!;
    if (all.filter(([, to]) => to <= middle).length < SAMPLES / 4) continue;
    const half = (runs: Runs) => new Goal('test', [], axis, runs);
    return new Goal('any', [half([0, middle]), half([middle, END])]);
  }
  return undefined;
}

function tooDeep(): OdrlError {
  const message = `Deciding this would take more than ${MOST_CHOICES} choices in a row, which is the limit.`;
  return new OdrlError('POLICY_TOO_COMPLEX', message);
}
