// The whole public library. Nothing reachable from here imports server or database code.

export { compare, type Comparison, type Witness } from './compare.js';
export {
  deduplicate,
  type DeduplicateOptions,
  type Deduplication,
  type Offer,
} from './deduplicate.js';
export { evaluate, type Evaluation } from './evaluate.js';
export {
  normalise,
  type Export,
  type ExportOptions,
  type NormalPolicy,
  type SimpleRule,
} from './normalise.js';
export type { DocumentOptions } from './options.js';
export { decompose, split, type RuleSet } from './paper.js';
export {
  readPolicies,
  readPolicy,
  type Failure,
  type Policy,
  type ReadResult,
} from './read.js';

export type { Relation } from '../engine/types.js';
export type { Event, Fact } from '../model/event.js';
export type { Limits } from '../model/limits.js';
export { OdrlError, type ErrorCode, type Problem } from '../model/problem.js';
export type { Reading } from '../model/reading.js';
export type { DocumentSource, Format } from '../odrl/graph/graph.js';
