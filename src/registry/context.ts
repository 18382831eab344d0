import type { Dialect, Limits, Submission, Vocabulary } from '../model/index.js';
import type { SearchWork, Store } from '../store/index.js';
import type { AnswerTo, BatchJobName, RunJob } from './jobs.js';

/** What every use case works with. */
export interface Context {
  readonly store: Store;
  readonly limits: Limits;
  readonly defaultDialect?: Dialect;
  readonly allowance: SearchWork;
  /** That of one question. Stored policies are read again under it. */
  readonly ownVocabulary?: Vocabulary;
  /** For the jobs that take no submissions. */
  readonly runJob: RunJob;
  run<Name extends BatchJobName>(
    name: Name,
    submissions: readonly Submission[],
    catalogue?: string,
  ): Promise<AnswerTo<Name>>;
}
