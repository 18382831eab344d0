import { randomFor } from './random.js';
import type { Server } from './server.js';
import { median, repeat } from './timing.js';
import { RARE_LABEL, type Kind, type Workload } from './workloads.js';

export const KINDS: readonly Kind[] = ['Containing', 'Contained', 'Overlapping'];
/** `filtered` is `many` with a filter that one policy in 5,000 passes. */
export const CLASSES = ['none', 'few', 'many', 'filtered'] as const;
export const PAGE = 50;

export interface Query {
  readonly kind: Kind | 'Equivalent';
  readonly document: object;
  readonly filter?: { labels: string[] };
}

export function queryFor(
  workload: Workload,
  kind: Kind,
  type: (typeof CLASSES)[number],
  { seed, size, turn }: { seed: number; size: number; turn: number },
): Query {
  const document = workload[type === 'filtered' ? 'many' : type](
    kind,
    randomFor(~seed, turn),
    size,
  );
  return { kind, document, filter: type === 'filtered' ? { labels: [RARE_LABEL] } : undefined };
}

interface Connection {
  nodes: { policy: { id: string } }[];
  pageInfo: { hasNextPage: boolean; endCursor: string };
}

/** The first `count` matches after a cursor, asking again after each short page. */
export async function findIds(
  server: Server,
  { kind, document, filter }: Query,
  count = PAGE,
  after?: string,
) {
  const text = `query ($document: Document, $filter: PolicyFilter, $first: Int, $after: String) {
    find${kind}Policies(policy: {document: $document}, filter: $filter, first: $first, after: $after) {
      nodes { policy { id } } pageInfo { hasNextPage endCursor } } }`;
  const ids: string[] = [];
  for (let more = true; more && ids.length < count;) {
    const first = Math.min(PAGE, count - ids.length);
    const { nodes, pageInfo } = await server.ask<Connection>(text, {
      document,
      filter,
      first,
      after,
    });
    ids.push(...nodes.map(({ policy }) => policy.id));
    ({ hasNextPage: more, endCursor: after } = pageInfo);
  }
  return { ids, after };
}

/** The time of page 100 over that of page 1, or undefined where there is no page 100. */
export async function deepPageRatio(server: Server, query: Query): Promise<number | undefined> {
  const { ids, after } = await findIds(server, query, 99 * PAGE);
  if (ids.length < 99 * PAGE) return undefined;
  const times = await repeat(60, (turn) =>
    findIds(server, query, PAGE, turn % 2 ? after : undefined),
  );
  const [first, deep] = [0, 1].map((side) => median(times.filter((_, turn) => turn % 2 === side)));
  return deep! / first!;
}
