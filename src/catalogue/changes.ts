import {
  Budget,
  contains,
  describeOffer,
  differences,
  isTooComplex,
  isUnknownName,
  pairUp,
  withoutShared,
  type Difference,
  type Side,
} from '../engine/index.js';
import { rulesOf, type Clause, type Problem } from '../model/index.js';
import { isRuleWithoutText } from '../odrl/index.js';
import { flatMap } from '../values/index.js';
import type { Catalogue } from './types.js';
import { namesTarget, withOwnTarget } from './own-target.js';
import type { ListedOffer } from './read.js';
import {
  hasUnknownName,
  unknownNameLines,
  unknownNamesKey,
  withoutVocabulary,
} from './unknown-names.js';

export const CHANGE_KINDS = ['ADDED', 'REMOVED', 'WIDENED', 'NARROWED', 'CHANGED'] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

export interface DatasetChange {
  readonly dataset?: string;
  readonly title?: string;
  readonly kind: ChangeKind;
  readonly differences: readonly Difference[];
}

/** All that one version of a catalogue has for a dataset. */
export interface Listing<Offer> {
  readonly dataset?: string;
  readonly title?: string;
  readonly offers: Offer[];
  /** For each offer that cannot be read, a hash of its text and the reason. */
  readonly unreadable: { readonly hash: string; readonly reason: string }[];
}

export interface Versions<Offer> {
  readonly before?: Listing<Offer>;
  readonly after?: Listing<Offer>;
}

/** By dataset, in the order of the catalogue. Those without an id go by their title. */
export class Listings<Offer> extends Map<string, Listing<Offer>> {
  of({ dataset, title }: { readonly dataset?: string; readonly title?: string }): Listing<Offer> {
    const key = dataset === undefined ? `title ${title ?? ''}` : `id ${dataset}`;
    let listing = this.get(key);
    if (!listing) this.set(key, (listing = { dataset, title, offers: [], unreadable: [] }));
    return listing;
  }
}

export function listingsOf(
  catalogue: Pick<Catalogue, 'datasets' | 'unreadable'> & { offers: readonly ListedOffer[] },
): Listings<Side> {
  const listings = new Listings<Side>();
  const byPlace = catalogue.datasets.map((dataset) => listings.of(dataset));
  for (const { place, assigners, content } of catalogue.offers) {
    const { policy, reading, normal } = content;
    addOffer(byPlace[place]!, { policy, reading, normal, assigners });
  }
  for (const offer of catalogue.unreadable) byPlace[offer.place]!.unreadable.push(offer);
  return listings;
}

/** A rule whose text is missing reads as covering every event, so its offer counts as unreadable. */
export function addOffer({ offers, unreadable }: Listing<Side>, offer: Side): void {
  if (!offer.policy.isIncomplete) return void offers.push(offer);
  const names = rulesOf(offer.policy).flatMap(({ uid }) => uid ?? []);
  const hash = keyOfSide(offer) + JSON.stringify(names.sort());
  unreadable.push({ hash, reason: 'the text of one of its rules is missing' });
}

/** The warnings that tell apart offers whose fingerprints are equal. */
const isDoubt = (warning: Problem): boolean => isUnknownName(warning) || isRuleWithoutText(warning);

/** Equal for offers with the same meaning, terms and assigners, and the same doubts about them. */
export function offerKey(
  fingerprint: string,
  terms: string,
  assigners: readonly string[],
  warnings: readonly Problem[],
): string {
  const doubts = new Set(warnings.filter(isDoubt).map(({ message }) => message));
  return fingerprint + terms + JSON.stringify([assigners, ...[...doubts].sort()]);
}

const keyOfSide = ({ normal, assigners }: Side): string =>
  offerKey(normal.meaning.fingerprint, normal.termsFingerprint, assigners, normal.warnings);

const fullKey = (work: number) => (side: Side) => keyOfSide(side) + unknownNamesKey(side, work);

/** The datasets whose offers are not the same: those of `after` in its order, then those removed. */
export function differing<Offer>(
  before: Listings<Offer>,
  after: Listings<Offer>,
  keyOf: (offer: Offer) => string,
): Versions<Offer>[] {
  const keysOf = ({ offers, unreadable }: Listing<Offer>) =>
    new Set([...offers.map(keyOf), ...unreadable.map(({ hash }) => hash)]);
  const areSame = (a: Set<string>, b: Set<string>) =>
    a.size === b.size && [...a].every((key) => b.has(key));
  const versions: Versions<Offer>[] = [];
  for (const [key, listing] of after) {
    const earlier = before.get(key);
    if (earlier && areSame(keysOf(earlier), keysOf(listing))) continue;
    versions.push({ before: earlier, after: listing });
  }
  for (const [key, listing] of before) if (!after.has(key)) versions.push({ before: listing });
  return versions;
}

export function changesBetween(before: Listings<Side>, after: Listings<Side>, work: number) {
  return describeChanges(differing(before, after, fullKey(work)), work);
}

const TOO_COMPLEX: Difference = {
  kind: 'RULE',
  left: null,
  right: null,
  text: 'its offers differ, but telling how passes the limit engineWork',
};

type Change = Pick<DatasetChange, 'kind' | 'differences'>;

