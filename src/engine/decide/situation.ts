import { rulesOf, type Policy, type Problem, type Reading, type Rule } from '../../model/index.js';
import { once } from '../../values/index.js';
import type { Budget } from '../budget.js';
import { dutyDimension } from '../diagram/dimension.js';
import { FormulaBuilder } from '../formula/builder.js';
import { dutiesWithin } from '../hierarchy/atoms.js';
import { allDuties } from '../meaning/duty.js';
import { effectsOf, permittedBy } from '../meaning/effects.js';
import { withImpliedPermission } from '../meaning/empty-policy.js';
import { memberName } from '../meaning/lower.js';
import { strongestObligations } from '../meaning/obligations.js';
import { RuleEvents } from '../meaning/rule-events.js';
import type { Duty, EventNode, Events } from '../types.js';
import { reasonsIn, type Decision, type Known } from '../why/reasons.js';
import { doubtsAbout, withDoubts } from './doubts.js';
import { hasOwnTime } from './duty-time.js';
import type { ReadFact, ValueLookup } from './facts.js';
import { withSettledDuties, type Ruling } from './stated-duties.js';

/** `FULFILLED` takes a permission's duty that nothing decides as one that will be met. */
export type UnstatedDuties = 'UNKNOWN' | 'FULFILLED';

/** What evaluation needs of the rules as written, because their meaning no longer shows it. */
export class Situation {
  readonly #policy: Policy;
  readonly #matcher: RuleEvents<EventNode>;
  readonly #duties: readonly Rule[];
  readonly #remedies: readonly Rule[];
  readonly #uids: ReadonlySet<string | undefined>;
  readonly #doubtsInRules: (event: ValueLookup) => string[];
  readonly #doubtsInDuties: (event: ValueLookup) => string[];
  readonly #meanings = new Map<Rule, Duty[]>();
  readonly #reasons = new Map<string, ReturnType<typeof reasonsIn>>();
  readonly #permitted = new Map<string, Events>();

  constructor(
    written: Policy,
    reading: Reading,
    private readonly unstated: UnstatedDuties,
    budget: Budget,
  ) {
    const policy = (this.#policy = withImpliedPermission(written, reading));
    const { permissions, prohibitions, obligations } = policy;
    this.#matcher = new RuleEvents(reading, new FormulaBuilder(budget));
    this.#duties = [...new Set(permissions.flatMap(({ duties }) => duties))];
    this.#remedies = [...new Set(prohibitions.flatMap(({ duties }) => duties))];
    this.#uids = new Set([...this.#duties, ...this.#remedies].map(({ uid }) => uid));
    this.#doubtsInRules = doubtsAbout([...permissions, ...prohibitions], reading);
    this.#doubtsInDuties = doubtsAbout([...obligations, ...dutiesWithin(rulesOf(policy))], reading);
  }

  /** What the policy permits, given what an event settles and leaves in doubt; undefined if as ever. */
  permittedFor(facts: readonly ReadFact[], event: ValueLookup, stated: Ruling): Events | undefined {
    const doubted = this.#doubtsInRules(event);
    const maySettle =
      this.unstated === 'FULFILLED' || facts.some(({ attribute }) => this.#uids.has(attribute));
    if (doubted.length === 0 && !maySettle) return undefined;

    const { budget } = this.#matcher.builder;
    budget.spendOnNode(this.#duties.length + this.#remedies.length);
    const ofDuty: Ruling = (duty) => stated(duty) ?? (this.#isAssumed(duty, event) || undefined);
    const rulings = [...this.#duties.map(ofDuty), ...this.#remedies.map(stated)];
    if (doubted.length === 0 && rulings.every((ruling) => ruling === undefined)) return undefined;
    if (this.#isVoid()) return undefined;

    const key = JSON.stringify([rulings, doubted]);
    let permitted = this.#permitted.get(key);
    if (permitted === undefined) {
      const settled = withSettledDuties(this.#policy, ofDuty, stated);
      const conflict = settled.conflict === 'invalid' ? undefined : settled.conflict;
      const policy = withDoubts({ ...settled, conflict }, doubted, this.#matcher.reading);
      this.#permitted.set(key, (permitted = permittedBy(policy, this.#matcher).permitted));
    }
    return permitted;
  }

  /** The rules that decide an event. `isIn` tells whether it is in a set, whatever it leaves open. */
  reasonsFor(
    decision: Decision,
    event: ValueLookup,
    stated: Ruling,
    isIn: Known['isIn'],
  ): Problem[] {
    const { reading, builder } = this.#matcher;
    const doubted = this.#doubtsInRules(event);
    const key = JSON.stringify(doubted);
    const reasons =
      this.#reasons.get(key) ??
      reasonsIn(withDoubts(this.#policy, doubted, reading), reading, builder.budget);
    this.#reasons.set(key, reasons);
    const ruling = (duty: Rule, isRemedy: boolean) =>
      stated(duty) ?? ((!isRemedy && this.#isAssumed(duty, event)) || undefined);
    return reasons(decision, { isIn, ruling });
  }

  /** The event as a duty sees it: without the unknown names that may lie in a duty's range. */
  towardsDuties(event: ValueLookup): ValueLookup {
    const doubted = this.#doubtsInDuties(event);
    if (doubted.length === 0) return event;
    return (dimension) => (doubted.includes(dimension.key) ? undefined : event(dimension));
  }

  /** A permission's duty comes first, unless it says when it is due. A remedy comes after. */
  comesFirst(duty: Duty): boolean {
    return this.#dutyHashes().has(duty.hash) && !hasOwnTime(duty);
  }

  /** The obligations that events are said not to meet, and those that none speaks of. */
  obligations(stated: readonly Ruling[]): { failed: Duty[]; open: Duty[] } | undefined {
    const { obligations } = this.#policy;
    const said = obligations.map((rule) => stated.map((ruling) => ruling(rule)));
    if (said.every((rulings) => rulings.every((each) => each === undefined))) return undefined;
    const unmet = (isFailed: boolean) =>
      allDuties(
        obligations.filter(
          (_, at) => !said[at]!.includes(true) && said[at]!.includes(false) === isFailed,
        ),
        this.#matcher.diagrams,
      );
    return {
      failed: unmet(true),
      open: strongestObligations(unmet(false), this.#matcher.builder.budget),
    };
  }

  #isAssumed(duty: Rule, event: ValueLookup): boolean {
    if (this.unstated === 'UNKNOWN') return false;
    return this.#meaningsOf(duty).every((each) => {
      const said = event(dutyDimension(each));
      return said ? memberName(said) === 'true' : each.events !== false;
    });
  }

  #meaningsOf(duty: Rule): Duty[] {
    if (!this.#meanings.has(duty))
      this.#meanings.set(duty, allDuties([duty], this.#matcher.diagrams));
    return this.#meanings.get(duty)!;
  }

  readonly #dutyHashes = once(
    () => new Set(this.#duties.flatMap((duty) => this.#meaningsOf(duty)).map(({ hash }) => hash)),
  );

  readonly #isVoid = once(
    () => this.#policy.conflict === 'invalid' && effectsOf(this.#policy, this.#matcher).isVoid,
  );
}
