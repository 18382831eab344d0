import { ACTION, OWN, type Hierarchy, type Lists, type Reading } from '../../model/index.js';
import { isMultiValued } from '../meaning/multi-valued.js';

// Looking names up in a hierarchy, and walking it.

/** A vocabulary has the name, and not only ODRL's table of actions. */
export const STATED = 1;
export const INCLUSIVE = 2;
/** In its part of the spanning tree is a name with a child that has its place elsewhere. */
export const CROSSING = 4;

/** With a name after it, it stands for one below that name which nobody has listed. */
export const UNLISTED_BELOW = `${OWN}below:`;

export function hierarchyOf(operand: string, reading: Reading): Hierarchy | undefined {
  const { vocabulary } = reading;
  if (!vocabulary || isMultiValued(operand, reading)) return undefined;
  if (operand === ACTION && reading.actions === 'LITERAL') return undefined;
  return vocabulary.byOperand.get(operand) ?? vocabulary.general;
}

export const listAt = ({ starts, items }: Lists, id: number): Int32Array =>
  items.subarray(starts[id], starts[id + 1]);

export const isMarked = ({ marks }: Hierarchy, id: number, mark: number): boolean =>
  (marks[id]! & mark) !== 0;

export const hasChildren = ({ children: { starts } }: Hierarchy, id: number): boolean =>
  starts[id] !== starts[id + 1];

export function treeParent({ parents: { starts, items } }: Hierarchy, id: number) {
  return starts[id] === starts[id + 1] ? undefined : items[starts[id]!];
}

export function nameAt({ spellings: { starts, items } }: Hierarchy, id: number): string {
  return Reflect.apply(
    String.fromCharCode,
    null,
    items.subarray(starts[id], starts[id + 1]),
  ) as string;
}

/** The synonym that stands for a name; undefined where the hierarchy does not have it. */
export function findName({ spellings, preferred }: Hierarchy, name: string): number | undefined {
  const { starts, items } = spellings;
  for (let low = 0, high = preferred.length; low < high;) {
    const middle = (low + high) >> 1;
    const start = starts[middle]!;
    const length = starts[middle + 1]! - start;
    const shared = Math.min(length, name.length);
    let at = 0;
    while (at < shared && items[start + at] === name.charCodeAt(at)) at++;
    const order = at < shared ? items[start + at]! - name.charCodeAt(at) : length - name.length;
    if (order === 0) return preferred[middle];
    if (order < 0) low = middle + 1;
    else high = middle;
  }
  return undefined;
}

/** As `findName`, for the names that a vocabulary knows. */
export function findKnown(hierarchy: Hierarchy, name: string): number | undefined {
  const id = findName(hierarchy, name);
  return id !== undefined && isMarked(hierarchy, id, STATED) ? id : undefined;
}

/** The name that the text stands for an unlisted one below. */
export function findUnlisted(hierarchy: Hierarchy, text: string): number | undefined {
  if (!text.startsWith(UNLISTED_BELOW)) return undefined;
  return findKnown(hierarchy, text.slice(UNLISTED_BELOW.length));
}

/** The synonym that stands for a name; undefined where no vocabulary of the operand knows it. */
export function knownName(operand: string, name: string, reading: Reading): string | undefined {
  const hierarchy = hierarchyOf(operand, reading);
  const id = hierarchy && findKnown(hierarchy, name);
  return hierarchy && id !== undefined ? nameAt(hierarchy, id) : undefined;
}

export function isInclusive(hierarchy: Hierarchy, name: string): boolean {
  const id = findKnown(hierarchy, name);
  return id !== undefined && isMarked(hierarchy, id, INCLUSIVE);
}

/** The name itself, and all that `links` lead to from it. */
export function reachable(links: Lists, from: number): Set<number> {
  const found = new Set([from]);
  for (const id of found) for (const next of listAt(links, id)) found.add(next);
  return found;
}

/** The name and the listed names below it. */
export function namesBelow(operand: string, name: string, reading: Reading): string[] {
  const hierarchy = hierarchyOf(operand, reading);
  const id = hierarchy && findName(hierarchy, name);
  if (!hierarchy || id === undefined) return [name];
  return Array.from(reachable(hierarchy.children, id), (each) => nameAt(hierarchy, each));
}

export function listsMembers(operand: string, name: string, reading: Reading): boolean {
  const hierarchy = hierarchyOf(operand, reading);
  const id = hierarchy && findKnown(hierarchy, name);
  return hierarchy !== undefined && id !== undefined && hasChildren(hierarchy, id);
}

/** True where a vocabulary has `narrow` as `broad`, or below it. */
export function liesBelow(
  operand: string,
  narrow: string,
  broad: string,
  reading: Reading,
): boolean {
  const hierarchy = hierarchyOf(operand, reading);
  if (!hierarchy) return false;
  const [from, to] = [findName(hierarchy, narrow), findName(hierarchy, broad)];
  return from !== undefined && to !== undefined && reachable(hierarchy.parents, from).has(to);
}

/** Those of `narrow` that a vocabulary has as one of `broad`, or below one. */
export function namesWithin(
  operand: string,
  narrow: Iterable<string>,
  broad: Iterable<string>,
  reading: Reading,
): string[] {
  const hierarchy = hierarchyOf(operand, reading);
  if (!hierarchy) return [];
  const ids = new Set(Array.from(broad, (name) => findName(hierarchy, name)));
  return [...narrow].filter((name) => {
    const id = findKnown(hierarchy, name);
    return id !== undefined && [...reachable(hierarchy.parents, id)].some((one) => ids.has(one));
  });
}
