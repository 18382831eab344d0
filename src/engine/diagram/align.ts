import { alignPartitions, hasSubtree, holds, spread, type Cut } from '../../values/index.js';
import type { Diagram, DiagramNode, Dimension, NameNode } from '../types.js';

/**
 * Two diagrams split by the first dimension that either tests, so that `left[i]` and `right[i]`
 * are what remains of each for the same values. With names, the last pair is for all other names.
 */
export type Alignment = {
  readonly dimension: Dimension;
  readonly left: readonly Diagram[];
  readonly right: readonly Diagram[];
} & (
  | { readonly type: 'names'; readonly names: readonly string[] }
  | { readonly type: 'ranges'; readonly cuts: readonly Cut[] }
);

/** At least one of the two must be a node. */
export function align(a: Diagram, b: Diagram): Alignment {
  if (typeof b === 'boolean') return alone(a as DiagramNode, b, true);
  if (typeof a === 'boolean') return alone(b, a, false);
  if (a.dimension.key !== b.dimension.key) {
    return a.dimension.key < b.dimension.key ? alone(a, b, true) : alone(b, a, false);
  }
  if (a.type === 'names' && b.type === 'names') return alignNames(a, b);
  if (a.type === 'ranges' && b.type === 'ranges') {
    const { cuts, left, right } = alignPartitions(a, b);
    return { type: 'ranges', dimension: a.dimension, left, right, cuts };
  }
  throw new TypeError('Names and ranges never share a dimension.');
}

function alone(node: DiagramNode, other: Diagram, nodeIsLeft: boolean): Alignment {
  const own = branchesOf(node);
  const others = new Array<Diagram>(own.length).fill(other);
  const left = nodeIsLeft ? own : others;
  const right = nodeIsLeft ? others : own;
  const { dimension } = node;
  return node.type === 'names'
    ? { type: 'names', dimension, left, right, names: node.names }
    : { type: 'ranges', dimension, left, right, cuts: node.cuts };
}

/** All children of a node, `otherwise` last. */
export function branchesOf(node: DiagramNode): readonly Diagram[] {
  return node.type === 'names' ? [...node.children, node.otherwise] : node.children;
}

/** The child for one name. The last entry that holds it is the nearest. */
export function childFor({ names, children, otherwise }: NameNode, name: string): Diagram {
  return children[names.findLastIndex((entry) => holds(entry, name))] ?? otherwise;
}

function alignNames(a: NameNode, b: NameNode): Alignment {
  const { dimension } = a;
  if (a.names === b.names) {
    return { type: 'names', dimension, left: branchesOf(a), right: branchesOf(b), names: a.names };
  }
  const names: string[] = [];
  let left: Diagram[] = [];
  let right: Diagram[] = [];
  for (let i = 0, j = 0; i < a.names.length || j < b.names.length;) {
    const x = a.names[i];
    const y = b.names[j];
    const inA = x !== undefined && (y === undefined || x === y || x < y);
    const inB = !inA || x === y;
    names.push((inA ? x : y) as string);
    left.push(inA ? (a.children[i++] as Diagram) : a.otherwise);
    right.push(inB ? (b.children[j++] as Diagram) : b.otherwise);
  }
  if (hasSubtree(names)) {
    left = spread(a.names, a.children, a.otherwise, names);
    right = spread(b.names, b.children, b.otherwise, names);
  }
  left.push(a.otherwise);
  right.push(b.otherwise);
  // Reusing an equal list keeps the caches that know lists by identity warm.
  const shared = [a.names, b.names].find((list) => list.length === names.length);
  return { type: 'names', dimension, left, right, names: shared ?? names };
}
