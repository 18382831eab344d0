import type { Constraint, Policy, Problem, Reading, Rule } from '../../model/index.js';
import { flatMap } from '../../values/index.js';
import type { Budget } from '../budget.js';
import { isWithin, meet } from '../formula/events.js';
import { doubtAmong } from '../hierarchy/unknown.js';
import { reachIn } from '../meaning/also-reach.js';
import { flaggedRules } from '../meaning/also.js';
import { allDuties } from '../meaning/duty.js';
import { unimplied } from '../meaning/obligations.js';
import { RuleEvents } from '../meaning/rule-events.js';
import { describeAll, describePart, listOf } from '../words/describe-part.js';
import { inEitherForm, type Matcher } from '../written/either-form.js';
import {
  matched,
  matchedParts,
  remainder,
  rulesIn,
  type Matched,
  type Rules,
} from '../written/matched.js';
import { partsOf, ruleOf } from '../written/parts.js';
import { about, placeOf } from './places.js';

/** What the author of a policy could leave out, or may not have meant. */
export function findings(policy: Policy, reading: Reading, budget: Budget): Problem[] {
  return inEitherForm(budget, (builder) => findWith(new RuleEvents(reading, builder), policy));
}

function findWith(matcher: Matcher, policy: Policy): Problem[] {
  const rules = rulesIn(policy, matcher);
  const withDuties = (rule: Rule): Rule[] => [rule, ...flatMap(rule.duties, withDuties)];
  const all = flatMap(
    [...policy.permissions, ...policy.prohibitions, ...policy.obligations],
    withDuties,
  );
  const inherited = new Set(policy.shared?.constraints);
  // An unknown name may lie anywhere, so a rule that seems to add nothing may be what excludes it.
  const isDoubted = doubtAmong(all, matcher.reading);
  const sure = all.filter((rule) => !isDoubted(rule));
  const found = [
    // The warning VOID_POLICY says all that there is to say about which rule wins.
    ...(rules.isVoid ? [] : ofRules(policy, rules, isDoubted, matcher)),
    ...impliedObligations(
      policy.obligations.filter((rule) => !isDoubted(rule)),
      matcher,
    ),
    ...flatMap(sure, (rule) => spareConstraints(rule, inherited, matcher)),
  ];
  return [...new Map(found.map((one) => [`${one.path} ${one.message}`, one])).values()];
}

const isAmong = (some: Matched['duties'], all: Matched['duties']): boolean =>
  some.every(({ hash }) => all.some((duty) => duty.hash === hash));

