import type { ResolvedPolicy } from '../core/index.js';
import type { Meaning, NormalPolicy } from '../engine/index.js';
import type { Document, Failure, Format, Outcome, PartialReading } from '../model/index.js';
import type {
  Catalogue,
  DuplicateGroup,
  PolicyFilter,
  Sameness,
  Statistics,
  StoredPolicy,
} from '../store/index.js';

/** Everything that resolvers and commands can ask of the stored policies. Refusals are `OdrlError`s. */
export interface Registry {
  register(input: RegisterInput): Promise<Registration>;
  /** Every policy in every document. A failure's `index` is that of its input. */
  registerAll(inputs: readonly RegisterInput[]): Promise<BulkRegistration>;
  /** False when there was no such policy. */
  deletePolicy(id: string): Promise<boolean>;

  // These three answer in the order asked, in one query, with undefined for what does not exist.
  getPolicies(ids: readonly string[]): Promise<(StoredPolicy | undefined)[]>;
  getDocumentJson(policyIds: readonly string[]): Promise<(string | undefined)[]>;
  getMeanings(fingerprints: readonly string[]): Promise<(Meaning | undefined)[]>;
  listPolicies(request: ListRequest): Promise<Page<StoredPolicy>>;

  /** Reads a stored policy again, or a document with any parents that the registry holds. */
  resolve(input: PolicyInput): Promise<ResolvedPolicy>;
  /** `resolve` for many ids, in the order asked. A document is read once for all its policies. */
  resolveStored(ids: readonly string[]): Promise<Outcome<ResolvedPolicy>[]>;
  /** Like `resolve`, but takes a stored policy's normal form from the store. */
  normalForm(input: PolicyInput): Promise<NormalPolicy>;

  findEquivalent(
    query: NormalPolicy,
    request: ListRequest & { by: Sameness },
  ): Promise<Page<Match>>;
  findContaining(query: NormalPolicy, request: ListRequest): Promise<Page<Match>>;
  findContained(
    query: NormalPolicy,
    request: ListRequest & { includeEmpty?: boolean | null },
  ): Promise<Page<Match>>;
  findOverlapping(query: NormalPolicy, request: ListRequest): Promise<Page<Match>>;

  statistics(): Promise<Statistics>;
  duplicateGroups(request: ListRequest & { by: Sameness }): Promise<Page<DuplicateGroup>>;
  /** A page for each group. The groups are from one list, so they share a kind and a filter. */
  groupPolicies(
    groups: readonly DuplicateGroup[],
    request: PageRequest,
  ): Promise<Page<StoredPolicy>[]>;
  /** A summary for people of what each group has in common. */
  describeGroups(groups: readonly DuplicateGroup[]): Promise<string[]>;

  importCatalogue(name: string, input: DocumentInput): Promise<CatalogueImport>;
  deleteCatalogue(name: string): Promise<boolean>;
  getCatalogue(name: string): Promise<Catalogue | undefined>;
  listCatalogues(request: PageRequest): Promise<Page<Catalogue>>;

  /** Catalogues, then policies, as lines of JSON from which `restoreRecords` rebuilds everything. */
  exportRecords(request: PageRequest): Promise<Page<string>>;
  /** Takes lines in the order exported. Those already present are skipped, so it can be rerun. */
  restoreRecords(lines: readonly string[]): Promise<Restoration>;

  /** Rebuilds each policy from its submission and compares. Changes nothing. */
  verify(options?: AuditOptions): AsyncIterable<AuditStep>;
  /** Mends what `verify` reports, one transaction a step. Resumes where a stopped run ended. */
  reindex(options?: AuditOptions): AsyncIterable<AuditStep>;
}

export interface DocumentInput {
  readonly document: Document;
  readonly format?: Format | null;
  readonly reading?: PartialReading | null;
}

export interface RegisterInput extends DocumentInput {
  readonly uid?: string | null;
  readonly labels?: readonly string[] | null;
}

/** Exactly one of `id` and `document`. */
export interface PolicyInput {
  readonly id?: string | null;
  readonly document?: Document | null;
  readonly uid?: string | null;
  readonly format?: Format | null;
  readonly reading?: PartialReading | null;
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

export interface Registration {
  readonly policy: StoredPolicy;
  readonly created: boolean;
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
  readonly failed: readonly Failure[];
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
  /** Absent where it concerns the registry's counts. */
  readonly policyId?: string;
  readonly message: string;
  readonly mended: boolean;
}
