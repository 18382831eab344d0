import { OdrlError } from '../model/problem.js';
import { mergeNeighbours, type Cut } from '../values/cuts.js';
import type { Diagram, DiagramNode, Dimension } from './types.js';

/** Every walk recurses once per dimension on a path, so this bounds the stack. */
export const MAX_PATH_LENGTH = 1000;

/** Makes reduced nodes, each once: two of its diagrams hold the same events only if identical. */
export class NodeTable {
  private readonly nodes = new Map<string, DiagramNode>();
  private readonly ids = new Map<DiagramNode, number>();
  private readonly heights = [0, 0];
  private readonly textIds = new Map<string, number>();
  private readonly listIds = new Map<readonly string[], number>();

  owns(diagram: Diagram): boolean {
    return typeof diagram === 'boolean' || this.ids.has(diagram);
  }

  idOf(diagram: Diagram): number {
    if (typeof diagram === 'boolean') return Number(diagram);
    const id = this.ids.get(diagram);
    if (id === undefined) throw new TypeError('A diagram from another builder must be adopted.');
    return id;
  }

  /** `branches` has one child per name, and then the child for all other names. */
  nameNode(
    dimension: Dimension,
    allNames: readonly string[],
    branches: readonly Diagram[],
  ): Diagram {
    const otherwise = branches[allNames.length] as Diagram;
    const children = branches.filter((child) => child !== otherwise);
    if (children.length === 0) return otherwise;
    const names =
      children.length === allNames.length
        ? allNames
        : allNames.filter((_, i) => branches[i] !== otherwise);
    const node: DiagramNode = { type: 'names', dimension, names, children, otherwise };
    return this.intern(node, `${this.listId(names)}/${this.idOf(otherwise)}`, otherwise);
  }

  rangeNode(dimension: Dimension, allCuts: readonly Cut[], branches: readonly Diagram[]): Diagram {
    const { cuts, children } = mergeNeighbours({ cuts: allCuts, children: branches });
    if (cuts.length === 0) return children[0] as Diagram;
    let edges = '';
    for (const { at, after } of cuts) edges += (after ? '>' : '<') + at;
    return this.intern({ type: 'ranges', dimension, cuts, children }, edges, false);
  }

  private intern(node: DiagramNode, edges: string, otherwise: Diagram): DiagramNode {
    let key = `${this.textId(node.dimension.key)}/${edges}`;
    let below = this.heights[this.idOf(otherwise)] as number;
    let previous: Diagram | undefined;
    for (let i = 0; i < node.children.length; i++) {
      const child = node.children[i] as Diagram;
      if (child === previous) continue;
      const id = this.idOf((previous = child));
      key += ` ${i}:${id}`;
      below = Math.max(below, this.heights[id] as number);
    }

    const known = this.nodes.get(key);
    if (known) return known;
    if (below >= MAX_PATH_LENGTH) {
      throw new OdrlError(
        'POLICY_TOO_COMPLEX',
        `One event would be tested on more than ${MAX_PATH_LENGTH} attributes, which is the limit.`,
      );
    }
    this.nodes.set(key, node);
    this.ids.set(node, this.heights.push(below + 1) - 1);
    return node;
  }

  private listId(names: readonly string[]): number {
    let id = this.listIds.get(names);
    if (id === undefined) this.listIds.set(names, (id = this.textId(JSON.stringify(names))));
    return id;
  }

  private textId(text: string): number {
    let id = this.textIds.get(text);
    if (id === undefined) this.textIds.set(text, (id = this.textIds.size));
    return id;
  }
}
