import { Budget } from '../engine/index.js';
import type { Limits } from '../model/index.js';

export interface JobSettings {
  readonly limits: Limits;
  /** JSON-LD contexts by URL, beside the built-in ones. */
  readonly contexts?: Readonly<Record<string, object>>;
  /** The limits are lower than the real ones, so a job that meets one gives up as a whole. */
  readonly isTrial?: boolean;
}

/** What one job is done under. */
export interface Allowance extends JobSettings {
  readonly budget: Budget;
}

export function allowanceOf({ limits, contexts, isTrial }: JobSettings): Allowance {
  return { limits, contexts, isTrial, budget: new Budget(limits.engineWork) };
}
