import { DEFAULT_LIMITS, OdrlError } from '../model/index.js';

/** Counts the engine's steps, because densely overlapping rules take exponentially many. */
export class Budget {
  spent = 0;

  constructor(readonly limit: number = DEFAULT_LIMITS.engineWork) {}

  spend(steps = 1): void {
    this.spent += steps;
    if (this.spent <= this.limit) return;
    throw new OdrlError(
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
