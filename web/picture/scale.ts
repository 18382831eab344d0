import { BROAD_ACTIONS } from '../../src/model/actions.js';
import { shortName } from '../../src/model/short-name.js';
import type { Bound, Condition, Rule } from '../api/types.js';

const ODRL = 'http://www.w3.org/ns/odrl/2/';
const DUTY = 'urn:odrl-registry:duty:';
const LEADING_ATTRIBUTES = ['action', 'target', 'assignee'].map((role) => ODRL + role);
/** The actions that include others come first, as a long row of chips is cut short. */
const LEADING_NAMES = ['use', 'transfer'].map((action) => ODRL + action);

/**
 * One dimension, cut into cells so that every condition on it allows a cell wholly or not at all.
 * All rules are drawn against the same scales, which is what makes them comparable by eye.
 */
export type Scale = { readonly dimension: string; readonly label: string } & (
  NameCells | RangeCells | InWords
);

/** A dimension that cannot be drawn. */
interface InWords {
  readonly type: 'words';
  readonly why: string;
}

/** A cell for each name, then one for all other names unless the dimension is a flag. */
export interface NameCells {
  readonly type: 'names';
  readonly names: readonly string[];
  readonly labels: readonly string[];
}

/** Cell `2i + 1` is tick `i` itself; the even cells lie before, between and after the ticks. */
export interface RangeCells {
  readonly type: 'ranges';
  readonly ticks: readonly { readonly position: number; readonly label: string }[];
}

export function scalesOf(rules: readonly Rule[]): Scale[] {
  const byDimension = new Map<string, [Condition, ...Condition[]]>();
  for (const condition of rules.flatMap((rule) => rule.conditions)) {
    const known = byDimension.get(condition.dimension);
    if (known) known.push(condition);
    else byDimension.set(condition.dimension, [condition]);
  }
  return [...byDimension.values()]
    .sort(
      ([a], [b]) => rank(LEADING_ATTRIBUTES, a.attribute) - rank(LEADING_ATTRIBUTES, b.attribute),
    )
    .map((conditions) => {
      const [{ dimension, attribute, label, kind }] = conditions;
      if (kind === 'FLAG') {
        const labels = attribute.startsWith(DUTY) ? ['fulfilled', 'not fulfilled'] : ['yes', 'no'];
        return { dimension, label, type: 'names', names: ['true', 'false'], labels };
      }
      if (conditions.some(({ within }) => within.length > 0))
        return { dimension, label, type: 'words', why: 'These names lie within one another' };
      return { dimension, label, ...(kind === 'NAME' ? nameCells : rangeCells)(conditions) };
    });
}

const rank = (leading: string[], item: string) =>
  leading.includes(item) ? leading.indexOf(item) : leading.length;

/** An action that fares as the one that includes it does has no cell, so `use` is one and not 48. */
function families(conditions: readonly Condition[]) {
  const [folded, divided] = [new Set<string>(), new Set<string>()];
  const lists = conditions.map(({ names }) => new Set(names));
  const fate = (name: string) => lists.map((list) => Number(list.has(name))).join('');
  for (const [head, members] of conditions[0]?.attribute === `${ODRL}action` ? BROAD_ACTIONS : []) {
    const own = fate(head);
    const alike = members.filter((member) => member !== head && fate(member) === own);
    if (folded.has(head) || !own.includes('1') || alike.length === 0) continue;
    for (const member of alike) folded.add(member);
    if (alike.length < members.length - 1) divided.add(head);
  }
  return { folded, divided };
}

function nameCells(conditions: readonly Condition[]): NameCells {
  const known = new Set(conditions.flatMap((condition) => condition.names));
  const order = (name: string) => rank(LEADING_NAMES, name) + (name.startsWith(ODRL) ? 0 : 1);
  const { folded, divided } = families(conditions);
  const shown = [...known].filter((name) => !folded.has(name));
  const names = shown.sort().sort((a, b) => order(a) - order(b));
  const labels = names.map((name) => {
    const word = shortName(name);
    if (divided.has(name)) return `the rest of ${word}`;
    // Two different names never get the same label.
    return word !== name && known.has(word) ? name : word;
  });
  return { type: 'names', names, labels: [...labels, 'any other'] };
}

function rangeCells(conditions: readonly Condition[]): RangeCells | InWords {
  const intervals = conditions.flatMap((condition) => condition.intervals);
  const texts = new Map<number, string>();
  for (const { low, high } of intervals) {
    for (const { position, text } of [low, high].filter((bound) => bound !== null)) {
      if ((texts.get(position) ?? text) !== text)
        return { type: 'words', why: 'Too close to draw' };
      texts.set(position, text);
    }
  }
  // A date reads as its whole day, so it can stand for its midnight only after ≥ and <.
  const datesSuffice = intervals.every(
    ({ low, high }) => low?.inclusive !== false && !high?.inclusive,
  );
  const ticks = [...texts]
    .sort(([a], [b]) => a - b)
    .map(([position, text]) => ({ position, label: tickLabel(text, datesSuffice) }));
  return { type: 'ranges', ticks };
}

function tickLabel(text: string, datesSuffice: boolean): string {
  const [, days] = /^P(\d+)D$/.exec(text) ?? [];
  if (days) return days === '1' ? '1 day' : `${days} days`;
  const [, date, time] = /^([-\d]+)T(.+?)(?::00)?Z$/.exec(text) ?? [];
  if (!date) return text;
  return datesSuffice && time === '00:00' ? date : `${date} ${time} UTC`;
}

/** For each cell, whether the condition allows it. No condition allows them all. */
export function allowedCells(scale: NameCells | RangeCells, condition?: Condition): boolean[] {
  if (scale.type === 'names') {
    if (!condition) return scale.labels.map(() => true);
    const listed = new Set<string | undefined>(condition.names);
    return scale.labels.map((_, cell) => listed.has(scale.names[cell]) !== condition.except);
  }
  const cells = new Array<boolean>(2 * scale.ticks.length + 1).fill(!condition);
  const cellOf = (bound: Bound) =>
    2 * scale.ticks.findIndex((tick) => tick.position === bound.position) + 1;
  for (const { low, high } of condition?.intervals ?? []) {
    const first = low ? cellOf(low) + (low.inclusive ? 0 : 1) : 0;
    const last = high ? cellOf(high) - (high.inclusive ? 0 : 1) : cells.length - 1;
    cells.fill(true, first, last + 1);
  }
  return cells;
}

/** The cells that at least one of the rules allows. */
export function project(
  scale: Scale & (NameCells | RangeCells),
  rules: readonly Rule[],
): boolean[] {
  const each = rules.map((rule) => allowedCells(scale, conditionOn(scale, rule)));
  return allowedCells(scale).map((_, cell) => each.some((allowed) => allowed[cell]));
}

export const conditionOn = (scale: Scale, rule: Rule) =>
  rule.conditions.find((condition) => condition.dimension === scale.dimension);
