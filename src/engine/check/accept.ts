import { MISPLACED } from '../../model/index.js';
import { flatMap } from '../../values/index.js';
import type { Budget } from '../budget.js';
import { dimensionsOf } from '../diagram/dimension.js';
import { isWithin } from '../formula/events.js';
import type { Events, Dimension, Duty } from '../types.js';
import { adopted, type Sets } from '../written/either-form.js';
import { testsTarget } from './target.js';

/** A duty or obligation, with its events on the one clock. */
export interface Burden {
  readonly duty: Duty;
  readonly events: Events;
  readonly operands: ReadonlySet<string>;
}

/** One that a request would take on. */
export interface Acceptance extends Burden {
  /** The target of the whole request, which a duty that names none is taken to be about. */
  readonly about: Events;
}

function operandIn(dimension: Dimension): string | never[] {
  if (dimension.type === 'role' || dimension.type === 'sequence' || dimension.type === 'duty')
    return [];
  const { operand, unit } = dimension.type === 'uninterpreted' ? dimension.constraint : dimension;
  return JSON.stringify([operand, unit, dimension.scope]);
}

export function burdenOf(duty: Duty, events: Events): Burden {
  return { duty, events, operands: new Set(flatMap(dimensionsOf(events), operandIn)) };
}

/**
 * True if and only if `asked` can still be met, whatever meets it meets `offered`, and it brings in
 * no further operand: "at most 100 EUR" is no consent to 10 EUR a day.
 */
export function accepts(
  offered: Acceptance,
  asked: Burden,
  future: Events,
  builder: Sets,
): boolean {
  const { operands } = offered;
  const further = [...asked.operands].filter((one) => !operands.has(one));
  // Whoever accepts a duty on any terms has not accepted another that is written inside it.
  if (further.some((one) => operands.size > 0 || one.includes(MISPLACED))) return false;
  let events = builder.and(asked.events, future);
  if (!testsTarget(events)) events = builder.and(events, adopted(offered.about, builder));
  return builder.settle(events) !== false && isWithin(events, offered.events, builder.budget);
}

/**
 * The duties that are left when as many as can be have an acceptance each. `choices` gives the
 * places of those that would do for a duty. An earlier duty is never left for a later one.
 */
export function leftOver(
  duties: readonly Duty[],
  choices: (duty: Duty) => readonly number[],
  budget: Budget,
): Duty[] {
  const holders = new Map<number, Duty>();
  const seat = (duty: Duty, tried: Set<number>): boolean =>
    choices(duty).some((place) => {
      budget.spend();
      if (tried.has(place)) return false;
      tried.add(place);
      const holder = holders.get(place);
      if (holder && !seat(holder, tried)) return false;
      holders.set(place, duty);
      return true;
    });
  return duties.filter((duty) => !seat(duty, new Set()));
}
