// The views' names for the generated types that several of them use.
import type * as Api from './generated/operations.js';

export type {
  BoundFragment as Bound,
  FailureFragment as Failure,
  Format,
  PolicyInput,
  Reading,
  Relation,
  RulesFragment as Rules,
  VerdictFragment as Verdict,
  VocabularyInput,
} from './generated/operations.js';

/** The page raises problems of its own too, mostly without a path. */
export type Problem = Omit<Api.ProblemFragment, 'path'> & Partial<Api.ProblemFragment>;

export type Rule = Api.RulesFragment['rules'][number];
export type Condition = Rule['conditions'][number];

export interface Page<Node> {
  readonly nodes: readonly Node[];
  readonly pageInfo: Api.PageInfoFragment;
}
