import { flatMap } from '../../values/index.js';
import { dimensionsOf } from '../diagram/dimension.js';
import { isWithin, meet } from '../formula/events.js';
import type { Events, Duty } from '../types.js';
import type { Matcher } from '../written/either-form.js';
import { remainder, type MatchedPart, type Permission } from '../written/matched.js';
import { constraintParts, partsOf, type Part } from '../written/parts.js';
import type { Trial } from './trial.js';

/** Parts that must hold, or that must not hold all at once. */
export interface Need {
  readonly holds: boolean;
  readonly parts: readonly Part[];
  /** The events that satisfy it. */
  readonly events: Events;
}

/** What one permission of a request lacks for the offer to be usable. */
export interface Needs {
  readonly trial: Trial;
  readonly permission: Permission;
  readonly conditions: readonly Need[];
  readonly duties: readonly Duty[];
}

export interface Workshop extends Pick<Matcher, 'builder' | 'reading'> {
  /** The events of a part, on the one clock. */
  eventsOf(part: Part): Events;
}

/** So many of the rules that look nearest are tried in earnest. */
const TRIED = 4;

/** The fewest further conditions and duties that some rule asks for. The offer is CONDITIONAL. */
export function nearestNeeds(trials: readonly Trial[], shop: Workshop): Needs {
  const candidates = flatMap(trials, (trial) =>
    flatMap(trial.permissions, (permission): Needs | never[] => {
      if (trial.permittedBy(permission) === false) return [];
      const conditions = conditionsOf(trial, permission, shop);
      return { trial, permission, conditions, duties: trial.unaccepted(permission.duties) };
    }),
  );
  const nearestFirst = (all: Needs[]) =>
    all
      .map((needs) => ({ needs, distance: distanceOf(needs) }))
      .sort((a, b) => a.distance - b.distance)
      .map(({ needs }) => needs);
  const tried = nearestFirst(candidates).slice(0, TRIED);
  return nearestFirst(tried.map((needs) => withNoneToSpare(needs, shop)))[0]!;
}

/** A duty that nobody can meet is further than any number of others. */
function distanceOf({ trial, conditions, duties }: Needs): number {
  const isImpossible = duties.some((duty) => !trial.canBeMet(duty));
  return conditions.length + duties.length + (isImpossible ? 1e9 : 0);
}

/** All that the permission, and the prohibitions that touch it, ask beyond the request. */
export function conditionsOf(trial: Trial, permission: Permission, shop: Workshop): Need[] {
  const { builder } = shop;
  const open = (parts: readonly Part[], region: Events): MatchedPart[] =>
    flatMap(parts, (part) => inRegion(part, region, shop)).filter(
      ({ events }) => !isWithin(region, events, builder.budget),
    );
  const matching = builder.and(trial.asked, permission.events);
  const prohibitions = permission.prevails ? [] : trial.prohibitions;
  return [
    ...open(partsOf(permission.rule), trial.asked).map(({ part, events }) => ({
      holds: true,
      parts: [part],
      events,
    })),
    ...prohibitions
      .filter(({ events }) => meet(matching, events, builder.budget))
      .map(({ rule }) => {
        const parts = open(partsOf(rule), matching);
        const events = builder.not(builder.all(parts.map((one) => one.events)));
        return { holds: false, parts: parts.map(({ part }) => part), events };
      }),
  ];
}

/** The part without the alternatives that no event of the region has. */
function inRegion(part: Part, region: Events, shop: Workshop): MatchedPart[] {
  if (part.type === 'constraint' && part.constraint.type === 'or') {
    const { constraint, scope } = part;
    const operands = constraint.operands.filter((one) =>
      meet(region, shop.eventsOf({ ...part, constraint: one }), shop.builder.budget),
    );
    if (operands.length < constraint.operands.length) {
      const parts = constraintParts([{ ...constraint, operands }], scope);
      return flatMap(parts, (one) => inRegion(one, region, shop));
    }
  }
  return [{ part, events: shop.eventsOf(part) }];
}

function withNoneToSpare(needs: Needs, shop: Workshop): Needs {
  const { builder } = shop;
  const { trial, duties } = needs;
  const granted = new Set(duties.map(({ hash }) => hash));
  const permissions = trial.permissions.filter((one) => {
    const lacking = trial.unaccepted(one.duties);
    return lacking.every(({ hash }) => granted.has(hash));
  });
  const suffice = (conditions: readonly Need[]): boolean => {
    const excluded = conditions.map(({ events }) => ({ events: builder.not(events) }));
    // A request that takes on a condition constrains its dimensions, and so may choose their values.
    const chosen = dimensionsOf(
      ...conditions.filter(({ holds }) => holds).map(({ events }) => events),
    );
    return trial.certain(remainder(trial.asked, excluded, shop), permissions, chosen) !== false;
  };
  let { conditions } = needs;
  for (let before = Infinity; conditions.length < before;) {
    before = conditions.length;
    for (const condition of conditions) {
      const others = conditions.filter((one) => one !== condition);
      if (suffice(others)) conditions = others;
    }
  }
  return { ...needs, conditions };
}
