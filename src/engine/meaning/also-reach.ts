import {
  COMMERCIAL_USE,
  currentAction,
  isOutsideAction,
  TRANSFER,
  USE,
  type Named,
  type Policy,
  type Reading,
  type Rule,
} from '../../model/index.js';
import { once } from '../../values/index.js';

// Which names in a prohibition have a flag, and what it is taken away from: the table of the docs.

export const FLAGGED_PARTS = ['actions', 'targets', 'assignees'] as const;
export type FlaggedPart = (typeof FLAGGED_PARTS)[number];

/** The names that may also be some X. As in a rule, an empty list means any. */
export type Bearers = readonly string[];

/** Whom a prohibition of `name` takes its flag away from; undefined if it has no flag. */
export type Reach = (part: FlaggedPart, name: string) => Bearers | undefined;

export const ANY: Bearers = [];
const USE_OR_TRANSFER: Bearers = [USE, TRANSFER];

/** True for a collection that any party or asset might be a member of. */
const needsFlag = ({ isCollection }: Named): boolean => isCollection === true;

export function reachIn(policy: Policy, reading: Reading): Reach {
  if (policy.conflict === 'perm') return () => undefined;
  const collections = {
    targets: collectionsIn(policy, 'targets'),
    assignees: collectionsIn(policy, 'assignees'),
  };
  // A flag that could take nothing away would only double the decomposed and split rules.
  const permitsOnly = (part: FlaggedPart, test: (name: string) => boolean): boolean =>
    reading.defaultEffect === 'PROHIBIT' &&
    policy.permissions.every(
      (rule) =>
        rule[part].length > 0 && rule[part].every(({ name }) => name !== undefined && test(name)),
    );
  const permitsOnlyOutside = once(() => permitsOnly('actions', isOutsideAction));
  const soleName = (part: FlaggedPart) =>
    once(() => {
      const first = policy.permissions[0]?.[part][0]?.name;
      return permitsOnly(part, (name) => name === first) ? first : undefined;
    });
  const sole = { targets: soleName('targets'), assignees: soleName('assignees') };

  return (part, name) => {
    if (part !== 'actions') {
      const { all, permitted } = collections[part];
      if (all.has(name)) return name === sole[part]() ? undefined : ANY;
      return permitted.length > 0 ? permitted : undefined;
    }
    if (reading.actions === 'LITERAL') return undefined;
    if (currentAction(name) === COMMERCIAL_USE) return ANY;
    return isOutsideAction(name) && !permitsOnlyOutside() ? USE_OR_TRANSFER : undefined;
  };
}

/** A name is a collection wherever it stands, once one rule has said so. */
function collectionsIn({ permissions, prohibitions }: Policy, part: 'targets' | 'assignees') {
  const all = new Set<string>();
  for (const rules of [permissions, prohibitions]) {
    for (const rule of rules) {
      for (const one of rule[part]) if (one.name !== undefined && needsFlag(one)) all.add(one.name);
    }
  }
  const named = all.size === 0 ? [] : permissions.flatMap((rule) => namesOf(rule[part]));
  return { all, permitted: [...new Set(named)].filter((name) => all.has(name)).sort() };
}

const namesOf = (choices: readonly Named[]): string[] => choices.flatMap(({ name }) => name ?? []);

export function hasFlag(rule: Rule, part: FlaggedPart, reach: Reach): boolean {
  return rule[part].some(({ name }) => name !== undefined && reach(part, name) !== undefined);
}
