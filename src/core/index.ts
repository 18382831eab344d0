// Every question that needs no database, once: plain data in, plain data out.

export { allowanceOf, type Allowance, type JobSettings } from './allowance.js';
export { batchJob, batchOf, type Batch, type BatchAnswer } from './batch.js';
export { ask, isUnwieldy, prefersRules, type Operand, type WrittenOperand } from './operands.js';
export { secondsOf, type CatalogueCheck, type Check, type DatasetCheck } from './checks.js';
export type { Choice } from './choices.js';
export { haveSameTerms, type Pair } from './comparisons.js';
export {
  readWants,
  warningsOfRequest,
  type Asking,
  type CatalogueInput,
  type OfferInBatch,
} from './offer-questions.js';
export { QUESTIONS, ruleSetOf, type Resolved, type RuleSetRecipe } from './questions.js';
export {
  CHANGES_BY_URGENCY,
  changesAsCsv,
  checkLines,
  checksAsCsv,
  USABILITY_WORDS,
  datasetName,
  deduplicationAsCsv,
  definitionOf,
  offerName,
} from './reports.js';
export { nameRule } from './rules.js';
export { noPolicyAt, SubmissionReader } from './submission-reader.js';
export { writeRequest, type Wants } from './wants.js';
export type { VersionWarning } from './offer-questions.js';
