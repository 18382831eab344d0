import type { NormalPolicy } from '../../engine/types.js';
import type { Policy } from '../../model/policy.js';
import type { Reading } from '../../model/reading.js';
import type { AnswerTo, RuleSetRecipe } from '../../core/questions.js';

// The values that resolvers hand to one another. What is costly is a function, called if asked for.

export interface NormalModel {
  readonly normal: NormalPolicy;
  /** With its names resolved. */
  readonly reading: () => Promise<Reading>;
  /** Its rules as written. */
  readonly policy: () => Promise<Policy>;
}

export interface ComparisonModel {
  readonly left: NormalModel;
  readonly right: NormalModel;
  readonly related: () => Promise<AnswerTo<'relate'>>;
  readonly explained: () => Promise<AnswerTo<'explain'>>;
}

export interface RuleSetModel {
  readonly recipe: RuleSetRecipe;
}

export type DeduplicationModel = AnswerTo<'deduplicate'>;
