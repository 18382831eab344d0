import { OdrlError } from '../../model/index.js';
import { hasSubtree, holdersOf, mergeNeighbours, type Cut } from '../../values/index.js';
import type { Diagram, DiagramNode, Dimension } from '../types.js';

/** Every walk recurses once per dimension on a path, so this bounds the stack. */
export const MAX_PATH_LENGTH = 1000;

interface Entry {
  readonly node: DiagramNode;
  readonly id: number;
  readonly height: number;
  /** The previous entry with the same digest. */
  readonly next: Entry | undefined;
}

/** Makes reduced nodes, each once: two of its diagrams hold the same events only if identical. */
export class NodeTable {
  private readonly byDigest = new Map<number, Entry>();
  private readonly byNode = new Map<DiagramNode, Entry>();
  private readonly textIds = new Map<string, number>();
  private readonly listDigests = new Map<readonly string[], number>();

  owns(diagram: Diagram): boolean {
    return typeof diagram === 'boolean' || this.byNode.has(diagram);
  }

  idOf(diagram: Diagram): number {
    return typeof diagram === 'boolean' ? Number(diagram) : this.entryOf(diagram).id;
  }

  /** `branches` has one child per name, and then the child for all other names. */
  nameNode(
    dimension: Dimension,
    allNames: readonly string[],
    branches: readonly Diagram[],
  ): Diagram {
    const otherwise = branches[allNames.length] as Diagram;
    if (hasSubtree(allNames)) return this.subtreeNode(dimension, allNames, branches);
    const children = branches.filter((child) => child !== otherwise);
    if (children.length === 0) return otherwise;
    const names =
      children.length === allNames.length
        ? allNames
        : allNames.filter((_, i) => branches[i] !== otherwise);
    const node: DiagramNode = { type: 'names', dimension, names, children, otherwise };
    return this.intern(node, this.listDigest(names), branches);
  }

  /** An entry that leads where the subtree around it does is no part of the node. */
  private subtreeNode(
    dimension: Dimension,
    all: readonly string[],
    branches: readonly Diagram[],
  ): Diagram {
    const otherwise = branches[all.length] as Diagram;
    const isKept = holdersOf(all).map(
      (holder, i) => branches[i] !== (branches[holder] ?? otherwise),
    );
    const names = all.filter((_, i) => isKept[i]);
    if (names.length === 0) return otherwise;
    const children = branches.filter((_, i) => isKept[i]);
    const node: DiagramNode = { type: 'names', dimension, names, children, otherwise };
    return this.intern(node, this.listDigest(names), [...children, otherwise]);
  }

  rangeNode(dimension: Dimension, allCuts: readonly Cut[], branches: readonly Diagram[]): Diagram {
    const { cuts, children } = mergeNeighbours({ cuts: allCuts, children: branches });
    if (cuts.length === 0) return children[0] as Diagram;
    let digest = 0;
    for (const { at, after } of cuts) digest = mix(digest, 2 * this.textId(at) + Number(after));
    return this.intern({ type: 'ranges', dimension, cuts, children }, digest, children);
  }

  private intern(node: DiagramNode, edges: number, branches: readonly Diagram[]): DiagramNode {
    let digest = mix(edges, this.textId(node.dimension.key));
    let below = 0;
    let id = 0;
    let previous: Diagram | undefined;
    const otherwise = node.type === 'names' ? node.otherwise : undefined;
    for (let i = 0; i < branches.length; i++) {
      const child = branches[i] as Diagram;
      // A name that leads where all other names do is no part of the node.
      if (child === otherwise && i < branches.length - 1) continue;
      if (child !== previous) {
        previous = child;
        const entry = typeof child === 'boolean' ? undefined : this.entryOf(child);
        id = entry?.id ?? Number(child);
        below = Math.max(below, entry?.height ?? 0);
      }
      digest = mix(digest, id);
    }

    const next = this.byDigest.get(digest);
    for (let known = next; known; known = known.next)
      if (isSame(known.node, node)) return known.node;
    if (below >= MAX_PATH_LENGTH) {
      throw new OdrlError(
        'POLICY_TOO_COMPLEX',
        `One event would be tested on more than ${MAX_PATH_LENGTH} attributes, which is the limit.`,
      );
    }
    const entry = { node, id: this.byNode.size + 2, height: below + 1, next };
    this.byDigest.set(digest, entry);
    this.byNode.set(node, entry);
    return node;
  }

  private entryOf(node: DiagramNode): Entry {
    const entry = this.byNode.get(node);
    if (!entry) throw new TypeError('A diagram from another builder must be adopted.');
    return entry;
  }

  private listDigest(names: readonly string[]): number {
    if (names.length === 1) return this.textId(names[0] as string);
    let digest = this.listDigests.get(names);
    if (digest === undefined) {
      digest = names.reduce((sum, name) => mix(sum, this.textId(name)), 0);
      this.listDigests.set(names, digest);
    }
    return digest;
  }

  private textId(text: string): number {
    let id = this.textIds.get(text);
    if (id === undefined) this.textIds.set(text, (id = this.textIds.size));
    return id;
  }
}

/** Thirty bits, which the runtime stores without allocating. `isSame` settles collisions. */
function mix(digest: number, value: number): number {
  const product = Math.imul(digest + value + 1, 0x9e3779b1);
  return (product ^ (product >>> 15)) & 0x3fffffff;
}

function isSame(a: DiagramNode, b: DiagramNode): boolean {
  if (a.dimension.key !== b.dimension.key || !sameItems(a.children, b.children)) return false;
  if (a.type === 'names') {
    return b.type === 'names' && a.otherwise === b.otherwise && sameItems(a.names, b.names);
  }
  return (
    b.type === 'ranges' &&
    a.cuts.every(({ at, after }, i) => at === b.cuts[i]?.at && after === b.cuts[i].after)
  );
}

function sameItems<Item>(a: readonly Item[], b: readonly Item[]): boolean {
  return a === b || (a.length === b.length && a.every((item, i) => item === b[i]));
}
