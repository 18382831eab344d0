import { Budget } from '../budget.js';
import type { Diagram } from '../types.js';
import { align } from './align.js';

/** Tells whether some event is in `a` and, as `inB` says, in or outside `b`. It builds nothing. */
export function eventSearch(inB: boolean, budget: Budget): (a: Diagram, b: Diagram) => boolean {
  const fruitless = new Map<Diagram, Set<Diagram>>();

  return function exists(a, b): boolean {
    if (a === false || b === !inB) return false;
    // A reduced node holds some events and lacks others, so one settled side settles both.
    if (a === true || b === inB) return true;
    if (a === b) return inB;
    if (fruitless.get(a)?.has(b)) return false;

    const { left, right } = align(a, b);
    budget.spendOnNode(left.length);
    for (let i = 0; i < left.length; i++) {
      if (i > 0 && left[i] === left[i - 1] && right[i] === right[i - 1]) continue;
      if (exists(left[i] as Diagram, right[i] as Diagram)) return true;
    }
    fruitless.set(a, (fruitless.get(a) ?? new Set<Diagram>()).add(b));
    return false;
  };
}

/** True if and only if every event of `a` is in `b`. */
export function isWithin(a: Diagram, b: Diagram, budget = new Budget()): boolean {
  return !eventSearch(false, budget)(a, b);
}

/** True if and only if some event is in both. */
export function meet(a: Diagram, b: Diagram, budget = new Budget()): boolean {
  return eventSearch(true, budget)(a, b);
}
