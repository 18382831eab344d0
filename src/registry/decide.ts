import { ask, type Allowance, type Operand } from '../core/index.js';
import {
  contains,
  decodeMeaning,
  equivalent,
  isTooComplex,
  overlaps,
  type Budget,
  type Sense,
} from '../engine/index.js';
import type { EncodedMeaning } from '../store/index.js';

/** What each search asks of a stored policy. */
export const MATCHES = {
  equivalent,
  containing: contains,
  contained: (stored: Sense, query: Sense, budget: Budget) => contains(query, stored, budget),
  overlapping: overlaps,
};

export interface Candidate {
  readonly kind: keyof typeof MATCHES;
  /** Encoded, a large meaning changes threads as one string. */
  readonly stored: Operand | EncodedMeaning;
  readonly query: Operand;
}

/** The job for a candidate that is too much for the main thread. Null if it is too much for any. */
export function decideCandidate(
  { kind, stored, query }: Candidate,
  { budget }: Allowance,
): { matches: boolean | null; steps: number } {
  const own = 'encoded' in stored ? decodeMeaning(stored.encoded, stored.fingerprint) : stored;
  try {
    return { matches: ask(MATCHES[kind], [own, query], budget), steps: budget.spent };
  } catch (error) {
    if (isTooComplex(error)) return { matches: null, steps: budget.limit };
    throw error;
  }
}