/** Datasets share their offers, so each change is worked out once. */
export function describeChanges(all: readonly Versions<Side>[], work: number): DatasetChange[] {
  const known = new Map<string, Change | undefined>();
  const numbers = new Map<object, number>();
  const spell = (listing?: Listing<Side>) =>
    listing && [
      listing.unreadable.map(({ hash }) => hash),
      listing.offers.map(({ policy, assigners }) => [
        numbers.get(policy) ?? numbers.set(policy, numbers.size).size - 1,
        assigners,
      ]),
    ];
  return flatMap(all, (versions): DatasetChange | never[] => {
    const { before, after } = versions;
    const key = JSON.stringify([spell(before), spell(after), ownTargetOf(versions)]);
    if (!known.has(key)) known.set(key, boundedChange(versions, work));
    const change = known.get(key);
    const { dataset, title = before?.title } = (after ?? before)!;
    return change ? { dataset, title, kind: change.kind, differences: change.differences } : [];
  });
}

/** The dataset, where its offers have to be compared with one that names a target. */
function ownTargetOf({ before, after }: Versions<Side>): string | undefined {
  if (!before || !after || ![...before.offers, ...after.offers].some(namesTarget)) return undefined;
  return after.dataset ?? 'the dataset';
}

function boundedChange(versions: Versions<Side>, work: number): Change | undefined {
  try {
    return changeOf(versions, work);
  } catch (error) {
    if (!isTooComplex(error)) throw error;
    return { kind: 'CHANGED', differences: [TOO_COMPLEX] };
  }
}

/** With more pairs of offers than this, they are paired in their order. */
const MOST_COMPARED = 100;

function changeOf({ before, after }: Versions<Side>, work: number): Change | undefined {
  const budget = new Budget(work);
  const target = ownTargetOf({ before, after });
  const offersOf = (listing?: Listing<Side>) =>
    (listing?.offers ?? []).map((one) =>
      target === undefined ? one : withOwnTarget(one, target, budget),
    );
  const [older, newer] = [offersOf(before), offersOf(after)];
  const [gone, come] = withoutShared(older, newer, fullKey(work));
  const [lost, found] = withoutShared(
    before?.unreadable ?? [],
    after?.unreadable ?? [],
    ({ hash }) => hash,
  );
  const isUnreadable = lost.length + found.length > 0;
  if (before && after && gone.length + come.length === 0 && !isUnreadable) return undefined;

  const compared = new Map<Side, Map<Side, Difference[]>>(gone.map((offer) => [offer, new Map()]));
  const between = (a: Side, b: Side): Difference[] => {
    const lines = compared.get(a)!.get(b) ?? differencesOf(a, b, budget);
    compared.get(a)!.set(b, lines);
    return lines;
  };
  const isFew = gone.length * come.length <= MOST_COMPARED;
  const { pairs, onlyLeft, onlyRight } = pairUp(
    gone,
    come,
    (a, b) => (isFew ? 1 / between(a, b).length : 1),
    budget,
  );
  const line = (verb: string, left: string | null, right: string | null): Difference => ({
    kind: 'RULE',
    left,
    right,
    text: `${verb} offer: ${left ?? right}`,
  });
  const unknown = before && after ? unknownNameLines(older, newer, budget) : [];
  const lines = [
    ...flatMap(pairs, ([a, b]) => between(a, b)),
    ...onlyLeft.map((offer) => line('removed', describeOffer(offer), null)),
    ...onlyRight.map((offer) => line('added', null, describeOffer(offer))),
    ...lost.map(({ reason }) => line('removed unreadable', reason, null)),
    ...found.map(({ reason }) => line('added unreadable', null, reason)),
    ...unknown,
  ];
  const kind = !before ? 'ADDED' : !after ? 'REMOVED' : undefined;
  return {
    kind:
      kind ?? (isUnreadable || unknown.length > 0 ? 'CHANGED' : directionOf(older, newer, budget)),
    differences: [...new Map(lines.map((one) => [one.text, one])).values()],
  };
}

function differencesOf(a: Side, b: Side, budget: Budget): Difference[] {
  const lines = differences(a, b, budget);
  if (lines.length > 0 || ![a, b].some(hasUnknownName)) return lines;
  return differences(withoutVocabulary(a, budget), withoutVocabulary(b, budget), budget);
}

const NO_CLAUSES: readonly Clause[] = [];

function directionOf(older: readonly Side[], newer: readonly Side[], budget: Budget): ChangeKind {
  const footing = ({ assigners, normal }: Side) =>
    JSON.stringify([assigners, normal.clauses ?? NO_CLAUSES]);
  const isOnOtherFooting = withoutShared(older, newer, footing).some(({ length }) => length > 0);
  if (isOnOtherFooting && older.length > 0 && newer.length > 0) return 'CHANGED';
  const liesIn = (inner: readonly Side[], outer: readonly Side[]) =>
    inner.every((a) =>
      outer.some((b) => {
        budget.spend();
        return footing(a) === footing(b) && contains(b.normal.meaning, a.normal.meaning, budget);
      }),
    );
  const [isKept, isNoMore] = [liesIn(older, newer), liesIn(newer, older)];
  return isKept === isNoMore ? 'CHANGED' : isKept ? 'WIDENED' : 'NARROWED';
}
