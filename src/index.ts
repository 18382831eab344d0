// The whole public library. Nothing reachable from here imports server or database code.

export { compare, type Comparison, type Witness } from './library/compare.js';
export {
  deduplicate,
  type DeduplicateOptions,
  type Deduplication,
  type Offer,
} from './library/deduplicate.js';
export { evaluate, type Evaluation } from './library/evaluate.js';
export {
  normalise,
  type Export,
  type ExportOptions,
  type NormalPolicy,
  type SimpleRule,
} from './library/normalise.js';
export type { DocumentOptions } from './library/options.js';
export { decompose, split, type RuleSet } from './library/paper.js';
export {
  readPolicies,
  readPolicy,
  type Failure,
  type Policy,
  type ReadResult,
} from './library/read.js';

export type { Relation } from './engine/types.js';
export type { Event, Fact } from './model/event.js';
export type { Limits } from './model/limits.js';
export { OdrlError, type ErrorCode, type Problem } from './model/problem.js';
export type { Reading } from './model/reading.js';
export type { DocumentSource, Format } from './odrl/graph/graph.js';
