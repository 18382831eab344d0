import { batchOf } from '../core/index.js';
import type { Dialect, Limits, Submission, Vocabulary } from '../model/index.js';
import type { SearchWork, Store } from '../store/index.js';
import type { watchInForce } from './in-force.js';
import type { AnswerTo, BatchJobName, RunJob } from './jobs.js';

/** What every use case works with. */
export interface Context {
  readonly store: Store;
  readonly limits: Limits;
  readonly defaultDialect?: Dialect;
  readonly allowance: SearchWork;
  readonly inForce: ReturnType<typeof watchInForce>;
  /** It reads under other vocabularies than those in force, so stored meanings are of no use to it. */
  readonly hasOwnVocabulary?: true;
  /** Called when there is work for the background. */
  readonly onPending?: () => void;
  /** For the jobs that take no submissions. */
  readonly runJob: RunJob;
  /** A job on submissions, under the vocabularies. */
  run<Name extends BatchJobName>(
    name: Name,
    submissions: readonly Submission[],
    catalogue?: string,
  ): Promise<AnswerTo<Name>>;
}

export function underVocabulary(context: Context, vocabulary: Vocabulary | undefined): Context {
  return {
    ...context,
    hasOwnVocabulary: true,
    run: (name, submissions, catalogue) =>
      context.runJob(name, { ...batchOf(submissions), catalogue, vocabulary }),
  };
}
