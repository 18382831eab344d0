import {
  ACTION,
  ASSIGNEE,
  COMMERCIAL_USE,
  currentAction,
  TARGET,
  TRANSFER,
  USE,
  type Named,
  type Policy,
  type Reading,
  type Rule,
} from '../../model/index.js';
import { once } from '../../values/index.js';
import { actionsBelow, isUnplaced } from '../hierarchy/actions.js';
import { hierarchyOf, listsMembers, namesBelow } from '../hierarchy/names.js';

// Which names in a prohibition have a flag, and what it is taken away from: the table of the docs.

export const FLAGGED_PARTS = ['actions', 'targets', 'assignees'] as const;
export type FlaggedPart = (typeof FLAGGED_PARTS)[number];

export const ROLE_OF = { actions: ACTION, targets: TARGET, assignees: ASSIGNEE } as const;

/** The names that may also be some X. As in a rule, an empty list means any. */
export type Bearers = readonly string[];

/** Whom a prohibition of `name` takes its flag away from; undefined if it has no flag. */
export type Reach = (part: FlaggedPart, name: string) => Bearers | undefined;

export const ANY: Bearers = [];
const USE_OR_TRANSFER: Bearers = [USE, TRANSFER];

/** The flags that a name with one stands for: whoever is also Bob is also one of the staff. */
export function flagsBelow(part: FlaggedPart, name: string, reading: Reading): string[] {
  if (part !== 'actions') return namesBelow(ROLE_OF[part], name, reading);
  return namesBelow(ACTION, currentAction(name), reading);
}

export function reachIn(policy: Policy, reading: Reading): Reach {
  if (policy.conflict === 'perm') return () => undefined;
  const collections = {
    targets: collectionsIn(policy, 'targets', reading),
    assignees: collectionsIn(policy, 'assignees', reading),
  };
  // A flag that could take nothing away would only double the decomposed and split rules.
  const permitsOnly = (part: FlaggedPart, test: (name: string) => boolean): boolean =>
    reading.defaultEffect === 'PROHIBIT' &&
    policy.permissions.every(
      (rule) =>
        rule[part].length > 0 && rule[part].every(({ name }) => name !== undefined && test(name)),
    );
  const actions = hierarchyOf(ACTION, reading);
  const isOutside = (action: string) => isUnplaced(action, actions);
  const permitsOnlyOutside = once(() =>
    permitsOnly('actions', (action) => actionsBelow(action, actions).every(isOutside)),
  );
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
    return isOutside(name) && !permitsOnlyOutside() ? USE_OR_TRANSFER : undefined;
  };
}

/** A name is a collection wherever it stands, once one rule has said so. */
function collectionsIn(
  { permissions, prohibitions }: Policy,
  part: 'targets' | 'assignees',
  reading: Reading,
) {
  const all = new Set<string>();
  for (const rules of [permissions, prohibitions]) {
    for (const rule of rules) {
      for (const { name, isCollection } of rule[part]) {
        // Unless its members are listed, any party or asset might be one.
        if (name !== undefined && isCollection && !listsMembers(ROLE_OF[part], name, reading))
          all.add(name);
      }
    }
  }
  const named = all.size === 0 ? [] : permissions.flatMap((rule) => namesOf(rule[part]));
  return { all, permitted: [...new Set(named)].filter((name) => all.has(name)).sort() };
}

const namesOf = (choices: readonly Named[]): string[] => choices.flatMap(({ name }) => name ?? []);

export function hasFlag(rule: Rule, part: FlaggedPart, reach: Reach): boolean {
  return rule[part].some(({ name }) => name !== undefined && reach(part, name) !== undefined);
}
