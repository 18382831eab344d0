import type { Clause, Format, Problem, Reading } from '../model/index.js';

/** Every policy of a document gets a row for each. */
export const MAX_LABELS = 100;

export interface StoredPolicy {
  readonly id: string;
  readonly uid?: string;
  readonly fingerprint: string;
  readonly termsFingerprint: string;
  readonly assigners: readonly string[];
  readonly labels: readonly string[];
  readonly catalogue?: string;
  readonly dataset?: string;
  /** That of its dataset. */
  readonly title?: string;
  readonly registeredAt: Date;
  readonly warnings: readonly Problem[];
  readonly clauses?: readonly Clause[];
  /** An older reader read it, and today's has yet to, or refuses it. */
  readonly isOutdated?: true;
  // These two are as submitted.
  readonly reading: Reading;
  readonly format?: Format;
}

export interface Registration {
  readonly policy: StoredPolicy;
  readonly created: boolean;
}

/** A policy passes when it has every one of `labels` and is in any one of `catalogues`. */
export interface PolicyFilter {
  readonly uid?: string | null;
  readonly labels?: readonly string[] | null;
  readonly catalogues?: readonly string[] | null;
  readonly dataset?: string | null;
  readonly assigner?: string | null;
}

export type Sameness = 'MEANING' | 'TERMS' | 'BOTH';

/** The policies that share the fingerprints given here and pass the filter. */
export interface DuplicateGroup {
  readonly count: number;
  readonly fingerprint?: string;
  readonly termsFingerprint?: string;
  readonly filter?: PolicyFilter | null;
}

export interface Catalogue {
  readonly name: string;
  readonly importedAt: Date;
  readonly offerCount: number;
}

export interface Statistics {
  readonly policies: number;
  readonly distinctMeanings: number;
  readonly distinctTerms: number;
  readonly catalogues: number;
  readonly pendingRereads: number;
}
