import {
  ACTION,
  ASSIGNEE,
  ODRL,
  TARGET,
  type Constraint,
  type Link,
  type Named,
  type Policy,
  type Reading,
  type Rule,
} from '../../model/index.js';
import { append, flatMap, nameValue } from '../../values/index.js';
import type { Budget } from '../budget.js';
import { actionsBelow } from '../hierarchy/actions.js';
import { hierarchyOf, liesBelow, listsMembers } from '../hierarchy/names.js';

const anyOf = (operand: string, names: readonly string[]) =>
  ({ type: 'atomic', operand, operator: `${ODRL}isAnyOf`, values: names.map(nameValue) }) as const;

type Kind = 'permission' | 'prohibition' | 'duty';

/**
 * The policy with each name standing also for those that its document places below it.
 * To do A is also to do what A implies, so a permission passes from A and all else passes to it.
 */
export function followLinks(policy: Policy, reading: Reading, budget: Budget): Policy {
  const { links = [] } = policy;
  const edges = (relation: Link['relation'], reversed = false) =>
    links.flatMap(({ from, to, ...link }) =>
      link.relation === relation ? [reversed ? [from, to] : [to, from]] : [],
    ) as [broad: string, narrow: string][];
  const closure = (
    all: [string, string][],
    covered = (name: string): readonly string[] => [name],
  ) => {
    const next = new Map<string, string[]>();
    for (const [broad, narrow] of all) append(next, broad, narrow);
    return (name: string): string[] => {
      const names = new Set([name]);
      for (const each of names) {
        budget.spend(1);
        for (const narrow of flatMap(covered(each), (one) => next.get(one) ?? []))
          names.add(narrow);
      }
      return [...names];
    };
  };
  const coveredActions = (action: string) => actionsBelow(action, hierarchyOf(ACTION, reading));
  const linkedActions = (reversed: boolean) =>
    reading.actions === 'LITERAL'
      ? closure([])
      : closure([...edges('includedIn'), ...edges('implies', reversed)], coveredActions);
  const [permitted, involving] = [linkedActions(true), linkedActions(false)];
  const partLinks = edges('partOf');
  const wholes = [...new Set(partLinks.map(([whole]) => whole))];
  // A chain of parts may run through the document and a vocabulary in turn.
  const walks = new Map<string, (name: string) => string[]>();
  const partsIn = (operand: string) => {
    const covered = (name: string) => {
      if (!listsMembers(operand, name, reading)) return [name];
      budget.spend(wholes.length);
      return wholes.filter((whole) => liesBelow(operand, whole, name, reading));
    };
    if (!walks.has(operand)) walks.set(operand, closure(partLinks, covered));
    return walks.get(operand)!;
  };

  const inConstraint = (constraint: Constraint): Constraint => {
    if (constraint.type !== 'atomic') {
      return { ...constraint, operands: constraint.operands.map(inConstraint) };
    }
    if (constraint.operator !== `${ODRL}isPartOf` || constraint.byReference) return constraint;
    const known = flatMap(constraint.values, (value) =>
      value.kind === 'name' ? partsIn(constraint.operand)(value.text).slice(1) : [],
    );
    if (known.length === 0) return constraint;
    const listed = { ...constraint, ...anyOf(constraint.operand, known) };
    const ranges = known.filter((name) => listsMembers(constraint.operand, name, reading));
    const below = ranges.length > 0 ? [{ ...constraint, values: ranges.map(nameValue) }] : [];
    return { type: 'or', operands: [listed, ...below, constraint] };
  };
  const widen = (choices: readonly Named[], below: (name: string) => string[]): Named[] =>
    flatMap(choices, (named) => {
      const refinements = named.refinements.map(inConstraint);
      const narrower = named.name === undefined ? [] : below(named.name).slice(1);
      return [{ ...named, refinements }, ...narrower.map((name) => ({ name, refinements }))];
    });
  // Several actions in a duty would all be owed.
  const anyInvolving = (action: Named): Named => {
    const names = action.name === undefined ? [] : involving(action.name);
    if (names.length <= 1) return action;
    return { refinements: [...action.refinements, anyOf(ACTION, flatMap(names, coveredActions))] };
  };
  const inRule =
    (kind: Kind) =>
    (rule: Rule): Rule => {
      // Deleting one file is not deleting the archive.
      const members = (role: string) =>
        kind === 'duty' ? (name: string) => [name] : partsIn(role);
      return {
        ...rule,
        actions:
          kind === 'duty'
            ? rule.actions.map(anyInvolving)
            : widen(rule.actions, kind === 'permission' ? permitted : involving),
        targets: widen(rule.targets, members(TARGET)),
        assignees: widen(rule.assignees, members(ASSIGNEE)),
        constraints: rule.constraints.map(inConstraint),
        duties: rule.duties.map(inRule('duty')),
      };
    };
  return {
    ...policy,
    permissions: policy.permissions.map(inRule('permission')),
    prohibitions: policy.prohibitions.map(inRule('prohibition')),
    obligations: policy.obligations.map(inRule('duty')),
  };
}
