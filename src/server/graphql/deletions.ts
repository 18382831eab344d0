import { OdrlError } from '../../model/index.js';
import type { StoredPolicy } from '../../store/index.js';
import type { Context } from './context.js';

// A policy can be deleted between being listed and a field reading more of it. The query is then
// asked again, and this time its lists load that part first and leave out the policies that lack it.

export type Part = 'document' | 'meaning' | 'rules' | 'check';

/** What one turn at a query knows of deletions. */
export class Deletions {
  readonly #missed: Set<Part>;

  constructor(readonly loadedFirst: ReadonlySet<Part> = new Set()) {
    this.#missed = new Set(loadedFirst);
  }

  /** Undefined where another turn would go no better. */
  forNextTurn(): Deletions | undefined {
    return this.#missed.size > this.loadedFirst.size ? new Deletions(this.#missed) : undefined;
  }

  miss(part: Part, id: string): never {
    this.#missed.add(part);
    throw new OdrlError('NOT_FOUND', `Policy ${id} was deleted during this request.`);
  }
}

export const isNotFound = (outcome: { problem: { code: string } } | { value: unknown }): boolean =>
  'problem' in outcome && outcome.problem.code === 'NOT_FOUND';

export async function isStillThere({ id, fingerprint }: StoredPolicy, context: Context) {
  const { loadedFirst } = context.deletions;
  const found = await Promise.all([
    !loadedFirst.has('document') || context.documents.load(id),
    !loadedFirst.has('meaning') || context.meanings.load(fingerprint),
    !loadedFirst.has('rules') || context.resolved.load(id).then((read) => !isNotFound(read)),
  ]);
  return found.every(Boolean);
}

export function withoutDeleted<Node>(
  nodes: readonly Node[],
  isThere: (node: Node) => Promise<boolean>,
  { deletions }: Context,
): readonly Node[] | Promise<Node[]> {
  if (deletions.loadedFirst.size === 0) return nodes;
  return Promise.all(nodes.map(isThere)).then((kept) => nodes.filter((_, at) => kept[at]));
}
