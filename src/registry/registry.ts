import type { NormalPolicy } from '../engine/index.js';
import type { Document, Failure, Format, PartialReading, Problem } from '../model/index.js';
import type { Catalogue, PolicyFilter, Registration, StoredPolicy } from '../store/index.js';
import type { Changes } from './changes.js';

// What the use cases take and give.

export interface DocumentInput {
  readonly document: Document;
  readonly format?: Format | null;
  readonly reading?: PartialReading | null;
}

export interface RegisterInput extends DocumentInput {
  readonly uid?: string | null;
  readonly index?: number | null;
  readonly labels?: readonly string[] | null;
}

/** Exactly one of `id` and `document`. */
export interface PolicyInput extends Omit<RegisterInput, 'document' | 'labels'> {
  readonly id?: string | null;
  readonly document?: Document | null;
}

export interface PageRequest {
  readonly first: number;
  readonly after?: string | null;
}

export interface ListRequest extends PageRequest {
  readonly filter?: PolicyFilter | null;
}

/** A search that runs out of its allowance of work returns a short page that has a next one. */
export interface Page<Node> {
  readonly nodes: readonly Node[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}

export interface Match {
  readonly policy: StoredPolicy;
  readonly normal: NormalPolicy;
}

export interface Matches extends Page<Match> {
  /** A warning for each stored policy that may match, and could not be decided. */
  readonly undecided: readonly (Problem & { readonly policyId: string })[];
}

export interface BulkRegistration {
  readonly registered: readonly Registration[];
  readonly failed: readonly Failure[];
}

export interface CatalogueImport {
  readonly catalogue: Catalogue;
  readonly added: number;
  readonly removed: number;
  readonly unchanged: number;
  readonly kept: number;
  readonly failed: readonly Failure[];
  readonly warnings: readonly Problem[];
  readonly changes?: Changes;
}

export interface Restoration {
  readonly restored: number;
  readonly unchanged: number;
  readonly failed: readonly Failure[];
}

export interface AuditOptions {
  /** Policies in one step. */
  readonly batchSize?: number;
}

export interface AuditStep {
  /** Policies checked in this step. */
  readonly checked: number;
  readonly differences: readonly Difference[];
}

export interface Difference {
  /** Absent where it concerns the registry's counts or vocabularies. */
  readonly policyId?: string;
  readonly message: string;
  readonly mended: boolean;
}
