import { OdrlError } from '../model/index.js';
import type { StoredPolicy } from '../store/index.js';
import type { ListRequest, Page } from './registry.js';

/** A place in a list. Its first part names the kind of list, so that cursors cannot be mixed up. */
type Cursor = readonly [kind: string, ...place: (number | string)[]];

export function encodeCursor(cursor: Cursor): string {
  return Buffer.from(JSON.stringify(cursor)).toString('base64url');
}

/** The place that `after` names in a kind of list, or else `start`, whose types it has to have. */
export function decodeCursor<Place extends readonly (number | string)[]>(
  after: string | null | undefined,
  kind: string,
  start: readonly [...Place],
): readonly [...Place] {
  if (after == null) return start;
  const [given, ...parts] = parse(after);
  const fits = (part: unknown, at: number) =>
    typeof start[at] === 'number'
      ? Number.isSafeInteger(part) && (part as number) >= 0
      : typeof part === 'string' && /^[\w:-]*$/.test(part);
  if (parts.length === start.length && given === kind && parts.every(fits)) {
    return parts as [...Place];
  }
  throw new OdrlError('BAD_USER_INPUT', 'This is not an endCursor of this list.', 'after');
}

export const isCursorOf = (after: string | null | undefined, kind: string): boolean =>
  after != null && parse(after)[0] === kind;

function parse(after: string): readonly unknown[] {
  try {
    const value: unknown = JSON.parse(Buffer.from(after, 'base64url').toString());
    return Array.isArray(value) ? value : [];
  } catch {
    return [];
  }
}

/** A page from up to `first + 1` rows, of which the last only shows that there are more. */
export function pageOf<Row, Node>(
  rows: readonly Row[],
  first: number,
  cursorOf: (row: Row) => Cursor,
  nodeOf: (row: Row) => Node,
): Page<Node> {
  const shown = rows.slice(0, first);
  const last = shown.at(-1);
  const endCursor = last === undefined ? null : encodeCursor(cursorOf(last));
  return { nodes: shown.map(nodeOf), pageInfo: { hasNextPage: rows.length > first, endCursor } };
}

// Lists of policies run from the oldest.

export function policyRange({ first, after, filter }: ListRequest) {
  return { filter, after: decodeCursor(after, 'policy', [0])[0], limit: first + 1 };
}

export function policyPage(policies: readonly StoredPolicy[], first: number): Page<StoredPolicy> {
  const cursorOf = ({ id }: StoredPolicy) => ['policy', Number(id)] as const;
  return pageOf(policies, first, cursorOf, (policy) => policy);
}
