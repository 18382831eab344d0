import {
  Budget,
  contains,
  equivalent,
  mayContain,
  sketchOf,
  type Meaning,
} from '../engine/index.js';
import { OdrlError } from '../model/index.js';
import type { ListedOffer } from './read.js';

export interface Subsumption {
  /** For each subsumed offer, the first offer that strictly contains it. */
  readonly by: ReadonlyMap<ListedOffer, ListedOffer>;
  /** The offers that the work allowed for their dataset did not suffice for. */
  readonly unchecked: ReadonlySet<ListedOffer>;
}

/** Up to this many offers, comparing them all is quicker than sketching them first. */
const FEW_RIVALS = 8;
/** This many pairs of sketches count as one step of the engine. */
const SKETCHES_PER_STEP = 16;

/** Compares the offers within each set of rivals, and each pair of meanings only once. */
export function findSubsumed(
  rivalries: Iterable<readonly ListedOffer[]>,
  work: number,
): Subsumption {
  const by = new Map<ListedOffer, ListedOffer>();
  const unchecked = new Set<ListedOffer>();
  const answers = new Map<string, Map<string, boolean>>();

  const strictlyContains = (outer: Meaning, inner: Meaning, budget: Budget): boolean => {
    budget.spend(1);
    if (outer.fingerprint === inner.fingerprint) return false;
    const known = answers.get(inner.fingerprint) ?? new Map<string, boolean>();
    const answer =
      known.get(outer.fingerprint) ??
      (contains(outer, inner, budget) && !equivalent(outer, inner, budget));
    answers.set(inner.fingerprint, known.set(outer.fingerprint, answer));
    return answer;
  };

  for (const rivals of rivalries) {
    const distinct = new Map<string, ListedOffer>();
    for (const offer of rivals) {
      const { fingerprint } = meaningOf(offer);
      if (!distinct.has(fingerprint)) distinct.set(fingerprint, offer);
    }
    if (distinct.size < 2) continue;

    const candidates = [...distinct.values()];
    const wider = new Map<string, ListedOffer | undefined>();
    const budget = new Budget(work);
    try {
      const meanings = candidates.map(meaningOf);
      const sketches = meanings.length > FEW_RIVALS ? meanings.map(sketchOf) : undefined;
      for (const [own, inner] of meanings.entries()) {
        const isWider = (outer: Meaning, at: number) =>
          (!sketches || mayContain(sketches[at]!, sketches[own]!)) &&
          strictlyContains(outer, inner, budget);
        const at = inner.permitted === false ? -1 : meanings.findIndex(isWider);
        budget.spend(Math.floor((at < 0 ? meanings.length : at) / SKETCHES_PER_STEP));
        wider.set(inner.fingerprint, candidates[at]);
      }
    } catch (error) {
      if (!(error instanceof OdrlError) || error.code !== 'POLICY_TOO_COMPLEX') throw error;
    }

    for (const offer of rivals) {
      const { fingerprint } = meaningOf(offer);
      const outer = wider.get(fingerprint);
      if (outer) by.set(offer, outer);
      else if (!wider.has(fingerprint)) unchecked.add(offer);
    }
  }
  return { by, unchecked };
}

const meaningOf = (offer: ListedOffer): Meaning => offer.content.normal.meaning;
