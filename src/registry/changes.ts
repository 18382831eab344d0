import {
  differing,
  Listings,
  offerKey,
  type DatasetChange,
  type Versions,
} from '../catalogue/index.js';
import { batchOf, type OfferInBatch } from '../core/index.js';
import type { Document, Submission } from '../model/index.js';
import type { NewPolicy, StoredPolicy } from '../store/index.js';
import type { Context } from './context.js';
import type { PreparedCatalogue } from './prepare.js';

export interface Changes {
  /** How many datasets have changed. */
  readonly count: number;
  readonly list: (first: number) => Promise<DatasetChange[]>;
}

type Offer = StoredPolicy | NewPolicy;

const assignersOf = (offer: Offer) => ('id' in offer ? offer : offer.details).assigners;

const keyOf = (offer: Offer): string =>
  offerKey(
    ('id' in offer ? offer : offer.entry).fingerprint,
    offer.termsFingerprint,
    assignersOf(offer),
    ('id' in offer ? offer : offer.details).warnings,
  );

/** What an import is about to change. It keeps the old documents of the first `most` datasets. */
export async function foreseeChanges(
  context: Context,
  name: string,
  { offers, datasets, unreadable }: PreparedCatalogue,
  most: number,
): Promise<Changes> {
  const { store } = context;
  const [before, after] = [new Listings<Offer>(), new Listings<Offer>()];
  for (const stored of await store.catalogues.offers(name)) before.of(stored).offers.push(stored);
  for (const dataset of datasets) after.of(dataset);
  for (const offer of offers) after.of(offer.details).offers.push(offer);
  for (const offer of unreadable) after.of(offer).unreadable.push(offer);
  // A dataset without offers leaves no record, and would be new at every import.
  for (const [key, listing] of after) {
    if (listing.offers.length + listing.unreadable.length === 0 && !before.has(key))
      after.delete(key);
  }

  const changed = differing(before, after, keyOf);
  const shown = changed.slice(0, most);
  const ids = shown
    .flatMap(({ before }) => before?.offers ?? [])
    .flatMap((one) => ('id' in one ? Number(one.id) : []));
  const { vocabulary } = await context.inForce.get();
  const earlier = await store.policies.submissions(ids);

  function list(first: number): Promise<DatasetChange[]> {
    const submissions: Submission[] = [];
    const pack = (listing: Versions<Offer>['before']) =>
      listing && {
        ...listing,
        offers: listing.offers.flatMap((offer): OfferInBatch | never[] => {
          const submission =
            'id' in offer ? earlier.get(offer.id)?.submission : submissionIn(offer);
          if (!submission) return [];
          return { submission: submissions.push(submission) - 1, assigners: assignersOf(offer) };
        }),
      };
    const packed = shown
      .slice(0, first)
      .map((one) => ({ before: pack(one.before), after: pack(one.after) }));
    return context.runJob('diffOffers', { ...batchOf(submissions), vocabulary, changed: packed });
  }
  return { count: changed.length, list };
}

function submissionIn({ content, details, source }: NewPolicy): Submission {
  const document = JSON.parse(content.json) as Document;
  return { document, reading: details.reading, isOffer: true, ...source };
}
