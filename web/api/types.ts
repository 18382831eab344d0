// The parts of schema.graphql that more than one view uses.

export interface Problem {
  readonly code: string;
  readonly message: string;
  readonly path?: string | null;
}

export interface Reading {
  readonly defaultEffect?: 'PROHIBIT' | 'PERMIT';
  readonly actions?: 'HIERARCHY' | 'LITERAL';
  readonly emptyPolicy?: 'PERMITS_NOTHING' | 'PERMITS_USE';
  readonly aliases?: readonly { readonly from: string; readonly to: string }[];
  readonly multiValued?: readonly string[];
}

export type PolicyInput =
  | { readonly id: string }
  | { readonly document: string; readonly uid?: string; readonly reading?: Reading };

export type Relation = 'EQUIVALENT' | 'CONTAINS' | 'CONTAINED_IN' | 'OVERLAPS' | 'DISJOINT';

export interface Verdict {
  readonly relation: Relation;
  readonly exact: boolean;
  readonly sameTerms: boolean;
}

export interface Bound {
  readonly text: string;
  readonly position: number;
  readonly inclusive: boolean;
}

export interface Condition {
  readonly dimension: string;
  readonly attribute: string;
  readonly label: string;
  readonly text: string;
  readonly kind: 'NAME' | 'FLAG' | 'NUMBER' | 'INSTANT' | 'DURATION' | 'OFFSET';
  readonly names: readonly string[];
  readonly except: boolean;
  readonly intervals: readonly { readonly low: Bound | null; readonly high: Bound | null }[];
}

export interface Rule {
  readonly conditions: readonly Condition[];
}

/** The first of `ruleCount` rules. */
export interface Rules {
  readonly ruleCount: number;
  readonly rules: readonly Rule[];
}

export interface Page<Node> {
  readonly nodes: readonly Node[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}
