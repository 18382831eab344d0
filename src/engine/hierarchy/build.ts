import {
  COMMERCIAL_USE,
  isOutsideAction,
  limitExceeded,
  OdrlError,
  shortName,
  type Hierarchy,
  type Lists,
  type VocabularyStatements,
} from '../../model/index.js';
import { CROSSING, INCLUSIVE, STATED } from './names.js';

export const MOST_LEVELS = 200;

/** `isBuiltIn` marks ODRL's own table of actions, which makes no name known. */
export type Source = VocabularyStatements & { readonly isBuiltIn?: true };

/** Merges what some vocabularies say. The result does not depend on the order of anything. */
export function buildHierarchy(sources: readonly Source[]): Hierarchy {
  const names = [...new Set(sources.flatMap((source) => source.names))].sort();
  const ids = new Map(names.map((name, id) => [name, id]));
  const local = sources.map((source) => source.names.map((name) => ids.get(name)!));
  const pairs = (part: 'broader' | 'same') =>
    sources.flatMap((source, at) => source[part].map((position) => local[at]![position]!));

  const broader = pairs('broader');
  const preferred = preferredSynonyms(names, pairs('same'), new Set(broader));
  const edges = distinctEdges(broader, preferred);
  const parents = listsOf(names.length, edges, 0);
  const children = listsOf(names.length, edges, 1);

  const marks = new Uint8Array(memory(names.length));
  sources.forEach(({ isBuiltIn, inclusive }, at) => {
    if (isBuiltIn) return;
    for (const id of local[at]!) marks[preferred[id]!]! |= inclusive ? STATED | INCLUSIVE : STATED;
  });
  const order = chooseTree(names, parents, children);
  for (const id of order.reverse()) {
    const [start, end] = [parents.starts[id]!, parents.starts[id + 1]!];
    if (start < end) marks[parents.items[start]!]! |= marks[id]! & CROSSING;
    for (let at = start + 1; at < end; at++) marks[parents.items[at]!]! |= CROSSING;
  }
  return { spellings: spell(names), preferred, parents, children, marks };
}

/**
 * Of synonyms: one of ODRL's actions, else one that has a place in the hierarchy, so that a new
 * synonym changes nothing, else the first.
 */
function preferredSynonyms(
  names: readonly string[],
  same: readonly number[],
  placed: ReadonlySet<number>,
): Int32Array {
  const rank = (id: number): number => {
    if (names[id] === COMMERCIAL_USE) return 0;
    return !isOutsideAction(names[id]!) ? 1 : placed.has(id) ? 2 : 3;
  };
  const preferred = integers(names.length);
  names.forEach((_, id) => (preferred[id] = id));
  const find = (id: number): number => {
    while (preferred[id] !== id) id = preferred[id] = preferred[preferred[id]!]!;
    return id;
  };
  for (let at = 0; at < same.length; at += 2) {
    const [a, b] = [find(same[at]!), find(same[at + 1]!)];
    if ((rank(a) - rank(b) || a - b) < 0) preferred[b] = a;
    else preferred[a] = b;
  }
  names.forEach((_, id) => (preferred[id] = find(id)));
  return preferred;
}

/** Pairs of child and parent, end to end and in order. */
function distinctEdges(broader: readonly number[], preferred: Int32Array): number[] {
  const count = preferred.length;
  const keys = new Float64Array(broader.length / 2);
  for (let at = 0; at < keys.length; at++) {
    keys[at] = preferred[broader[2 * at]!]! * count + preferred[broader[2 * at + 1]!]!;
  }
  const edges: number[] = [];
  keys.sort().forEach((key, at) => {
    if (key !== keys[at - 1]) edges.push(Math.floor(key / count), key % count);
  });
  return edges;
}

/** For each name, the other ends of the edges that have it on `side`. */
function listsOf(count: number, edges: readonly number[], side: 0 | 1): Lists {
  const starts = integers(count + 1);
  for (let at = side; at < edges.length; at += 2) starts[edges[at]! + 1]!++;
  for (let id = 0; id < count; id++) starts[id + 1]! += starts[id]!;
  const items = integers(edges.length / 2);
  const next = starts.slice();
  for (let at = side; at < edges.length; at += 2) items[next[edges[at]!]!++] = edges[at ^ 1]!;
  return { starts, items };
}

/**
 * Puts first among the parents of each name the deepest, and of those the first by name. So a
 * statement that follows from others does not change the tree. Gives the names, parents first.
 */
function chooseTree(names: readonly string[], parents: Lists, children: Lists): number[] {
  const { starts, items } = parents;
  const waiting = names.map((_, id) => starts[id + 1]! - starts[id]!);
  const depths = new Int32Array(names.length);
  const order = [...names.keys()].filter((id) => waiting[id] === 0);
  for (const id of order) {
    const start = starts[id]!;
    let best = start;
    for (let at = start + 1; at < starts[id + 1]!; at++) {
      if (depths[items[at]!]! > depths[items[best]!]!) best = at;
    }
    if (start < starts[id + 1]!) {
      [items[start], items[best]] = [items[best]!, items[start]!];
      depths[id] = depths[items[start]]! + 1;
    }
    if (depths[id]! >= MOST_LEVELS) {
      throw limitExceeded('on levels', MOST_LEVELS, `The depth of ${quote(names[id]!)}`);
    }
    for (let at = children.starts[id]!; at < children.starts[id + 1]!; at++) {
      if (--waiting[children.items[at]!]! === 0) order.push(children.items[at]!);
    }
  }
  if (order.length < names.length) throw cycleAmong(names, parents, waiting);
  return order;
}

const LISTED = 20;
const quote = (name: string): string => JSON.stringify(shortName(name));

/** Each name that still waits has a parent that does, so going up comes round. */
function cycleAmong(
  names: readonly string[],
  { starts, items }: Lists,
  waiting: readonly number[],
) {
  const walked = new Set<number>();
  let id = waiting.findIndex((count) => count > 0);
  while (!walked.has(id)) {
    walked.add(id);
    id = items.subarray(starts[id], starts[id + 1]).find((parent) => waiting[parent]! > 0)!;
  }
  const cycle = [...walked].slice([...walked].indexOf(id));
  const shown = cycle.slice(0, LISTED).map((each) => quote(names[each]!));
  if (cycle.length > LISTED) shown.push(`${cycle.length - LISTED} more`);
  const steps = [...shown, shown[0]].join(' → ');
  return new OdrlError(
    'INVALID_VOCABULARY',
    `These names form a cycle, each narrower than the next or than a synonym of it: ${steps}.`,
  );
}

function spell(names: readonly string[]): Lists<Uint16Array> {
  const starts = integers(names.length + 1);
  names.forEach((name, id) => (starts[id + 1] = starts[id]! + name.length));
  const items = new Uint16Array(memory(2 * starts[names.length]!));
  names.forEach((name, id) => {
    const start = starts[id]!;
    for (let at = 0; at < name.length; at++) items[start + at] = name.charCodeAt(at);
  });
  return { starts, items };
}

const integers = (length: number) => new Int32Array(memory(4 * length));

const WORTH_SHARING = 4096;

/** Most pages have no shared memory, and no workers to share it with. */
function memory(bytes: number): ArrayBufferLike {
  const isShared = bytes >= WORTH_SHARING && typeof SharedArrayBuffer === 'function';
  return isShared ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
}
