import {
  append,
  hasSubtree,
  holdersOf,
  intervalBetween,
  isSubtree,
  type Interval,
  type ValueSet,
} from '../../values/index.js';
import type { Condition, Diagram, DiagramNode, NameNode, RangeNode, SimpleRule } from '../types.js';

export { dimensionsOf } from './dimension.js';

export interface Edge {
  readonly values: ValueSet;
  readonly child: Diagram;
}

/** One edge per distinct child, `false` included, in the order of their first values. */
export function edgesOf(node: DiagramNode): Edge[] {
  if (node.type === 'ranges') return rangeEdges(node);
  return hasSubtree(node.names) ? subtreeEdges(node) : nameEdges(node);
}

/** Each entry is a member of one edge, and an exception to the edge of what is around it. */
function subtreeEdges({ names, children, otherwise }: NameNode): Edge[] {
  const groups = new Map<Diagram, string[]>();
  for (const [at, holder] of holdersOf(names).entries()) {
    append(groups, children[at] as Diagram, names[at] as string);
    append(groups, children[holder] ?? otherwise, names[at] as string);
  }
  return [...groups]
    .sort(([a], [b]) => Number(a === otherwise) - Number(b === otherwise))
    .map(([child, group]) => ({
      values: { type: 'names', except: child === otherwise, names: group },
      child,
    }));
}

function nameEdges({ names, children, otherwise }: NameNode): Edge[] {
  const groups = children.every((child) => child === children[0])
    ? new Map([[children[0] as Diagram, names]])
    : groupByChild(children, (i) => names[i] as string);
  const edges = [...groups].map(([child, group]): Edge => ({
    values: { type: 'names', except: false, names: group },
    child,
  }));
  edges.push({ values: { type: 'names', except: true, names }, child: otherwise });
  return edges;
}

function rangeEdges({ cuts, children }: RangeNode): Edge[] {
  const groups = groupByChild<Interval>(children, (i) => intervalBetween(cuts[i - 1], cuts[i]));
  return [...groups].map(([child, intervals]) => ({
    values: { type: 'ranges', intervals },
    child,
  }));
}

function groupByChild<Item>(
  children: readonly Diagram[],
  itemAt: (position: number) => Item,
): Map<Diagram, Item[]> {
  const groups = new Map<Diagram, Item[]>();
  children.forEach((child, position) => append(groups, child, itemAt(position)));
  return groups;
}

/** The canonical simple rules: the paths to "permitted". They are pairwise disjoint. */
export function* simpleRules(diagram: Diagram): Generator<SimpleRule> {
  const pending: { rest: Diagram; depth: number; last?: Condition }[] = [
    { rest: diagram, depth: 0 },
  ];
  const path: Condition[] = [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { rest, depth, last } = next;
    path.length = depth;
    if (last) path[depth - 1] = last;
    if (rest === true) yield [...path];
    if (typeof rest === 'boolean') continue;
    for (const { values, child } of edgesOf(rest).reverse()) {
      if (child === false) continue;
      pending.push({ rest: child, depth: depth + 1, last: { dimension: rest.dimension, values } });
    }
  }
}

/** The number of simple rules, found without listing them. Rounded above 2^53. */
export function countRules(diagram: Diagram): number {
  const counts = new Map<DiagramNode, number>();
  const count = (node: Diagram): number => {
    if (typeof node === 'boolean') return Number(node);
    let total = counts.get(node);
    if (total === undefined) {
      const children = new Set(node.children);
      if (node.type === 'names') children.add(node.otherwise);
      total = 0;
      for (const child of children) total += count(child);
      counts.set(node, total);
    }
    return total;
  };
  return count(diagram);
}

/** The one name that every event of the diagram has in `role`, where the root tests it. */
export function onlyName(diagram: Diagram, role: string): string | undefined {
  if (typeof diagram === 'boolean' || diagram.type !== 'names') return undefined;
  const { dimension, names, otherwise } = diagram;
  const pinned = dimension.type === 'role' && dimension.role === role && otherwise === false;
  return pinned && names.length === 1 && !isSubtree(names[0]!) ? names[0] : undefined;
}
