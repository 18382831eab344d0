import { TARGET } from '../../model/index.js';
import { append } from '../../values/index.js';
import type { Budget } from '../budget.js';
import { onlyName } from '../diagram/paths.js';
import { isWithin } from '../diagram/walk.js';
import type { Duty } from '../types.js';
import { distinctDuties } from './duty.js';

/** True if and only if whoever meets `a` has met `b`. One that cannot be met implies only itself. */
function implies(a: Duty, b: Duty, budget: Budget): boolean {
  budget.spend();
  if (a.hash === b.hash) return true;
  return (
    a.events !== false &&
    a.consequences.length === b.consequences.length &&
    a.consequences.every(({ hash }, i) => hash === b.consequences[i]?.hash) &&
    isWithin(a.events, b.events, budget)
  );
}

/** Only an obligation on one target can imply another on that target, which spares most pairs. */
function candidatesAmong(obligations: readonly Duty[]): (implied: Duty) => readonly Duty[] {
  const byTarget = new Map<string | undefined, Duty[]>();
  for (const obligation of obligations) {
    append(byTarget, onlyName(obligation.events, TARGET), obligation);
  }
  return ({ events }) => {
    const target = onlyName(events, TARGET);
    return target === undefined ? obligations : (byTarget.get(target) ?? []);
  };
}

/** The obligations that no other one implies, sorted by hash. */
export function strongestObligations(all: readonly Duty[], budget: Budget): Duty[] {
  if (all.length <= 1) return [...all];
  const obligations = distinctDuties(all);
  const candidates = candidatesAmong(obligations);
  return obligations.filter((b) => !candidates(b).some((a) => a !== b && implies(a, b, budget)));
}

/** Those of `wanted` that none of `given` implies. */
export function unimplied(wanted: readonly Duty[], given: readonly Duty[], budget: Budget): Duty[] {
  if (wanted.length === 0) return [];
  const candidates = candidatesAmong(given);
  return wanted.filter((b) => !candidates(b).some((a) => implies(a, b, budget)));
}
