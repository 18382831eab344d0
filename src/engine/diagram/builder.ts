import {
  append,
  hasSubtree,
  intersectSets,
  isSubtree,
  membership,
  partitionOf,
  type ValueSet,
} from '../../values/index.js';
import { Budget } from '../budget.js';
import type { Algebra, Condition, Diagram, DiagramNode, Dimension, SimpleRule } from '../types.js';
import { align, branchesOf, type Alignment } from './align.js';
import { FORMAT_PREFIX, hashDiagram, type NodeHashes } from './hash.js';
import { NodeTable } from './node-table.js';

type Operation = 'and' | 'or' | 'minus';

/** Packs two ids into one exact float. A `Map` overflows long before an id reaches it. */
const ID_RANGE = 2 ** 26;

/** Set operations on diagrams. Operands must come from this builder, or through `adopt`. */
export class Builder implements Algebra<DiagramNode> {
  readonly prefix = FORMAT_PREFIX;
  private readonly table = new NodeTable();
  private readonly adopted = new Map<DiagramNode, Diagram>();
  private readonly results: Record<Operation, Map<number, Diagram>> = {
    and: new Map(),
    or: new Map(),
    minus: new Map(),
  };

  /** For `hashDiagram`. They go when the builder does, which spares the collector a weak map. */
  readonly hashes: NodeHashes = new Map<DiagramNode, string>();

  constructor(readonly budget: Budget = new Budget()) {}

  /** The events of `rest` whose value in `dimension` is one of `values`. */
  test(dimension: Dimension, values: ValueSet, rest: Diagram = true): Diagram {
    if (typeof rest === 'object' && rest.dimension.key <= dimension.key) {
      return this.and(this.test(dimension, values), rest);
    }
    if (values.type === 'ranges') {
      const { cuts, children } = partitionOf(values.intervals);
      const branches = children.map((inside) => inside && rest);
      return this.node({ type: 'ranges', dimension, cuts }, branches);
    }
    const branches = hasSubtree(values.names)
      ? membership(values).map((inside): Diagram => inside && rest)
      : values.names.map((): Diagram => !values.except && rest);
    branches.push(values.except && rest);
    return this.node({ type: 'names', dimension, names: values.names }, branches);
  }

  fromRule(rule: SimpleRule): Diagram {
    return this.all(rule.map(({ dimension, values }) => this.test(dimension, values)));
  }

  /** The events that meet a few conditions. It makes one node for each dimension, and no others. */
  meeting(conditions: readonly Condition[]): Diagram {
    const sorted: Condition[] = [];
    for (const condition of conditions) {
      const { dimension, values } = condition;
      let at = 0;
      while (at < sorted.length && sorted[at]!.dimension.key > dimension.key) at++;
      const other = sorted[at];
      if (other?.dimension.key !== dimension.key) sorted.splice(at, 0, condition);
      else sorted[at] = { dimension, values: intersectSets(other.values, values) };
    }
    let events: Diagram = true;
    for (const { dimension, values } of sorted) events = this.test(dimension, values, events);
    return events;
  }

  and(a: Diagram, b: Diagram): Diagram {
    return this.apply('and', a, b);
  }

  or(a: Diagram, b: Diagram): Diagram {
    return this.apply('or', a, b);
  }

  minus(a: Diagram, b: Diagram): Diagram {
    return this.apply('minus', a, b);
  }

  not(a: Diagram): Diagram {
    return this.apply('minus', true, a);
  }

  all(diagrams: readonly Diagram[]): Diagram {
    if (diagrams.length <= 1) return diagrams[0] ?? true;
    // From the last dimension to the first, so that a plain condition only adds a node on top.
    const sorted = diagrams.toSorted((a, b) => compareText(rootKey(b), rootKey(a)));
    let result: Diagram = true;
    for (let from = 0, to = 1; from < sorted.length; to++) {
      if (to < sorted.length && rootKey(sorted[to]) === rootKey(sorted[from])) continue;
      result = this.and(this.fold('and', sorted, from, to), result);
      from = to;
    }
    return result;
  }

