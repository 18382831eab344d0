import { ANY_EVENT, type Policy, type Rule } from '../../model/index.js';
import { flaggedProhibitions } from '../meaning/also.js';
import { allDuties } from '../meaning/duty.js';
import { meetWithoutFlags, withoutAssignerNames } from '../meaning/effects.js';
import type { Events, Duty } from '../types.js';
import type { Matcher } from './either-form.js';
import { partsOf, ruleOf, type Part } from './parts.js';

/** A permission or prohibition as written, with the events that it matches whatever its duties. */
export interface Matched {
  readonly rule: Rule;
  readonly events: Events;
  readonly duties: readonly Duty[];
}

export interface Permission extends Matched {
  /** It holds even where a prohibition does. */
  readonly prevails: boolean;
}

/** An event is permitted when a permission matches it, and that prevails or no prohibition does. */
export interface Rules {
  /** Under `defaultEffect: PERMIT`, the last is one that nobody wrote, for every event. */
  readonly permissions: readonly Permission[];
  /** Those that were written, and then those that they stand for by flag. */
  readonly prohibitions: readonly Matched[];
  readonly isVoid: boolean;
}

export interface MatchedPart {
  readonly part: Part;
  readonly events: Events;
}

export function matched(written: Rule, matcher: Matcher): Matched {
  const rule = withoutAssignerNames(written);
  const events = matcher.builder.settle(matcher.of(rule));
  return { rule, events, duties: allDuties(rule.duties, matcher.diagrams) };
}

export function matchedParts(rule: Rule, matcher: Matcher): MatchedPart[] {
  return partsOf(rule).map((part) => ({ part, events: matcher.of(ruleOf(part)) }));
}

/** The rules of a policy, each with its own events. They are never put together. */
export function rulesIn(policy: Policy, matcher: Matcher): Rules {
  const { builder, reading } = matcher;
  const { conflict } = policy;
  const permitsByDefault = reading.defaultEffect === 'PERMIT';
  const prevails = permitsByDefault ? conflict !== 'prohibit' : conflict === 'perm';
  const permissions = policy.permissions.map((rule) => ({ ...matched(rule, matcher), prevails }));
  const written = policy.prohibitions.map((rule) => matched(rule, matcher));
  const isVoid =
    conflict === 'invalid' &&
    permissions.some((granted) =>
      written.some((forbidden) => {
        builder.budget.spend();
        // Whoever fulfils the duties has then met the remedies too.
        const isRemedied =
          forbidden.duties.length > 0 &&
          forbidden.duties.every(({ hash }) => granted.duties.some((duty) => duty.hash === hash));
        return !isRemedied && meetWithoutFlags(granted.events, forbidden.events, builder);
      }),
    );
  if (permitsByDefault) {
    permissions.push({ rule: ANY_EVENT, events: true, duties: [], prevails: false });
  }
  const flagged = flaggedProhibitions(policy, reading, builder.budget);
  const prohibitions = [...written, ...flagged.map((rule) => matched(rule, matcher))];
  return { permissions, prohibitions, isVoid };
}

/** The events of `region` that none of the others has. */
export function remainder(
  region: Events,
  others: readonly { readonly events: Events }[],
  { builder }: Pick<Matcher, 'builder'>,
): Events {
  if (others.length === 0) return region;
  const covered = builder.any(others.map(({ events }) => events));
  return builder.settle(builder.minus(region, covered));
}
