import {
  BROAD_ACTIONS,
  coveredActions,
  currentAction,
  isOutsideAction,
  KNOWN_ACTIONS,
  type Hierarchy,
} from '../../model/index.js';
import { findName, hasChildren, nameAt, reachable } from './names.js';

// Actions stay lists of names, as they are without a vocabulary. A hierarchy that has one of ODRL's
// actions has ODRL's whole table too.

const OWN_ACTIONS = [...new Set(KNOWN_ACTIONS.map(currentAction))];

interface Actions {
  /** ODRL's own actions that go by a synonym. They stay listed, so that `use` stays as it was. */
  readonly merged: readonly (readonly [action: string, id: number])[];
  readonly covered: Map<number, readonly string[]>;
}

const knownActions = new WeakMap<Hierarchy, Actions>();

function actionsIn(hierarchy: Hierarchy): Actions {
  let actions = knownActions.get(hierarchy);
  if (!actions) {
    const merged = OWN_ACTIONS.flatMap((action) => {
      const id = findName(hierarchy, action);
      return id === undefined || nameAt(hierarchy, id) === action ? [] : [[action, id] as const];
    });
    knownActions.set(hierarchy, (actions = { merged, covered: new Map() }));
  }
  return actions;
}

/** Sorted. */
export function listActions(hierarchy: Hierarchy, ids: ReadonlySet<number>): string[] {
  const names = Array.from(ids, (id) => nameAt(hierarchy, id));
  for (const [action, id] of actionsIn(hierarchy).merged) if (ids.has(id)) names.push(action);
  return names.sort();
}

/** The sorted actions that `action` covers, itself included. */
export function actionsBelow(action: string, hierarchy: Hierarchy | undefined): readonly string[] {
  const id = hierarchy && findName(hierarchy, currentAction(action));
  if (!hierarchy || id === undefined) return coveredActions(action);
  const { covered } = actionsIn(hierarchy);
  let names = covered.get(id);
  if (!names) {
    names = listActions(hierarchy, reachable(hierarchy.children, id));
    if (names.length > 1) covered.set(id, names);
  }
  return names;
}

/** True for an action that is neither one of ODRL's nor placed below one. */
export function isUnplaced(action: string, hierarchy: Hierarchy | undefined): boolean {
  if (!isOutsideAction(action)) return false;
  const id = hierarchy && findName(hierarchy, action);
  if (!hierarchy || id === undefined) return true;
  return [...reachable(hierarchy.parents, id)].every((each) =>
    isOutsideAction(nameAt(hierarchy, each)),
  );
}

/** ODRL's broad actions and those of `actions` that include others, widest first, with all they cover. */
export function actionFamilies(
  actions: readonly string[],
  hierarchy: Hierarchy | undefined,
): ReadonlyMap<string, readonly string[]> {
  if (!hierarchy) return BROAD_ACTIONS;
  const heads = actions.filter((action) => {
    const id = findName(hierarchy, action);
    return id !== undefined && hasChildren(hierarchy, id) && nameAt(hierarchy, id) === action;
  });
  const families = [...BROAD_ACTIONS.keys(), ...heads].map(
    (head) => [head, actionsBelow(head, hierarchy)] as const,
  );
  return new Map(families.sort(([, a], [, b]) => b.length - a.length));
}

/** Those of the actions that no other one among them covers. Of synonyms, one stays. */
export function widestActions(
  actions: readonly string[],
  hierarchy: Hierarchy | undefined,
): string[] {
  const widest = new Set(actions);
  for (const [head, members] of actionFamilies(actions, hierarchy)) {
    if (!widest.has(head)) continue;
    for (const member of members) if (member !== head) widest.delete(member);
  }
  for (const [action] of hierarchy ? actionsIn(hierarchy).merged : []) {
    const preferred = nameAt(hierarchy!, findName(hierarchy!, action)!);
    if (widest.has(preferred)) widest.delete(action);
  }
  return [...widest];
}
