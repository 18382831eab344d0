import type { Scope } from './policy.js';

/** One value of an event, as users give and get it. */
export interface Fact {
  readonly attribute: string;
  readonly value: string;
  readonly datatype?: string;
  readonly unit?: string;
  readonly scope?: Scope;
}

export interface Event {
  readonly facts: readonly Fact[];
}
