import { type Policy, type Reading, type Rule } from '../../model/index.js';
import { flatMap } from '../../values/index.js';
import type { Budget } from '../budget.js';
import { allDuties, distinctDuties } from '../meaning/duty.js';
import { withImpliedPermission } from '../meaning/empty-policy.js';
import { strongestObligations } from '../meaning/obligations.js';
import { RuleEvents } from '../meaning/rule-events.js';
import type { Events, Duty, Meaning } from '../types.js';
import { inEitherForm, type Sets } from '../written/either-form.js';
import { rulesIn, type Matched } from '../written/matched.js';
import { ruleOf } from '../written/parts.js';
import { soleTarget } from './target.js';
import { onOneClock } from './clock.js';
import { doubtsBetween, usesOf } from './doubts.js';
import { nearestNeeds, type Needs, type Workshop } from './needs.js';
import type { Request } from './request.js';
import { Trial, type Terms } from './trial.js';
import {
  describeConflict,
  describeNeeds,
  describeOwed,
  describeShares,
  permissionsUsed,
} from './unmet.js';
import { isAtLeast, judge, type Usability } from './usability.js';

export interface Offered {
  readonly policy: Policy;
  readonly reading: Reading;
  readonly meaning: Meaning;
  readonly dataset?: string;
}

export interface Checked {
  readonly usability: Usability;
  readonly unmet: string[];
  readonly duties: string[];
  /** For CONDITIONAL, what `unmet` puts into words. */
  readonly needs?: Needs;
}

/** How much of a request an offer permits, and what stands in the way of the rest. */
export function check(offer: Offered, request: Request, budget: Budget): Checked {
  const checked = inEitherForm(budget, (builder) => checkWith(builder, offer, request));
  // An unknown value may lie anywhere, and so within what is prohibited.
  const doubts = doubtsBetween(usesOf(offer.policy, offer.reading), request.uses);
  if (doubts.length === 0) return checked;
  const isUsable = isAtLeast(checked.usability, 'SOME');
  return isUsable
    ? { usability: 'CONDITIONAL', unmet: doubts, duties: checked.duties }
    : { ...checked, unmet: [...checked.unmet, ...doubts] };
}

export function checkWith(builder: Sets, offer: Offered, request: Request): Checked {
  const { reading } = offer;
  const { budget } = builder;
  const matcher = new RuleEvents(reading, builder);
  const timed = (events: Events) => onOneClock(events, reading, request.at, builder);
  const shop: Workshop = { builder, reading, eventsOf: (part) => timed(matcher.of(ruleOf(part))) };

  const policy = withImpliedPermission(offer.policy, reading);
  const { permissions, prohibitions, isVoid } = rulesIn(policy, matcher);
  if (isVoid) return { usability: 'NONE', unmet: ['it is void: its rules conflict'], duties: [] };
  const onClock = <One extends Matched>(one: One): One => ({ ...one, events: timed(one.events) });
  // An offer that names no target is about its dataset, and not about any that a request names.
  const onDataset = <One extends Matched>(one: One): One => {
    const { dataset: name } = offer;
    if (name === undefined || !request.namesTarget || one.rule.targets.length > 0) return one;
    const rule = { ...one.rule, targets: [{ name, refinements: [] }] };
    return { ...one, rule, events: matcher.of(rule) };
  };
  const terms: Terms = {
    permissions: permissions.map(onDataset).map(onClock),
    prohibitions: prohibitions.map(onClock),
    obligations: strongestObligations(allDuties(policy.obligations, matcher.diagrams), budget),
    target: request.namesTarget ? undefined : wantedTarget({ ...offer, policy }),
  };

  const trials = request.wishes.map((wish) => new Trial(wish, request, terms, matcher));
  const verdict = judge(trials, builder);
  const { usability } = verdict;
  if (usability === 'NONE') return { usability, unmet: describeConflict(trials, shop), duties: [] };
  const owed = (duties: readonly Duty[]) =>
    distinctDuties([...duties, ...terms.obligations]).map((duty) => describeOwed(duty, trials[0]!));
  if (usability === 'CONDITIONAL') {
    const needs = nearestNeeds(trials, shop);
    const duties = owed(needs.permission.duties);
    return { usability, unmet: describeNeeds(needs, shop), duties, needs };
  }
  const used = flatMap(verdict.shares, (share) =>
    share.permissions.some(({ duties }) => duties.length > 0) ? permissionsUsed(share, shop) : [],
  );
  return {
    usability,
    unmet: usability === 'ALL' ? [] : describeShares(verdict, trials, shop),
    duties: owed(flatMap(used, ({ duties }) => duties)),
  };
}

/** The target that the whole offer shares, or else its dataset. */
function wantedTarget({ policy, reading, meaning, dataset }: Offered): string | undefined {
  const { permissions, prohibitions } = policy;
  const permitted = soleTarget(meaning.permitted);
  if (permitted !== undefined && (dataset ?? permitted) === permitted) return permitted;
  const name = permissions[0]?.targets[0]?.name;
  const namesNoOther = ({ targets }: Rule) => targets.every((one) => one.name === name);
  const isShared =
    reading.defaultEffect === 'PROHIBIT' &&
    permissions.every((rule) => rule.targets.length > 0 && namesNoOther(rule)) &&
    prohibitions.every(namesNoOther);
  return (isShared ? name : undefined) ?? dataset;
}
