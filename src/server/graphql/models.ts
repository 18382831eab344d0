import type { Check, Operand, Pair, Resolved, RuleSetRecipe } from '../../core/index.js';
import type { NormalPolicy, Usability } from '../../engine/index.js';
import type { Policy, Problem, Reading } from '../../model/index.js';
import type { AnswerTo } from '../../registry/index.js';
import type { Printed } from '../work/request-work.js';

// The values that resolvers hand to one another. What is costly is a function, called if asked for.

export interface NormalModel {
  readonly normal: NormalPolicy;
  /** With its names resolved. */
  readonly reading: () => Promise<Reading>;
  /** Its rules as written. */
  readonly policy: () => Promise<Policy>;
  /** Those that it names, or for a stored offer that names none, its provider. */
  readonly assigners: () => Promise<readonly string[]>;
  /** An intersection or difference, whose rules are written from its normal form. */
  readonly isDerived?: true;
}

export interface ReadModel extends NormalModel {
  readonly resolved: () => Promise<Resolved>;
}

export interface CheckModel {
  readonly usability: Usability;
  readonly details: () => Check | Promise<Check>;
}

export interface ComparisonModel {
  readonly sides: () => Promise<Pair<NormalModel>>;
  /** What the relation and the witnesses are found from. */
  readonly operands: () => Promise<Pair<Operand>>;
  readonly related: () => Promise<AnswerTo<'relate'>>;
  readonly explained: () => Promise<AnswerTo<'explain'>>;
}

export interface RuleSetModel {
  readonly recipe: RuleSetRecipe;
}

export type DeduplicationModel = Printed<AnswerTo<'deduplicate'>, 'cleaned'>;

export interface EventDecisionModel {
  readonly decision: 'PERMITTED' | 'DENIED' | 'UNKNOWN';
  readonly missing: readonly string[];
  readonly explain: () => Promise<readonly Problem[]>;
}
