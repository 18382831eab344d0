import { ACTION, currentAction, type Problem } from '../../model/index.js';
import { append, toLiteral } from '../../values/index.js';
import { Budget } from '../budget.js';
import { branchesOf } from '../diagram/align.js';
import { dimensionsOf, isAction, roleDimension } from '../diagram/dimension.js';
import { reachOf } from '../hierarchy/matching.js';
import { unimplied } from '../meaning/obligations.js';
import type { Dimension, Duty, Meaning, Relation } from '../types.js';
import { describeNames } from '../words/describe-values.js';
import { describeDimension, describeDuty } from '../words/describe.js';

/** Whether a relation is the last word, with notes on why not and on obligations that differ. */
export function explain(
  left: Meaning,
  right: Meaning,
  relation: Relation,
  budget = new Budget(),
): { exact: boolean; notes: Problem[] } {
  if (relation === 'EQUIVALENT') return { exact: true, notes: [] };
  const links = relation === 'DISJOINT' ? [] : possibleLinks([left, right]);
  const onlyOf = (side: string, own: Meaning, other: Meaning): Problem[] =>
    unimplied(own.obligations, other.obligations, budget).map((obligation) => ({
      code: 'OBLIGATION_DIFFERS',
      message: `Only the ${side} policy obliges: ${describeDuty(obligation)}.`,
    }));
  return {
    exact: links.length === 0,
    notes: [...links, ...onlyOf('left', left, right), ...onlyOf('right', right, left)],
  };
}

/** Dimensions are independent in the diagram. These may not be in reality. */
function possibleLinks(meanings: readonly Meaning[]): Problem[] {
  const dimensions = dimensionsOf(
    ...meanings.flatMap(({ permitted, obligations }) => [
      permitted,
      ...obligations.map(({ events }) => events),
    ]),
  );
  const duties = dimensions.flatMap((dimension) =>
    dimension.type === 'duty' ? dimension.duty : [],
  );
  return [
    ...linkedOperands(dimensions).map((group) => ({
      code: 'LINKED_DIMENSIONS',
      message: `These are compared as unrelated, but may depend on one another: ${list(group, describeFully)}.${remedyFor(group)}`,
    })),
    ...linkedDuties(duties).map((group) => ({
      code: 'LINKED_DUTIES',
      message: `These duties are compared as unrelated, but one may fulfil another: ${list(group, describeDuty)}.`,
    })),
  ];
}

function remedyFor(group: readonly Dimension[]): string {
  // No vocabulary is applied to a multi-valued operand.
  if (group.some(({ type }) => type === 'member')) return '';
  const names = group.flatMap((dimension) => {
    if (dimension.type !== 'uninterpreted') return [];
    const { constraint } = dimension;
    return reachOf(constraint) ? constraint.values.map((value) => toLiteral(value).text) : [];
  });
  if (names.length === 0) return '';
  return ` A vocabulary that knows ${describeNames([...new Set(names)].sort(), 'and')} would settle this.`;
}

function linkedOperands(dimensions: readonly Dimension[]): Dimension[][] {
  const groups = new Map<string, Dimension[]>();
  for (const dimension of dimensions) {
    const operand = scopedOperand(dimension);
    if (operand !== undefined) append(groups, operand, dimension);
  }
  // The members of one multi-valued operand are independent of one another.
  const variant = (dimension: Dimension): string =>
    dimension.type === 'member' ? JSON.stringify([dimension.unit]) : dimension.key;
  return [...groups.values()].filter((group) => new Set(group.map(variant)).size > 1);
}

function scopedOperand(dimension: Dimension): string | undefined {
  switch (dimension.type) {
    case 'role':
      return ` ${dimension.role}`;
    case 'operand':
    case 'member':
      return `${dimension.scope ?? ''} ${dimension.operand}`;
    case 'uninterpreted':
      return `${dimension.scope ?? ''} ${dimension.constraint.operand}`;
    case 'sequence':
    case 'duty':
      return undefined;
  }
}

function linkedDuties(duties: readonly Duty[]): (readonly Duty[])[] {
  const byAction = new Map<string, Duty[]>();
  for (const duty of duties) {
    const actions = actionsOf(duty);
    if (!actions) return duties.length > 1 ? [duties] : [];
    for (const action of actions) append(byAction, action, duty);
  }
  const groups = [...byAction.values()].filter((group) => group.length > 1);
  return [
    ...new Map(groups.map((group) => [group.map(({ hash }) => hash).join(), group])).values(),
  ];
}

/** The actions that can fulfil a duty; undefined when they are not a finite list. */
function actionsOf({ events, structure }: Duty): Set<string> | undefined {
  if (structure) {
    const name = structure.actions[0]?.name;
    return name === undefined ? undefined : new Set([currentAction(name)]);
  }
  const actions = new Set<string>();
  const nodes = new Set([events]);
  for (const node of nodes) {
    if (node === false) continue;
    if (node === true || node.dimension.key > roleDimension(ACTION).key) return undefined;
    if (node.type === 'names' && isAction(node.dimension)) {
      if (node.otherwise !== false) return undefined;
      for (const name of node.names) actions.add(name);
    } else for (const child of branchesOf(node)) nodes.add(child);
  }
  return actions;
}

function describeFully(dimension: Dimension): string {
  const text = describeDimension(dimension);
  return dimension.type === 'operand' ? `${text} (${dimension.kind})` : text;
}

const LISTED = 6;

function list<Item>(items: readonly Item[], describe: (item: Item) => string): string {
  const rest = items.length > LISTED ? [`and ${items.length - LISTED} more`] : [];
  return [...items.slice(0, LISTED).map(describe), ...rest].join('; ');
}
