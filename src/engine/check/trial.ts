import { ANY_EVENT, TARGET } from '../../model/index.js';
import { flatMap } from '../../values/index.js';
import { isWithin, meet } from '../formula/events.js';
import { distinctDuties } from '../meaning/duty.js';
import type { Events, Dimension, Duty } from '../types.js';
import { adopted, type Matcher } from '../written/either-form.js';
import { remainder, type Matched, type MatchedPart, type Permission } from '../written/matched.js';
import { accepts, burdenOf, leftOver } from './accept.js';
import { certainIn } from './certain.js';
import { CLOCK, from, onOneClock, withNoTimeElapsed } from './clock.js';
import type { Request, Wish } from './request.js';

/** An offer as a check sees it. The events of its rules are on the one clock. */
export interface Terms {
  readonly permissions: readonly Permission[];
  readonly prohibitions: readonly Matched[];
  readonly obligations: readonly Duty[];
  /** What is taken as wanted. */
  readonly target?: string;
}

/** One permission of a request, held against one offer. */
export class Trial {
  /** What is asked for, with the target and the elapsed time filled in. */
  readonly asked: Events;
  readonly parts: MatchedPart[];
  /** The offer's rules that match some of it. */
  readonly permissions: readonly Permission[];
  readonly prohibitions: readonly Matched[];
  readonly #choices = new Map<string, number[]>();

  constructor(
    readonly wish: Wish,
    private readonly request: Request,
    readonly terms: Terms,
    private readonly matcher: Matcher,
  ) {
    const { builder } = matcher;
    this.parts = [...wish.parts];
    let asked = adopted(wish.events, builder);
    if (terms.target !== undefined) {
      const choices = [{ name: terms.target, refinements: [] }];
      const events = matcher.of({ ...ANY_EVENT, targets: choices });
      this.parts.push({ part: { type: 'role', role: TARGET, choices }, events });
      asked = builder.and(asked, events);
    }
    if (!wish.namesElapsedTime) {
      const rules = [...terms.permissions, ...terms.prohibitions];
      asked = withNoTimeElapsed(asked, rules, builder);
    }
    this.asked = asked = builder.settle(asked);
    const applies = ({ events }: Matched) => meet(asked, events, builder.budget);
    this.permissions = terms.permissions.filter(applies);
    this.prohibitions = terms.prohibitions.filter(applies);
  }

  /** The places of the request's duties and obligations that accept this one. */
  readonly choices = (duty: Duty): number[] => {
    const { acceptances } = this.wish;
    if (acceptances.length === 0) return [];
    let places = this.#choices.get(duty.hash);
    if (!places) {
      const { builder } = this.matcher;
      const asked = burdenOf(duty, this.#timed(duty));
      const future = builder.test(CLOCK, from(this.request.at));
      places = flatMap(acceptances.keys(), (place) => {
        builder.budget.spend();
        return accepts(acceptances[place]!, asked, future, builder) ? place : [];
      });
      this.#choices.set(duty.hash, places);
    }
    return places;
  };

  #timed({ events }: Duty): Events {
    return onOneClock(events, this.matcher.reading, this.request.at, this.matcher.builder);
  }

  canBeMet(duty: Duty): boolean {
    const { builder } = this.matcher;
    return meet(this.#timed(duty), builder.test(CLOCK, from(this.request.at)), builder.budget);
  }

  /** What the request does not accept, of these duties together with the offer's obligations. */
  unaccepted(duties: readonly Duty[]): Duty[] {
    const { obligations } = this.terms;
    if (duties.length + obligations.length === 0) return [];
    // One that the request has word for word is seated first, as it could not be added again.
    const isOwn = ({ hash }: Duty) => this.wish.acceptances.some(({ duty }) => duty.hash === hash);
    const all = distinctDuties([...obligations, ...duties]);
    all.sort((a, b) => Number(isOwn(b)) - Number(isOwn(a)));
    return leftOver(all, this.choices, this.matcher.builder.budget);
  }

  /** The permissions whose duties are accepted, and the obligations with them. */
  accepted(): Permission[] {
    return this.permissions.filter(({ duties }) => this.unaccepted(duties).length === 0);
  }

  /** The events of `region` that these permissions leave unpermitted. No remedy is fulfilled. */
  refused(region: Events, permissions: readonly Permission[]): Events {
    const { builder } = this.matcher;
    const prevailing = permissions.filter(({ prevails }) => prevails);
    const others = permissions.filter(({ prevails }) => !prevails);
    const open = this.#uncovered(region, prevailing);
    const prohibited = this.prohibitions.map(({ events }) => builder.and(open, events));
    return builder.settle(builder.any([this.#uncovered(open, others), ...prohibited]));
  }

  #uncovered(region: Events, permissions: readonly Permission[]): Events {
    const { budget } = this.matcher.builder;
    if (permissions.some(({ events }) => isWithin(region, events, budget))) return false;
    return remainder(region, permissions, this.matcher);
  }

  /** The events asked for that one permission permits, if its duties are fulfilled. */
  permittedBy({ events, prevails }: Permission): Events {
    const { builder } = this.matcher;
    const matching = builder.settle(builder.and(this.asked, events));
    return prevails ? matching : remainder(matching, this.prohibitions, this.matcher);
  }

  /** Events of `region` that are permitted whatever holds where the request is silent. */
  certain(
    region: Events,
    permissions: readonly Permission[],
    alsoChosen: readonly Dimension[] = [],
  ): Events {
    const isChosen = ({ key }: Dimension) =>
      this.wish.constrained.has(key) || alsoChosen.some((one) => one.key === key);
    const refused = this.refused(region, permissions);
    return certainIn(region, refused, isChosen, this.matcher.builder);
  }
}