  any(diagrams: readonly Diagram[]): Diagram {
    const byName = diagrams.length > 2 ? this.uniteByName(diagrams) : undefined;
    return byName ?? this.fold('or', diagrams, 0, diagrams.length);
  }

  settle(events: Diagram): Diagram {
    return events;
  }

  hash(events: Diagram): string {
    return hashDiagram(events, this.hashes);
  }

  /** This builder's copy of a diagram made elsewhere. */
  adopt(diagram: Diagram): Diagram {
    if (typeof diagram === 'boolean' || this.table.owns(diagram)) return diagram;
    let copy = this.adopted.get(diagram);
    if (copy === undefined) {
      const branches: Diagram[] = [];
      for (const child of branchesOf(diagram)) branches.push(this.adopt(child));
      this.adopted.set(diagram, (copy = this.node(diagram, branches)));
    }
    return copy;
  }

  /** A node with the edges of `split` and new children, which test only later dimensions. */
  node(split: Split, branches: readonly Diagram[]): Diagram {
    this.budget.spendOnNode(branches.length);
    return split.type === 'names'
      ? this.table.nameNode(split.dimension, split.names, branches)
      : this.table.rangeNode(split.dimension, split.cuts, branches);
  }

  /**
   * The union of diagrams that each allow one name of the same dimension, such as rules over many
   * targets. It makes one wide node, where merging by pairs would make one at every level.
   */
  private uniteByName(diagrams: readonly Diagram[]): Diagram | undefined {
    const first = diagrams.find((each) => each !== false);
    if (typeof first !== 'object') return undefined;
    const { dimension } = first;
    const below = new Map<string, Diagram[]>();
    for (const each of new Set(diagrams)) {
      if (each === false) continue;
      if (each === true || each.type !== 'names' || each.dimension.key !== dimension.key)
        return undefined;
      if (each.otherwise !== false || each.names.length > 1 || isSubtree(each.names[0]!))
        return undefined;
      append(below, each.names[0]!, each.children[0]!);
    }
    this.budget.spend(diagrams.length);
    const names = [...below.keys()].sort();
    const branches = names.map((name) => this.any(below.get(name)!));
    return this.node({ type: 'names', dimension, names }, [...branches, false]);
  }

  /** Pairwise as a balanced tree: one by one would copy the growing result once per operand. */
  private fold(
    operation: 'and' | 'or',
    all: readonly Diagram[],
    from: number,
    to: number,
  ): Diagram {
    if (to - from <= 1) return all[from] ?? operation === 'and';
    const middle = (from + to) >> 1;
    const first = this.fold(operation, all, from, middle);
    return this.apply(operation, first, this.fold(operation, all, middle, to));
  }

  private apply(operation: Operation, a: Diagram, b: Diagram): Diagram {
    const plain = shortcut(operation, a, b);
    if (plain !== undefined) return plain;
    const key = this.table.idOf(a) * ID_RANGE + this.table.idOf(b);
    this.budget.spend();
    const known = this.results[operation].get(key);
    if (known !== undefined) return known;

    const split = align(a, b);
    const { left, right } = split;
    const branches: Diagram[] = [];
    for (let i = 0; i < left.length; i++) {
      const repeats = i > 0 && left[i] === left[i - 1] && right[i] === right[i - 1];
      branches.push(
        repeats
          ? (branches[i - 1] as Diagram)
          : this.apply(operation, left[i] as Diagram, right[i] as Diagram),
      );
    }
    const result = this.node(split, branches);
    this.results[operation].set(key, result);
    return result;
  }
}

type Edges<Of> = Of extends unknown ? Omit<Of, 'left' | 'right'> : never;
type Split = Edges<Alignment>;

const rootKey = (diagram?: Diagram): string =>
  typeof diagram === 'object' ? diagram.dimension.key : '';
const compareText = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

function shortcut(operation: Operation, a: Diagram, b: Diagram): Diagram | undefined {
  if (operation === 'minus') {
    if (a === false || b === true || a === b) return false;
    return b === false ? a : undefined;
  }
  const absorbing = operation === 'or';
  if (a === absorbing || b === absorbing) return absorbing;
  if (a === !absorbing || a === b) return b;
  return b === !absorbing ? a : undefined;
}
