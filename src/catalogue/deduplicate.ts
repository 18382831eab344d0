import { Budget, describeTerms } from '../engine/index.js';
import { DEFAULT_LIMITS, type DocumentSource, type Failure, type Problem } from '../model/index.js';
import { isFromDataspace, type Graph } from '../odrl/index.js';
import { append, once } from '../values/index.js';
import { removeOffers } from './clean.js';
import { fullKey, plainKey } from './duplicate-key.js';
import { openCatalogue, type CatalogueOptions, type ListedOffer } from './read.js';
import { findSubsumed } from './subsumed.js';
import type { OfferContent } from './types.js';

export interface Offer {
  readonly uid?: string;
  readonly dataset?: string;
  /** That of its dataset. */
  readonly title?: string;
  readonly provider?: string;
  readonly fingerprint: string;
  readonly termsFingerprint: string;
  readonly warnings: readonly Problem[];
}

export interface OfferGroup {
  readonly termsFingerprint: string;
  /** The terms in words. */
  readonly text: string;
  readonly offers: readonly Offer[];
}

export interface Redundancy {
  readonly offer: Offer;
  readonly by: Offer;
}

export interface Deduplication {
  readonly datasetCount: number;
  /** Readable or not. */
  readonly offerCount: number;
  /** Every readable offer is in exactly one group. Largest first. */
  readonly groups: readonly OfferGroup[];
  /** Offers that repeat an earlier offer of their dataset. These are what `cleaned` leaves out. */
  readonly duplicates: readonly Redundancy[];
  /** Offers strictly contained in another offer of their dataset. Reported, never removed. */
  readonly subsumed: readonly Redundancy[];
  /** Offers that could not be read. They stay in `cleaned`. */
  readonly failed: readonly Failure[];
  /** The catalogue less the duplicates: text for text or bytes, and JSON for JSON. */
  readonly cleaned: string | object;
}

const DUPLICATE_KEPT: Problem = {
  code: 'DUPLICATE_KEPT',
  message:
    'This offer repeats an earlier one, but cannot be taken out without changing the rest of the catalogue.',
};

const NOT_COMPARED: Problem = {
  code: 'NOT_COMPARED',
  message:
    'Comparing the offers of this dataset passes the limit engineWork, so this offer may be subsumed without being listed.',
};

/** Groups the offers of a catalogue by their terms and finds the redundant ones. Stores nothing. */
export async function deduplicate(
  source: DocumentSource,
  options: CatalogueOptions,
): Promise<Deduplication> {
  const open = await openCatalogue(source, options);
  const { datasets, offers, failed } = open.catalogue;

  const rivalries = groupBy(offers, ({ holder, assigners }) => JSON.stringify([holder, assigners]));
  const work = options.limits?.engineWork ?? DEFAULT_LIMITS.engineWork;
  const repeats = findRepeats(rivalries, open.graph);
  const repeated = [...repeats.keys()].map(({ index }) => index).sort((a, b) => a - b);
  const { removed, document } = await removeOffers(open, repeated);
  const subsumption = findSubsumed(rivalries, work);

  const show = (offer: ListedOffer): Offer => {
    const { uid, dataset, title, provider, content } = offer;
    const { meaning, termsFingerprint } = content.normal;
    let { warnings } = content.normal;
    if (repeats.has(offer) && !removed.has(offer.index)) warnings = [...warnings, DUPLICATE_KEPT];
    if (subsumption.unchecked.has(offer)) warnings = [...warnings, NOT_COMPARED];
    const { fingerprint } = meaning;
    return { uid, dataset, title, provider, fingerprint, termsFingerprint, warnings };
  };
  const pair = (offer: ListedOffer, by: ListedOffer | undefined): Redundancy[] =>
    by ? [{ offer: show(offer), by: show(by) }] : [];

  const groups = groupBy(offers, ({ content }) => content.normal.termsFingerprint)
    .sort((a, b) => b.length - a.length)
    .map((members): OfferGroup => {
      const { policy, reading, normal } = members[0].content;
      const text = describeTerms(policy, reading, new Budget(work));
      return { termsFingerprint: normal.termsFingerprint, text, offers: members.map(show) };
    });

  return {
    datasetCount: datasets.length,
    offerCount: offers.length + failed.length,
    groups,
    duplicates: offers
      .filter(({ index }) => removed.has(index))
      .flatMap((offer) => pair(offer, repeats.get(offer))),
    subsumed: offers.flatMap((offer) => pair(offer, subsumption.by.get(offer))),
    failed,
    cleaned: document,
  };
}

/** For each offer that repeats an earlier rival, the first such rival. */
function findRepeats(rivalries: readonly Offers[], graph: Graph): Map<ListedOffer, ListedOffer> {
  const fromDataspace = once(() => isFromDataspace(graph));
  const plainKeyOf = perContent(plainKey);
  const fullKeyOf = perContent((content) => fullKey(content, fromDataspace()));
  const several = (groups: readonly Offers[]) => groups.filter(({ length }) => length > 1);
  const repeats = new Map<ListedOffer, ListedOffer>();
  for (const rivals of several(rivalries)) {
    const complete = rivals.filter(({ content }) => !content.policy.isIncomplete);
    for (const alike of several(groupBy(complete, plainKeyOf))) {
      for (const [first, ...later] of groupBy(alike, fullKeyOf)) {
        for (const offer of later) repeats.set(offer, first);
      }
    }
  }
  return repeats;
}

function perContent(keyOf: (content: OfferContent) => string): (offer: ListedOffer) => string {
  const keys = new Map<OfferContent, string>();
  return ({ content }) => {
    const key = keys.get(content) ?? keyOf(content);
    keys.set(content, key);
    return key;
  };
}

type Offers = [ListedOffer, ...ListedOffer[]];

function groupBy(offers: readonly ListedOffer[], keyOf: (offer: ListedOffer) => string): Offers[] {
  const groups = new Map<string, ListedOffer[]>();
  for (const offer of offers) append(groups, keyOf(offer), offer);
  return [...groups.values()] as Offers[];
}
