import type { Limits } from '../model/limits.js';
import type { Submission } from '../store/records.js';
import type { Allowance } from '../store/search/search.js';
import type { Store } from '../store/store.js';
import type { Results, TaskResult } from './jobs.js';

/** What every use case works with. */
export interface Context {
  readonly store: Store;
  readonly limits: Limits;
  readonly allowance: Allowance;
  run<Type extends keyof Results>(
    type: Type,
    submissions: readonly Submission[],
    catalogue?: string,
  ): Promise<TaskResult<Type>>;
}
