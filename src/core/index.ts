// Every question that needs no database, once: plain data in, plain data out.

export { allowanceOf, type Allowance, type JobSettings } from './allowance.js';
export { batchJob, batchOf, type Batch, type BatchAnswer } from './batch.js';
export { ask, isUnwieldy, prefersRules, type Operand, type WrittenOperand } from './operands.js';
export { haveSameTerms, type Pair } from './comparisons.js';
export { QUESTIONS, ruleSetOf, type RuleSetRecipe } from './questions.js';
export { nameRule } from './rules.js';
export { SubmissionReader } from './submission-reader.js';
