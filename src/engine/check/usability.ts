import { flatMap } from '../../values/index.js';
import { isWithin } from '../formula/events.js';
import type { Events } from '../types.js';
import type { Sets } from '../written/either-form.js';
import type { Permission } from '../written/matched.js';
import type { Trial } from './trial.js';

export const USABILITIES = ['ALL', 'SOME', 'CONDITIONAL', 'NONE'] as const;
export type Usability = (typeof USABILITIES)[number];

export const isAtLeast = (usability: Usability, least: Usability): boolean =>
  USABILITIES.indexOf(usability) <= USABILITIES.indexOf(least);

/** What one permission of the request can count on. */
export interface Share {
  readonly trial: Trial;
  readonly permissions: readonly Permission[];
  readonly events: Events;
}

export interface Verdict {
  readonly usability: Usability;
  /** Empty below SOME. */
  readonly shares: readonly Share[];
  /** Each event is permitted, but all of them would take more duties than are accepted. */
  readonly lacksAcceptances?: true;
}

export function judge(all: readonly Trial[], builder: Sets): Verdict {
  const trials = all.filter(({ asked }) => asked !== false);
  const accepted = trials.map((trial) => ({ trial, permissions: trial.accepted() }));
  const shares = flatMap(accepted, ({ trial, permissions }): Share | never[] => {
    const events = permissions.length > 0 && trial.certain(trial.asked, permissions);
    return events === false ? [] : { trial, permissions, events };
  });

  const covers = (parts: readonly { trial: Trial; permissions: readonly Permission[] }[]) => {
    const permitted = builder.any(
      parts.map(({ trial, permissions }) =>
        builder.minus(trial.asked, trial.refused(trial.asked, permissions)),
      ),
    );
    return trials.every(({ asked }) => isWithin(asked, permitted, builder.budget));
  };
  const isWhole =
    trials.length === 1
      ? shares.length > 0 && isWithin(trials[0]!.asked, shares[0]!.events, builder.budget)
      : trials.length > 0 && covers(accepted);
  if (isWhole) {
    const together = accepted.map(({ trial, permissions }) => ({
      trial,
      permissions: acceptedTogether(trial, permissions, builder),
    }));
    const isAsBefore = together.every((one, at) => one.permissions === accepted[at]!.permissions);
    if (isAsBefore || covers(together)) {
      const whole = together.map((one) => ({ ...one, events: one.trial.asked }));
      return { usability: 'ALL', shares: whole };
    }
    if (shares.length > 0) return { usability: 'SOME', shares, lacksAcceptances: true };
  }
  if (shares.length > 0) return { usability: 'SOME', shares };
  const overlaps = trials.some((trial) =>
    trial.permissions.some((permission) => trial.permittedBy(permission) !== false),
  );
  return { usability: overlaps ? 'CONDITIONAL' : 'NONE', shares };
}

/**
 * Permissions whose duties are accepted all at once, and that permit as much as all the given ones
 * do if any such choice does. One consent to pay does not cover 90 to read and 80 to print.
 */
function acceptedTogether(
  trial: Trial,
  permissions: readonly Permission[],
  builder: Sets,
): readonly Permission[] {
  const fit = (chosen: readonly Permission[]) =>
    trial.unaccepted(flatMap(chosen, ({ duties }) => duties)).length === 0;
  if (fit(permissions)) return permissions;

  const goal = trial.refused(trial.asked, permissions);
  const reachesGoal = (chosen: readonly Permission[]) =>
    isWithin(trial.refused(trial.asked, chosen), goal, builder.budget);
  const extend = (
    chosen: readonly Permission[],
    candidates: readonly Permission[],
  ): readonly Permission[] | undefined => {
    builder.budget.spend(1 + candidates.length);
    if (reachesGoal(chosen)) return chosen;
    const fitting = candidates.filter((one) => fit([...chosen, one]));
    if (!reachesGoal([...chosen, ...fitting])) return undefined;
    for (const [at, next] of fitting.entries()) {
      const found = extend([...chosen, next], fitting.slice(at + 1));
      if (found) return found;
    }
    return undefined;
  };
  const free = permissions.filter(({ duties }) => duties.length === 0);
  const bound = permissions.filter(({ duties }) => duties.length > 0);
  return extend(free, bound) ?? free;
}
