import type { Value } from '../values/index.js';

/**
 * A policy as its author meant it: names resolved, parents inherited, and whatever stood on the
 * policy copied to its rules. Plain data, so it can be stored as JSON and sent between threads.
 */
export interface Policy {
  readonly uid?: string;
  readonly conflict?: 'perm' | 'prohibit' | 'invalid';
  /** Every assigner that the policy or one of its rules names, sorted. */
  readonly assigners: readonly string[];
  /** What stood on the policy itself. Its rules already have it; a child's rules inherit it. */
  readonly shared?: Rule;
  readonly permissions: readonly Rule[];
  readonly prohibitions: readonly Rule[];
  readonly obligations: readonly Rule[];
  readonly clauses?: readonly Clause[];
  /** Sorted. */
  readonly profiles?: readonly string[];
  readonly links?: readonly Link[];
  /** One of its rules is only named, so its text may be elsewhere. */
  readonly isIncomplete?: true;
  /** One of its constraints has `qualifiers`. */
  readonly isQualified?: true;
}

/** What a policy says beside its rules, such as its jurisdiction. It is compared as text. */
export interface Clause {
  readonly property: string;
  readonly content: string;
}

/** What a document says about how two names relate. */
export interface Link {
  readonly from: string;
  readonly relation: 'includedIn' | 'implies' | 'partOf';
  readonly to: string;
  /** Only a vocabulary connects it to the policy, so nothing that is stored may depend on it. */
  readonly isRemote?: true;
}

/** Stands for one rule per combination of its actions and roles. An empty list means any. */
export interface Rule {
  readonly path?: string;
  readonly uid?: string;
  readonly actions: readonly Named[];
  readonly targets: readonly Named[];
  readonly assignees: readonly Named[];
  readonly assigners: readonly Named[];
  /** The other roles and relations, such as `odrl:compensatedParty`. */
  readonly roles: readonly Role[];
  readonly constraints: readonly Constraint[];
  /** How many of a prohibition's constraints, from the first, it lists itself. Only if several. */
  readonly listed?: number;
  /** The duties of a permission, remedies of a prohibition, or consequences of a duty. */
  readonly duties: readonly Rule[];
}

export const rulesOf = (policy: Policy): Rule[] => [
  ...policy.permissions,
  ...policy.prohibitions,
  ...policy.obligations,
];

export const ANY_EVENT: Rule = {
  actions: [],
  targets: [],
  assignees: [],
  assigners: [],
  roles: [],
  constraints: [],
  duties: [],
};

/** An action, asset or party. Without a name it is any one that meets the refinements. */
export interface Named {
  readonly name?: string;
  /** It is an asset or party collection, whose members may have names of their own. */
  readonly isCollection?: true;
  readonly refinements: readonly Constraint[];
}

export interface Role {
  readonly role: string;
  readonly names: readonly string[];
}

export type Constraint = AtomicConstraint | LogicalConstraint;

export interface AtomicConstraint {
  readonly type: 'atomic';
  readonly operand: string;
  /** A full IRI for ODRL's operators. Any other operator is uninterpreted. */
  readonly operator: string;
  readonly values: readonly Value[];
  readonly unit?: string;
  /** The values are those of `rightOperandReference`. */
  readonly byReference?: true;
}

export interface LogicalConstraint {
  readonly type: 'and' | 'or' | 'xone' | 'andSequence';
  readonly operands: readonly Constraint[];
  /** How many operands, from the last, are unknown statements about the others, such as a period. */
  readonly qualifiers?: number;
}

/** What a refinement is about. Constraints of a rule and refinements of an action have no scope. */
export type Scope = 'TARGET' | 'ASSIGNEE' | 'ASSIGNER';
