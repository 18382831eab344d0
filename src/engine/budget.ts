import { DEFAULT_LIMITS, OdrlError } from '../model/index.js';

/** Counts the engine's steps, because densely overlapping rules take exponentially many. */
export class Budget {
  spent = 0;

  constructor(readonly limit: number = DEFAULT_LIMITS.engineWork) {}

  spend(steps = 1): void {
    this.spent += steps;
    if (this.spent > this.limit) throw this.refusal();
  }

  /**
   * Work that has another way round it: undefined if `steps` do not suffice, and then free of
   * charge. A lower limit refuses, so that the way taken never depends on the limit.
   */
  attempt<Result>(steps: number, work: (budget: Budget) => Result): Result | undefined {
    const own = new Budget(Math.min(steps, this.limit));
    let result: Result;
    try {
      result = work(own);
    } catch (error) {
      if (!isTooComplex(error) || (own.limit < steps && own.spent > own.limit)) throw error;
      return undefined;
    }
    this.spend(own.spent);
    return result;
  }

  refusal(): OdrlError {
    return new OdrlError(
      'POLICY_TOO_COMPLEX',
      `The work passes the limit engineWork (${this.limit} steps). ` +
        'Many rules that overlap on many attributes are the usual cause.',
    );
  }

  /** Passing an edge costs a fraction of visiting its node. */
  spendOnNode(edges: number): void {
    this.spend(1 + (edges >> 3));
  }
}

export const isTooComplex = (error: unknown): boolean =>
  error instanceof OdrlError && error.code === 'POLICY_TOO_COMPLEX';
