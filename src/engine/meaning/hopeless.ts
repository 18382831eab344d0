import { compareCuts, type Cut } from '../../values/index.js';
import { childFor } from '../diagram/align.js';
import { isFlag } from '../diagram/dimension.js';
import type { Diagram, Dimension } from '../types.js';
import type { MatchedRule } from './effects.js';

/**
 * True only if the diagram of what these permissions grant has over `nodes` nodes, as that of a
 * long price list has.
 *
 * A diagram tests every flag of a constraint before any duty. Suppose that, with all else fixed,
 * the permissions come to "x₁ and d₁, or x₂ and d₂, …" for k distinct flags x and duties d. Then
 * each way to set the first x, or all of them, leaves another choice of duties: 2^(k+1) − 2 nodes.
 * Fixing dimensions never adds a node, so the whole diagram has at least as many.
 */
export function isHopeless(permissions: readonly MatchedRule[], nodes: number): boolean {
  const needed = Math.ceil(Math.log2(nodes + 3)) - 1;
  const priced = permissions.filter(({ duties }) => duties.length > 0);
  if (priced.length < needed) return false;

  const uses = new Map<string, number>();
  const count = (key: string) => uses.set(key, (uses.get(key) ?? 0) + 1);
  const paths = priced.map(({ events }) => firstPath(events));
  for (const path of paths) for (const { dimension } of path) count(dimension.key);
  for (const { duties } of priced) for (const { hash } of duties) count(hash);
  const rarest = (keys: string[]) => keys.sort((a, b) => uses.get(a)! - uses.get(b)!)[0];

  // The fixed values are those of an event of the first rule that is chosen.
  const fixed = new Map<string, Step>();
  const fulfilled = new Set<string>();
  const dutyOf = new Map<string, string>();
  const chosenDuties = new Set<string>();
  priced.forEach(({ duties }, at) => {
    const path = paths[at]!;
    const flag = rarest(path.filter(isSetFlag).map(({ dimension }) => dimension.key));
    const duty = rarest(duties.map(({ hash }) => hash))!;
    if (flag === undefined || dutyOf.has(flag) || chosenDuties.has(duty)) return;
    dutyOf.set(flag, duty);
    chosenDuties.add(duty);
    for (const step of path)
      if (!fixed.has(step.dimension.key)) fixed.set(step.dimension.key, step);
    for (const { hash } of duties) fulfilled.add(hash);
  });

  // The choice was a guess. It counts only as far as every permission bears it out.
  const confirmed = new Set<string>();
  for (const { events, duties } of permissions) {
    if (duties.some(({ hash }) => !fulfilled.has(hash))) continue;
    let rest = follow(events, fixed, dutyOf);
    if (rest === false) continue;
    if (rest === true || rest.type !== 'names') return false;
    const flag = rest.dimension.key;
    if (follow(rest.otherwise, fixed, dutyOf) !== false) return false;
    rest = follow(rest.children[0]!, fixed, dutyOf);
    if (rest === false) continue;
    const open = duties.filter(({ hash }) => chosenDuties.has(hash));
    if (rest !== true || open.length !== 1 || open[0]!.hash !== dutyOf.get(flag)) return false;
    confirmed.add(flag);
  }
  return confirmed.size >= needed;
}

/** A value in one dimension: a name, any name that is not listed, or the values just above a cut. */
interface Step {
  readonly dimension: Dimension;
  readonly name?: string;
  readonly above?: Cut;
}

const isSetFlag = ({ dimension, name }: Step): boolean => isFlag(dimension) && name !== undefined;

function firstPath(events: Diagram): Step[] {
  const path: Step[] = [];
  for (let node = events; typeof node === 'object';) {
    const { dimension, children } = node;
    const at = children.findIndex((child) => child !== false);
    if (node.type === 'ranges') path.push({ dimension, above: node.cuts[at - 1] });
    else path.push({ dimension, name: node.names[at] });
    node = node.type === 'names' && at < 0 ? node.otherwise : children[at]!;
  }
  return path;
}

/** Goes down by the fixed values as far as an open flag. A dimension without one has a default. */
function follow(
  events: Diagram,
  fixed: ReadonlyMap<string, Step>,
  open: ReadonlyMap<string, unknown>,
): Diagram {
  let node = events;
  while (typeof node === 'object' && !open.has(node.dimension.key)) {
    const { name, above } = fixed.get(node.dimension.key) ?? {};
    if (node.type === 'names') {
      node = name === undefined ? node.otherwise : childFor(node, name);
    } else {
      const passed = above ? node.cuts.filter((cut) => compareCuts(cut, above) <= 0) : [];
      node = node.children[passed.length]!;
    }
  }
  return node;
}
