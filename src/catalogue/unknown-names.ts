import {
  Budget,
  isTooComplex,
  isUnknownName,
  normalise,
  unknownNamesBetween,
  type Difference,
  type Side,
} from '../engine/index.js';
import type { Policy } from '../model/index.js';

// A name that no vocabulary knows may lie anywhere, but a meaning has it outside all known names.

export const hasUnknownName = ({ normal }: Side): boolean => normal.warnings.some(isUnknownName);

/** Here a condition on an unknown name cannot vanish into a range. */
export function withoutVocabulary(side: Side, budget: Budget): Side {
  const reading = { ...side.reading, vocabulary: undefined };
  const { meaning, termsFingerprint } = normalise(side.policy, reading, budget);
  return { ...side, reading, normal: { ...side.normal, meaning, termsFingerprint } };
}

const keys = new WeakMap<Policy, string>();

/** What an offer says about its unknown names, which its fingerprints may have lost. */
export function unknownNamesKey(side: Side, work: number): string {
  if (!hasUnknownName(side)) return '';
  if (!keys.has(side.policy)) keys.set(side.policy, plainKey(side, new Budget(work)));
  return keys.get(side.policy)!;
}

function plainKey(side: Side, budget: Budget): string {
  try {
    const { meaning, termsFingerprint } = withoutVocabulary(side, budget).normal;
    return meaning.fingerprint + termsFingerprint;
  } catch (error) {
    if (!isTooComplex(error)) throw error;
    const { permissions, prohibitions, obligations } = side.policy;
    return JSON.stringify([permissions, prohibitions, obligations], (_, value: unknown) =>
      typeof value === 'bigint' ? String(value) : value,
    );
  }
}

/** A line for the unknown names that meet a range, within an offer or between an old and a new one. */
export function unknownNameLines(
  older: readonly Side[],
  newer: readonly Side[],
  budget: Budget,
): Difference[] {
  const all = [...older, ...newer];
  if (!all.some(({ reading }) => reading.vocabulary)) return [];
  const found = all.flatMap(({ normal }) => normal.warnings.filter(isUnknownName));
  for (const a of older) {
    for (const b of newer) {
      budget.spend();
      found.push(...unknownNamesBetween(a.normal, b.normal));
    }
  }
  return [...new Set(found.map(({ message }) => message))].map((message) => ({
    kind: 'CONDITION',
    left: null,
    right: null,
    text: message.replace(/^No (.*) but is compared.*/s, 'no $1'),
  }));
}
