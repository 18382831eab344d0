import type { Problem } from '../model/problem.js';
import type { Reading } from '../model/reading.js';
import type { Format } from '../odrl/graph/graph.js';

/** Text in any supported format, or a JSON value. */
export type Document = string | object;

/** All that a policy is read from. Everything else that is stored can be rebuilt from it. */
export interface Submission {
  readonly document: Document;
  readonly format?: Format;
  readonly reading: Reading;
  /** Picks a policy of the document by its uid. */
  readonly uid?: string;
  /** Picks a policy of the document by its place among them, from 0. */
  readonly position?: number;
  /** The policies that it inherits from, as the registry held them at registration. */
  readonly parents?: readonly Parent[];
}

export interface Parent {
  readonly uid: string;
  readonly submission: Submission;
}

export interface StoredPolicy {
  readonly id: string;
  readonly uid?: string;
  readonly fingerprint: string;
  readonly termsFingerprint: string;
  readonly assigners: readonly string[];
  readonly labels: readonly string[];
  readonly catalogue?: string;
  readonly dataset?: string;
  readonly registeredAt: Date;
  readonly warnings: readonly Problem[];
  // These two are as submitted.
  readonly reading: Reading;
  readonly format?: Format;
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
}
