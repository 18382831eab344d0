import {
  clausesOnlyOf,
  describeClause,
  explain,
  unknownNamesBetween,
  type NormalPolicy,
  type Relation,
} from '../engine/index.js';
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
  const clauses = [...onlyOf(left, right, 'left'), ...onlyOf(right, left, 'right')];
  const warnings = [...warningsOf(left, 'Left'), ...warningsOf(right, 'Right')];
  const mayBeLinked =
    relation !== 'EQUIVALENT' && warnings.some(({ code }) => code === 'VOCABULARY_IN_DOCUMENT');
  const unknown = unknownNamesBetween(left, right);
  const mayLieWithin = [...unknown, ...warnings].some(
    ({ code }) => code === 'UNKNOWN_NAME' || code === 'VOCABULARY_NOT_APPLIED',
  );
  return {
    exact: exact && clauses.length === 0 && !mayBeLinked && !mayLieWithin,
    notes: [...clauses, ...unknown, ...notes, ...warnings],
  };
}

const LISTED = 5;

function onlyOf(own: NormalPolicy, other: NormalPolicy, side: string): Problem[] {
  const clauses = clausesOnlyOf(own, other);
  if (clauses.length === 0) return [];
  const listed = clauses.slice(0, LISTED).map(describeClause);
  if (clauses.length > LISTED) listed.push(`and ${clauses.length - LISTED} more`);
  return [
    { code: 'CLAUSES_DIFFER', message: `Only the ${side} policy says: ${listed.join('; ')}.` },
  ];
}

function warningsOf({ warnings }: NormalPolicy, side: string): Problem[] {
  return warnings.map((warning) => ({ ...warning, message: `${side}: ${warning.message}` }));
}
