import { Refusal } from '../exit.js';

export interface Page<Node> {
  readonly nodes: readonly Node[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}

const PAGE_SIZE = 200;

/** Pages of up to `wanted` nodes in all, each small enough for whatever limits the registry has. */
export async function* pagesOf<P extends Page<unknown>>(
  fetchPage: (range: { first: number; after: string | null }) => Promise<P>,
  wanted = Infinity,
): AsyncGenerator<P> {
  let size = PAGE_SIZE;
  let after: string | null = null;
  while (wanted > 0) {
    const first = Math.min(size, wanted);
    let page: P;
    try {
      page = await fetchPage({ first, after });
    } catch (error) {
      const tooLarge = error instanceof Refusal && error.problem.code === 'LIMIT_EXCEEDED';
      if (!tooLarge || first === 1) throw error;
      size = Math.ceil(first / 4);
      continue;
    }
    yield page;
    if (!page.pageInfo.hasNextPage) return;
    wanted -= page.nodes.length;
    after = page.pageInfo.endCursor;
  }
}
