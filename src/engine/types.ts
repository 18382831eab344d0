import type { AtomicConstraint, Clause, Hierarchy, Problem, Rule, Scope } from '../model/index.js';
import type { Cut, Kind, ValueSet } from '../values/index.js';

export type { Cut };

// Everything here is plain immutable data, which survives `structuredClone` with its sharing.

/** Two dimensions are the same exactly when their keys are, and keys give their one fixed order. */
export type Dimension = {
  readonly key: string;
  /** What is known about its names. It is there to say them, and is no part of its identity. */
  readonly hierarchy?: Hierarchy;
} & (
  | { readonly type: 'role'; readonly role: string }
  /** `odrl:count` takes whole numbers; its bounds are always `≥ n` and `< n`. */
  | {
      readonly type: 'operand';
      readonly operand: string;
      readonly kind: Kind;
      readonly unit?: string;
      readonly scope?: Scope;
    }
  // The rest are flags: their values are the name `true` and, for false, every other name.
  /** Whether a multi-valued operand holds `name`. */
  | {
      readonly type: 'member';
      readonly operand: string;
      readonly name: string;
      readonly unit?: string;
      readonly scope?: Scope;
    }
  | {
      readonly type: 'uninterpreted';
      readonly constraint: AtomicConstraint;
      readonly scope?: Scope;
    }
  /** Whether the steps of an `andSequence` hold in order. Tested only where they all hold. */
  | { readonly type: 'sequence'; readonly steps: readonly Diagram[]; readonly scope?: Scope }
  | { readonly type: 'duty'; readonly duty: Duty }
);

/** A reduced, ordered decision diagram: a set of events. `true` is all of them, `false` none. */
export type Diagram = boolean | DiagramNode;
export type DiagramNode = NameNode | RangeNode;

/**
 * `children[i]` is for the sorted `names[i]`, less the entries that lie in it if it is a subtree. It
 * differs from the child of the nearest subtree that holds it, or without one from `otherwise`.
 */
export interface NameNode {
  readonly type: 'names';
  readonly dimension: Dimension;
  readonly names: readonly string[];
  readonly children: readonly Diagram[];
  readonly otherwise: Diagram;
}

/** `children[i]` is for the values between `cuts[i - 1]` and `cuts[i]`. Neighbours differ. */
export interface RangeNode {
  readonly type: 'ranges';
  readonly dimension: Dimension;
  readonly cuts: readonly Cut[];
  readonly children: readonly Diagram[];
}

/** A duty, remedy, consequence or obligation. */
export interface Duty {
  readonly hash: string;
  /** The events that fulfil it. */
  readonly events: Diagram;
  /** Sorted by hash. */
  readonly consequences: readonly Duty[];
  /** Names a duty that no event fulfils; present exactly then. Its own `duties` are empty. */
  readonly structure?: Rule;
}

export interface Meaning {
  readonly fingerprint: string;
  readonly permitted: Diagram;
  /** Sorted by hash; none implies another. */
  readonly obligations: readonly Duty[];
}

export interface NormalPolicy {
  readonly meaning: Meaning;
  readonly termsFingerprint: string;
  readonly warnings: readonly Problem[];
  /** Sorted and distinct. Absent when there are none. */
  readonly clauses?: readonly Clause[];
}

export interface Condition {
  readonly dimension: Dimension;
  readonly values: ValueSet;
}

/** The events that meet every condition. Conditions are in the order of their dimensions. */
export type SimpleRule = readonly Condition[];

export type Relation = 'EQUIVALENT' | 'CONTAINS' | 'CONTAINED_IN' | 'OVERLAPS' | 'DISJOINT';
