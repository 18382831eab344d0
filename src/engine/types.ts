import type { AtomicConstraint, Clause, Hierarchy, Problem, Rule, Scope } from '../model/index.js';
import type { Cut, Kind, ValueSet } from '../values/index.js';
import type { Budget } from './budget.js';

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

/** A set of events as its rules state it, for where the diagram would be too large. */
export type Formula =
  | ({ readonly type: 'test' } & Condition)
  | { readonly type: 'all'; readonly operands: readonly Events[] }
  | { readonly type: 'any'; readonly operands: readonly Events[] }
  | { readonly type: 'not'; readonly operand: Events };

/** A set of events in either form. A formula may be empty without being `false`. */
export type Events = Diagram | Formula;
export type EventNode = DiagramNode | Formula;

/** Set operations, on diagrams or on formulas. Rules are lowered once, in terms of these. */
export interface Algebra<Node extends EventNode> {
  readonly budget: Budget;
  /** Of the fingerprints that are made from `hash`. */
  readonly prefix: string;
  /** The events of `rest` whose value in `dimension` is one of `values`. */
  test(dimension: Dimension, values: ValueSet, rest?: Node | boolean): Node | boolean;
  meeting(conditions: readonly Condition[]): Node | boolean;
  and(a: Node | boolean, b: Node | boolean): Node | boolean;
  or(a: Node | boolean, b: Node | boolean): Node | boolean;
  minus(a: Node | boolean, b: Node | boolean): Node | boolean;
  not(a: Node | boolean): Node | boolean;
  all(sets: readonly (Node | boolean)[]): Node | boolean;
  any(sets: readonly (Node | boolean)[]): Node | boolean;
  /** The same events, and `false` if there are none. */
  settle(events: Node | boolean): Node | boolean;
  /** Equal only for equal sets. */
  hash(events: Node | boolean): string;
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

/** What a policy permits and obliges, which is all that a comparison needs. */
export interface Sense {
  readonly fingerprint?: string;
  readonly permitted: Events;
  /** Sorted by hash; none implies another. */
  readonly obligations: readonly Duty[];
}

/** `permitted` is `false` if it is empty, and a diagram exactly if the fingerprint is canonical. */
export interface Meaning extends Sense {
  readonly fingerprint: string;
  /** Beside a formula, some of its events, so that nobody need search for them again. */
  readonly example?: SimpleRule;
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
