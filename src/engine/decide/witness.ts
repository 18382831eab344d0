import { ALSO, BROAD_ACTIONS, ODRL, OWN, XSD, type Event, type Fact } from '../../model/index.js';
import {
  compareDecimals,
  intervalBetween,
  isSubtree,
  namesOf,
  naturalValue,
  toLiteral,
  type OrderedKind,
  type Value,
} from '../../values/index.js';
import { Budget } from '../budget.js';
import { align, type Alignment } from '../diagram/align.js';
import { Builder } from '../diagram/builder.js';
import { attributeOf, flagName, isAction, isAlso, isFlag } from '../diagram/dimension.js';
import { eventSearch } from '../diagram/walk.js';
import { findRule, isDiagram } from '../formula/events.js';
import { valueOfEntry } from '../hierarchy/paths.js';
import { isUnknown } from '../hierarchy/unknown.js';
import type { Diagram, Dimension, Events } from '../types.js';
import { describeEvent, type Choice } from '../words/describe-event.js';

/** An example event. However its missing values are filled in, it stays what it is claimed to be. */
export interface Witness extends Event {
  readonly text: string;
}

/** An event that both permit; undefined exactly when they are disjoint. */
export function findShared(a: Events, b: Events, budget = new Budget()): Witness | undefined {
  return findEither(a, b, true, budget);
}

/** An event that `a` permits and `b` does not; undefined exactly when a ⊆ b. */
export function findOutside(a: Events, b: Events, budget = new Budget()): Witness | undefined {
  return findEither(a, b, false, budget);
}

function findEither(a: Events, b: Events, inB: boolean, budget: Budget): Witness | undefined {
  if (isDiagram(a) && isDiagram(b)) return find(a, b, eventSearch(inB, budget));
  const rule = findRule(a, b, inB, budget);
  if (!rule) return undefined;
  // The conditions are independent, so each gives its own value, however many there are.
  const builder = new Builder(budget);
  const choices = rule.map(({ dimension, values }) => {
    const split = align(builder.test(dimension, values), true);
    return choose(split, preferredBranches(split).find((i) => split.left[i] === true) as number);
  });
  return { facts: factsOf(choices), text: describeEvent(choices) };
}

function find(
  a: Diagram,
  b: Diagram,
  exists: (a: Diagram, b: Diagram) => boolean,
): Witness | undefined {
  if (!exists(a, b)) return undefined;
  const choices: Choice[] = [];
  while (typeof a !== 'boolean' || typeof b !== 'boolean') {
    const split = align(a, b);
    const { left, right } = split;
    const branch = preferredBranches(split).find((i) =>
      exists(left[i] as Diagram, right[i] as Diagram),
    ) as number;
    choices.push(choose(split, branch));
    [a, b] = [left[branch] as Diagram, right[branch] as Diagram];
  }
  return { facts: factsOf(choices), text: describeEvent(choices) };
}

const FAMILIAR_ACTIONS = [...BROAD_ACTIONS.keys(), `${ODRL}read`, `${ODRL}distribute`];

/** Familiar actions before obscure ones, and negative values and flags last. */
function preferredBranches(split: Alignment): number[] {
  const rank = (branch: number): number => {
    if (split.type === 'ranges') {
      const high = split.cuts[branch];
      return high && compareDecimals(high.at, '0') < Number(!high.after) ? 1 : 0;
    }
    if (isAlso(split.dimension)) return branch < split.names.length ? 1 : 0;
    const { hierarchy } = split.dimension;
    const name = split.names[branch];
    if (hierarchy && !isAction(split.dimension)) {
      // An event with an unknown name might be neither permitted nor denied.
      if (name === undefined) return 2;
      return isSubtree(name)
        ? 1
        : isUnknown(name, hierarchy) && split.dimension.type === 'operand'
          ? 3
          : 0;
    }
    const familiar = isAction(split.dimension) ? FAMILIAR_ACTIONS.indexOf(name ?? '') : -1;
    return familiar < 0 ? FAMILIAR_ACTIONS.length : familiar;
  };
  return split.left.map((_, branch) => branch).sort((x, y) => rank(x) - rank(y));
}

function choose(split: Alignment, branch: number): Choice {
  const { dimension } = split;
  if (split.type === 'ranges') {
    const kind = (dimension as Dimension & { kind: OrderedKind }).kind;
    const interval = intervalBetween(split.cuts[branch - 1], split.cuts[branch]);
    return { dimension, value: { kind, at: naturalValue(interval, kind) } };
  }
  const name = split.names[branch];
  if (name !== undefined) return { dimension, value: { kind: 'name', text: valueOfEntry(name) } };
  const text = isFlag(dimension) ? 'false' : otherName(split.names);
  return { dimension, value: { kind: 'name', text }, noneOf: namesOf(split.names).names };
}

function otherName(taken: readonly string[]): string {
  const names = new Set(taken);
  let name = `${OWN}other`;
  for (let n = 2; names.has(name); n++) name = `${OWN}other-${n}`;
  return name;
}

function factsOf(choices: readonly Choice[]): Fact[] {
  return choices.flatMap(({ dimension, value, noneOf }): Fact | Fact[] => {
    if (dimension.type === 'member' && isAlso(dimension)) {
      return noneOf
        ? []
        : { attribute: ALSO, ...literalOf({ kind: 'name', text: dimension.name }) };
    }
    if (isFlag(dimension)) {
      return {
        attribute: flagName(dimension),
        value: toLiteral(value).text,
        datatype: `${XSD}boolean`,
      };
    }
    return { attribute: attributeOf(dimension), ...literalOf(value), ...qualifiersOf(dimension) };
  });
}

function literalOf(value: Value): Pick<Fact, 'value' | 'datatype'> {
  const { text, datatype } = toLiteral(value);
  return { value: text, datatype };
}

function qualifiersOf(dimension: Dimension): Pick<Fact, 'unit' | 'scope'> {
  if (dimension.type !== 'operand') return {};
  const { unit, scope } = dimension;
  return { ...(unit !== undefined && { unit }), ...(scope && { scope }) };
}
