import type { Offer, OpenCatalogue } from '../catalogue/index.js';
import {
  Budget,
  check,
  describeClause,
  followLinks,
  isAtLeast,
  isTooComplex,
  requestOf,
  speaksOfTarget,
  USABILITIES,
  type Request,
  type Usability,
} from '../engine/index.js';
import {
  dialectOf,
  OdrlError,
  rulesOf,
  type Failure,
  type Problem,
  type Reading,
} from '../model/index.js';
import { asOffer, asRequest, type Written } from '../odrl/index.js';
import { parseDecimal, type Decimal } from '../values/index.js';
import type { ResolvedPolicy } from './submission-reader.js';

export interface Check {
  readonly usability: Usability;
  /** For people, one short line each. Empty for ALL. */
  readonly unmet: readonly string[];
  /** The duties and obligations that come with it. */
  readonly duties: readonly string[];
  readonly notes: readonly Problem[];
}

export interface DatasetCheck {
  readonly dataset?: string;
  readonly title?: string;
  /** Its best offer. Absent when none can be read. */
  readonly offer?: Offer;
  readonly check: Check;
}

export interface CatalogueCheck {
  /** Best first, and otherwise in the catalogue's order. */
  readonly datasets: readonly DatasetCheck[];
  readonly failed: readonly Failure[];
  /** Those of the request. */
  readonly warnings: readonly Problem[];
}

export interface OfferToCheck extends ResolvedPolicy {
  readonly dataset?: string;
  /** It is checked in the dialect that it was stored in, and in no other. */
  readonly isStored?: boolean;
}

export const secondsOf = (date: Date): Decimal => parseDecimal(`${date.getTime()}e-3`)!;

/** The warnings of an offer that someone who is about to rely on it should see. */
const NOTED = new Set(['DIALECT_MATTERS', 'POLICY_REPLACED', 'VOCABULARY_IN_DOCUMENT']);

const unusable = (reason: string, notes: readonly Problem[] = []): Check => ({
  usability: 'NONE',
  unmet: [reason],
  duties: [],
  notes,
});

/** Holds one request against offers, each in its own reading and with a budget of its own. */
export class Checker {
  readonly #requests = new Map<string, Request>();

  constructor(
    private readonly written: Written,
    private readonly at: Decimal,
    private readonly budget: () => Budget,
  ) {}

  /** The request, with its operands as offers under this reading have them. */
  requestFor(reading: Reading): Request {
    const key = JSON.stringify([dialectOf(reading), reading.multiValued, reading.vocabulary?.key]);
    let request = this.#requests.get(key);
    if (!request) {
      const read = asRequest(this.written, reading);
      request = requestOf(read.policy, read.reading, this.at, this.budget());
      this.#requests.set(key, request);
    }
    return request;
  }

  /** Refuses a request that permits nothing under any of the readings. */
  demandWishes(readings: readonly Reading[]): void {
    const requests = readings.map((reading) => this.requestFor(reading));
    if (requests.some(({ wishes }) => wishes.length > 0)) return;
    const why = requests.some(({ liesInThePast }) => liesInThePast)
      ? 'all the time that it asks for has passed'
      : 'it needs a permission whose conditions can all hold, and that it does not prohibit';
    throw new OdrlError('BAD_USER_INPUT', `The request permits nothing: ${why}.`, 'request');
  }

  check(offer: OfferToCheck): Check {
    const { policy, reading, normal, written, dataset } = offer;
    const clauses = (normal.clauses ?? []).map((clause) => ({
      code: 'CLAUSE',
      message: `The offer also says: ${describeClause(clause)}.`,
    }));
    const notes = [...clauses, ...normal.warnings.filter(({ code }) => NOTED.has(code))];
    if (policy.isIncomplete) return unusable('the text of one of its rules is missing', notes);

    // Where it can be read in several ways, it is as usable as the least of them.
    const readings = [{ policy, reading }];
    if (!offer.isStored && notes.some(({ code }) => code === 'DIALECT_MATTERS')) {
      readings.push(
        asOffer(written, reading.vocabulary, dialectOf(reading) === 'EDC' ? 'ODRL' : 'EDC'),
      );
    }
    const budget = this.budget();
    for (const one of policy.links ? [...readings] : []) {
      readings.push({ ...one, policy: followLinks(one.policy, one.reading, budget) });
    }
    const { usability, unmet, duties } = readings
      .map((one) =>
        check({ ...one, meaning: normal.meaning, dataset }, this.requestFor(one.reading), budget),
      )
      .reduce((least, one) => (isAtLeast(one.usability, least.usability) ? least : one));
    return { usability, unmet, duties, notes };
  }

  /** As `check`, but an offer that passes a limit is not usable, and says so in its notes. */
  checkOrGiveUp(offer: OfferToCheck): Check {
    try {
      return this.check(offer);
    } catch (error) {
      if (!(error instanceof OdrlError) || !isTooComplex(error)) throw error;
      return unusable('it is too complex to check', [error.toProblem()]);
    }
  }
}

const rankOf = ({ usability }: Check): number => USABILITIES.indexOf(usability);

/** Of two offers that are as usable, the one that leaves less to do is the better. */
const isBetter = (a: Check, b: Check): boolean =>
  (rankOf(a) - rankOf(b) || a.unmet.length - b.unmet.length || a.duties.length - b.duties.length) <
  0;

/** A dataset is as usable as its best offer. */
export function checkDatasets(
  { datasets, offers, unreadable }: OpenCatalogue['catalogue'],
  checker: Checker,
): DatasetCheck[] {
  // The dataset plays a part only where either side speaks of targets, so most offers share a check.
  const isTargeted = ({ policy, reading }: ResolvedPolicy) =>
    checker.requestFor(reading).mentionsTarget || rulesOf(policy).some(speaksOfTarget);
  const shared = new Map<object, Check>();
  const best = new Map<number, { offer: (typeof offers)[number]; check: Check }>();
  for (const offer of offers) {
    const { content, dataset, place } = offer;
    const check = shared.get(content) ?? checker.checkOrGiveUp({ ...content, dataset });
    if (!shared.has(content) && !isTargeted(content)) shared.set(content, check);
    const rival = best.get(place);
    if (!rival || isBetter(check, rival.check)) best.set(place, { offer, check });
  }

  const reasons = new Map(unreadable.map(({ place, reason }) => [place, reason]));
  const checked = datasets.map(({ dataset, title }, place): DatasetCheck => {
    const found = best.get(place);
    if (!found) {
      const reason = reasons.get(place);
      const why = reason === undefined ? 'it has no offer' : `its offer cannot be read: ${reason}`;
      return { dataset, title, check: unusable(why) };
    }
    const { uid, provider, content } = found.offer;
    const { meaning, termsFingerprint, warnings } = content.normal;
    const { fingerprint } = meaning;
    const offer = { uid, dataset, title, provider, fingerprint, termsFingerprint, warnings };
    return { dataset, title, offer, check: found.check };
  });
  return checked.sort((a, b) => rankOf(a.check) - rankOf(b.check));
}
