import type { Clause } from '../../model/index.js';
import { hashParts } from '../diagram/hash.js';
import type { NormalPolicy } from '../types.js';

export const keyOfClause = ({ property, content }: Clause): string =>
  JSON.stringify([property, content]);

/** The clauses count in the terms, whatever their order. Without any, nothing changes. */
export function withClauses(normal: NormalPolicy, given: readonly Clause[] = []): NormalPolicy {
  if (given.length === 0) return normal;
  const byKey = new Map(given.map((clause) => [keyOfClause(clause), clause]));
  const keys = [...byKey.keys()].sort();
  const prefix = normal.termsFingerprint.slice(0, normal.termsFingerprint.indexOf(':') + 1);
  return {
    ...normal,
    termsFingerprint: prefix + hashParts('clauses', normal.termsFingerprint, keys),
    clauses: keys.map((key) => byKey.get(key)!),
  };
}

/** The clauses of `own` that `other` lacks. */
export function clausesOnlyOf(own: NormalPolicy, other: NormalPolicy): Clause[] {
  const shared = new Set(other.clauses?.map(keyOfClause));
  return (own.clauses ?? []).filter((clause) => !shared.has(keyOfClause(clause)));
}