function ofRules(
  policy: Policy,
  { permissions, prohibitions }: Rules,
  isDoubted: (rule: Rule) => boolean,
  matcher: Matcher,
) {
  const { reading, builder } = matcher;
  const found: Problem[] = [];
  const report = (code: string, noun: string, { rule }: Matched, what: string) => {
    if (isDoubted(rule)) return;
    found.push(about(rule, code, `The ${noun} (${describeAll(partsOf(rule), reading)}) ${what}.`));
  };
  // Rules on thousands of different assets are told apart without a look at their events.
  const isPlain = ({ targets }: Rule) =>
    targets.length === 1 && targets[0]?.name !== undefined && !hasCollections;
  const hasCollections =
    reading.vocabulary !== undefined ||
    [...permissions, ...prohibitions].some(({ rule }) =>
      rule.targets.some(({ isCollection }) => isCollection),
    );
  const touching = <One extends Matched>(one: Matched, others: readonly One[]) => {
    builder.budget.spendOnNode(others.length >> 3);
    const targets = one.rule.targets.map(({ name }) => name);
    const mayMeet = ({ rule }: Matched) =>
      !isPlain(rule) || !isPlain(one.rule) || targets.includes(rule.targets[0]?.name);
    return others.filter(
      (other) => mayMeet(other) && meet(one.events, other.events, builder.budget),
    );
  };
  /** The places of the rules that together cover one, or of a single one that does. */
  const coverOf = (one: Matched, others: readonly Matched[]): string | undefined => {
    const near = touching(one, others);
    const single = near.find(({ events }) => isWithin(one.events, events, builder.budget));
    if (!single && remainder(one.events, near, matcher) !== false) return undefined;
    const places = (single ? [single] : near).map(({ rule }) => placeOf(rule));
    return listOf([...new Set(places)], 'and');
  };

  // From the last to the first, so that of two equal rules only the later is reported.
  const granting = new Set(permissions.filter(({ events }) => events !== false));
  for (const permission of permissions.slice(0, policy.permissions.length).reverse()) {
    if (!granting.delete(permission)) continue;
    const final = prohibitions.filter(({ duties }) => duties.length === 0);
    const shadow = permission.prevails ? undefined : coverOf(permission, final);
    if (shadow) {
      report('SHADOWED_RULE', 'permission', permission, `is all taken away by ${shadow}`);
      continue;
    }
    const mayYield = !permission.prevails || touching(permission, prohibitions).length === 0;
    const others = [...granting].filter(
      (other) => (other.prevails || mayYield) && isAmong(other.duties, permission.duties),
    );
    const cover = coverOf(permission, others);
    if (cover) report('REDUNDANT_RULE', 'permission', permission, `adds nothing to ${cover}`);
    else granting.add(permission);
  }
  found.reverse();

  const reach = reachIn(policy, reading);
  const withFlags = (one: Matched): Matched => {
    const flagged = flaggedRules([one.rule], reach, reading, builder.budget);
    const events = flagged.map((rule) => matched(rule, matcher).events);
    return { ...one, events: builder.any([one.events, ...events]) };
  };
  const written = prohibitions.slice(0, policy.prohibitions.length).map(withFlags);
  const forbidding = new Set(written.filter(({ events }) => events !== false));
  const yielding = permissions.filter(({ prevails }) => !prevails);
  const prevailing = permissions.filter(({ prevails, duties }) => prevails && duties.length === 0);
  const start = found.length;
  for (const prohibition of written.toReversed()) {
    if (!forbidding.delete(prohibition)) continue;
    const effective = {
      ...prohibition,
      events: remainder(prohibition.events, prevailing, matcher),
    };
    if (touching(effective, yielding).length === 0) {
      const why = touching(prohibition, permissions).length
        ? 'the permissions prevail over it'
        : 'nothing that it names is permitted';
      report('IDLE_PROHIBITION', 'prohibition', prohibition, `takes nothing away: ${why}`);
      continue;
    }
    // Another covers it only if it is at least as hard to remedy.
    const others = [...forbidding].filter(
      ({ duties }) =>
        duties.length === 0 ||
        (prohibition.duties.length > 0 && isAmong(prohibition.duties, duties)),
    );
    const cover = coverOf(prohibition, others);
    if (cover) report('REDUNDANT_RULE', 'prohibition', prohibition, `adds nothing to ${cover}`);
    else forbidding.add(prohibition);
  }
  return [...found.slice(0, start), ...found.slice(start).reverse()];
}

function impliedObligations(obligations: readonly Rule[], matcher: Matcher): Problem[] {
  const owed = new Map(obligations.map((rule) => [rule, allDuties([rule], matcher.diagrams)]));
  const found: Problem[] = [];
  for (const [rule, duties] of [...owed].reverse()) {
    owed.delete(rule);
    const others = flatMap(owed.values(), (each) => each);
    matcher.builder.budget.spendOnNode(others.length);
    if (unimplied(duties, others, matcher.builder.budget).length > 0) {
      owed.set(rule, duties);
      continue;
    }
    const text = describeAll(partsOf(rule), matcher.reading);
    const message = `The obligation (${text}) is met by whoever meets the others.`;
    found.unshift(about(rule, 'REDUNDANT_RULE', message));
  }
  return found;
}

/** The constraints that the rest of their rule implies, and alternatives that add nothing. */
function spareConstraints(rule: Rule, inherited: ReadonlySet<Constraint>, matcher: Matcher) {
  const { builder, reading } = matcher;
  const found: Problem[] = [];
  let parts = matchedParts(rule, matcher);
  const whole = builder.settle(builder.all(parts.map(({ events }) => events)));
  if (whole === false) return found;
  for (const one of parts.toReversed()) {
    const { part } = one;
    if (part.type !== 'constraint' || inherited.has(part.constraint)) continue;
    const others = parts.filter((other) => other !== one);
    const rest = builder.all(others.map(({ events }) => events));
    const report = (text: string, why: string) =>
      found.unshift(about(rule, 'REDUNDANT_CONSTRAINT', `The ${text} ${why}.`));
    if (isWithin(rest, one.events, builder.budget)) {
      parts = others;
      const why = one.events === true ? 'always holds' : 'follows from the rest of its rule';
      report(`constraint (${describePart(part, reading)})`, why);
    } else if (part.constraint.type === 'or') {
      const eventsOf = (constraint: Constraint) => ({
        constraint,
        events: matcher.of(ruleOf({ ...part, constraint })),
      });
      let alternatives = part.constraint.operands.map(eventsOf);
      for (const alternative of alternatives.toReversed()) {
        const left = alternatives.filter((other) => other !== alternative);
        if (remainder(builder.and(rest, alternative.events), left, matcher) !== false) continue;
        alternatives = left;
        const text = describePart({ ...part, constraint: alternative.constraint }, reading);
        report(`alternative (${text})`, 'adds nothing to its rule');
      }
    }
  }
  return found;
}
