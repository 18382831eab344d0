import { explain, type NormalPolicy, type Relation } from '../engine/index.js';
import type { Problem } from '../model/index.js';
import type { Allowance } from './allowance.js';

export type Pair<Side> = readonly [left: Side, right: Side];

export const haveSameTerms = ([left, right]: Pair<NormalPolicy>): boolean =>
  left.termsFingerprint === right.termsFingerprint;

/** Whether the relation is the last word. The notes end with the warnings of both sides. */
export function explainRelation(
  { sides: [left, right], relation }: { sides: Pair<NormalPolicy>; relation: Relation },
  { budget }: Allowance,
): { exact: boolean; notes: Problem[] } {
  const { exact, notes } = explain(left.meaning, right.meaning, relation, budget);
  return { exact, notes: [...notes, ...warningsOf(left, 'Left'), ...warningsOf(right, 'Right')] };
}

function warningsOf({ warnings }: NormalPolicy, side: string): Problem[] {
  return warnings.map((warning) => ({ ...warning, message: `${side}: ${warning.message}` }));
}
