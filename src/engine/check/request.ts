import {
  ANY_EVENT,
  COMMERCIAL_USE,
  currentAction,
  isOutsideAction,
  ODRL,
  type Named,
  type Policy,
  type Reading,
  type Rule,
} from '../../model/index.js';
import { flatMap, type Decimal } from '../../values/index.js';
import type { Budget } from '../budget.js';
import { dimensionsOf } from '../diagram/dimension.js';
import { ANY, type Reach } from '../meaning/also-reach.js';
import { flaggedRules } from '../meaning/also.js';
import { allDuties } from '../meaning/duty.js';
import { withImpliedPermission } from '../meaning/empty-policy.js';
import { RuleEvents } from '../meaning/rule-events.js';
import type { Events } from '../types.js';
import { inEitherForm, type Sets } from '../written/either-form.js';
import { matched, matchedParts, remainder, rulesIn, type MatchedPart } from '../written/matched.js';
import { operandsOf, partsOf, type Part } from '../written/parts.js';
import { burdenOf, type Acceptance } from './accept.js';
import {
  CLOCK,
  DATE_TIME,
  ELAPSED_TIME,
  exactly,
  from,
  isClock,
  onOneClock,
  withNoTimeElapsed,
} from './clock.js';
import { usesOf, type Uses } from './doubts.js';
import { speaksOfTarget } from './target.js';

/** One permission of a request. */
export interface Wish {
  /** On the one clock, and less what the request prohibits. Never empty. */
  readonly events: Events;
  readonly parts: readonly MatchedPart[];
  /** The keys of the dimensions that it constrains. */
  readonly constrained: ReadonlySet<string>;
  readonly namesElapsedTime: boolean;
  readonly acceptances: readonly Acceptance[];
}

/** A request, made ready for the offers of one reading. Plain data. */
export interface Request {
  readonly at: Decimal;
  readonly reading: Reading;
  /** None if it permits nothing from `at` on. */
  readonly wishes: readonly Wish[];
  /** A permission names a target. */
  readonly namesTarget: boolean;
  /** Some rule does, so that it matters which dataset an offer is for. */
  readonly mentionsTarget: boolean;
  readonly uses: Uses;
  /** It would permit something, were it not for the clock. */
  readonly liesInThePast: boolean;
}

/** Whatever a request prohibits, it rules out as a flag too: it cannot know what offers flag. */
const EVERY_FLAG: Reach = (part, name) =>
  part !== 'actions' || isOutsideAction(name) || currentAction(name) === COMMERCIAL_USE
    ? ANY
    : undefined;

export function requestOf(written: Policy, given: Reading, at: Decimal, budget: Budget): Request {
  const reading = { ...given, defaultEffect: 'PROHIBIT' } as const;
  const policy = withImpliedPermission(written, reading);
  return inEitherForm(budget, (builder) => prepare(policy, reading, at, builder));
}

function prepare(policy: Policy, reading: Reading, at: Decimal, builder: Sets): Request {
  const { budget } = builder;
  const matcher = new RuleEvents(reading, builder);
  const timed = (events: Events) => onOneClock(events, reading, at, builder);

  const { permissions, isVoid } = rulesIn(policy, matcher);
  const own = policy.conflict === 'perm' ? [] : policy.prohibitions;
  const ruledOut = [...own, ...flaggedRules(own, EVERY_FLAG, reading, budget)].map((rule) => ({
    events: timed(matched(rule, matcher).events),
  }));

  const shared = policy.shared ?? ANY_EVENT;
  const acceptancesOf = (duties: readonly Rule[], about: Events): Acceptance[] =>
    allDuties(duties, matcher.diagrams).map((duty) => ({
      ...burdenOf(duty, timed(duty.events)),
      about,
    }));
  const obligations = acceptancesOf(
    policy.obligations.map((rule) => withoutParties(rule, shared)),
    matcher.of({ ...ANY_EVENT, targets: shared.targets }),
  );

  const now: Part = {
    type: 'constraint',
    constraint: {
      type: 'atomic',
      operand: DATE_TIME,
      operator: `${ODRL}eq`,
      values: [{ kind: 'instant', at }],
    },
  };
  let liesInThePast = false;
  const wishes = flatMap(isVoid ? [] : permissions, ({ rule, events: all }): Wish | never[] => {
    const operands = flatMap(partsOf(rule), operandsOf);
    const namesClock = operands.some((said) => isClock(said, reading));
    const when = builder.test(CLOCK, namesClock ? from(at) : exactly(at));
    const ahead = builder.settle(builder.and(timed(all), when));
    liesInThePast ||= all !== false && ahead === false;
    const namesElapsedTime = operands.some(
      ({ operand, scope }) => operand === ELAPSED_TIME && !scope,
    );
    const asked = namesElapsedTime ? ahead : withNoTimeElapsed(ahead, ruledOut, builder);
    const events = remainder(asked, ruledOut, matcher);
    if (events === false) return [];
    const parts = matchedParts(rule, matcher).map((one) => ({ ...one, events: timed(one.events) }));
    if (!namesClock) parts.push({ part: now, events: when });
    return {
      events,
      parts,
      constrained: new Set(
        dimensionsOf(when, ...parts.map((one) => one.events)).map(({ key }) => key),
      ),
      namesElapsedTime,
      acceptances: [...acceptancesOf(rule.duties, true), ...obligations],
    };
  });
  const namesTarget = policy.permissions.some(speaksOfTarget);
  const mentionsTarget = namesTarget || policy.prohibitions.some(speaksOfTarget);
  return {
    at,
    reading,
    wishes,
    namesTarget,
    mentionsTarget,
    uses: usesOf(policy, reading),
    liesInThePast,
  };
}

/** The reader copies the parties of a policy to its obligations, which would narrow these. */
function withoutParties(rule: Rule, shared: Rule): Rule {
  const without = (own: readonly Named[], copied: readonly Named[]) =>
    own.filter(({ name }) => !copied.some((party) => party.name === name));
  return {
    ...rule,
    assignees: without(rule.assignees, shared.assignees),
    assigners: without(rule.assigners, shared.assigners),
    roles: rule.roles.map(({ role, names }) => {
      const copied = shared.roles.find((other) => other.role === role)?.names ?? [];
      return { role, names: names.filter((name) => !copied.includes(name)) };
    }),
  };
}
