// The whole public library. Nothing reachable from here imports server or database code.

export {
  catalogueChoices,
  checkCatalogue,
  checkPolicy,
  writeRequest,
  type CheckOptions,
} from './check.js';
export { compare, type Comparison, type Witness } from './compare.js';
export { deduplicate, type DeduplicateOptions } from './deduplicate.js';
export { diffCatalogues, VersionError, type DiffOptions } from './diff.js';
export { evaluate, type EvaluateOptions, type Evaluation } from './evaluate.js';
export {
  normalise,
  type Export,
  type ExportOptions,
  type NormalPolicy,
  type SimpleRule,
} from './normalise.js';
export type { DocumentOptions } from './options.js';
export { decompose, split, type RuleSet } from './paper.js';
export { readPolicies, readPolicy, type Policy, type ReadResult } from './read.js';
export { loadVocabularies } from './vocabularies.js';

export { changesAsCsv, checksAsCsv, deduplicationAsCsv } from '../core/index.js';
export type {
  CatalogueCheck,
  Check,
  Choice,
  DatasetCheck,
  VersionWarning,
  Wants,
} from '../core/index.js';
export type { ChangeKind, DatasetChange, Deduplication, Offer } from '../catalogue/index.js';
export type { Difference, Relation, Usability } from '../engine/index.js';
export type { Event, Fact } from '../model/index.js';
export type { Limits } from '../model/index.js';
export { OdrlError, type ErrorCode, type Failure, type Problem } from '../model/index.js';
export type { Dialect, ReadingChoices as Reading, VocabularyInput } from '../model/index.js';
export type { DocumentSource, Format } from '../model/index.js';
