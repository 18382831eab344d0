import {
  changedActions,
  changedNames,
  EVERY_FACET,
  FACETS,
  relianceOf,
} from '../../engine/index.js';
import { ACTION, type Policy, type Reading, type Vocabulary } from '../../model/index.js';
import { isOrderedOperand } from './known-names.js';

// A stored policy keeps hashes of what it relies on, so that a change of vocabulary finds those that
// it touches without reading any. A collision costs one needless reading. All of this is stored.

const NAME_DIGITS = 12;
const OPERANDS = 2 ** 13;
const FACET_BITS = 3;
const RELIANCE_DIGITS = NAME_DIGITS + 4;

/** 48 bits, from two lanes of FNV-1a with different primes. */
function hashOf(text: string): number {
  let [low, high] = [0x811c9dc5, 0x9e3779b9];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul(high ^ code, 0x5bd1e995);
    high ^= high >>> 15;
  }
  return (high & 0xffff) * 2 ** 32 + (low >>> 0);
}

const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, '0');

/** In hex, for each name that a policy uses: its hash, that of its operand, and the facet. */
export function encodeReliance(policy: Policy, reading: Reading): string {
  const entries = new Set<string>();
  relianceOf(policy, reading, (operand, name, facet) => {
    const use = ((hashOf(operand) % OPERANDS) << FACET_BITS) | FACETS.indexOf(facet);
    entries.add(hex(hashOf(name), NAME_DIGITS) + hex(use, RELIANCE_DIGITS - NAME_DIGITS));
  });
  return [...entries].sort().join('');
}

/** Sorted: the hash of each changed name, followed by the bits of its changed facets. */
type Changed = Float64Array;
const FACET_RANGE = EVERY_FACET + 1;

/** What differs between two vocabularies. Plain data. */
export interface VocabularyChanges {
  readonly general: Changed;
  readonly byOperand: readonly (readonly [operand: number, changed: Changed])[];
}

const pack = (...all: ReadonlyMap<string, number>[]): Changed =>
  Float64Array.from(
    all.flatMap((changed) => [...changed]),
    ([name, facets]) => hashOf(name) * FACET_RANGE + facets,
  ).sort();

export function changesBetween(before?: Vocabulary, after?: Vocabulary): VocabularyChanges {
  const named = [before, after].flatMap((each) => [...(each?.byOperand.keys() ?? [])]);
  const byOperand = [...new Set(named)].map((operand) => {
    const [own, theirs] = [before?.byOperand.get(operand), after?.byOperand.get(operand)];
    const [old, next] = [own ?? before?.general, theirs ?? after?.general];
    const compare = operand === ACTION ? changedActions : changedNames;
    // Its numbers are names only while some vocabulary names the operand.
    const isTurned = isOrderedOperand(operand) && !own !== !theirs;
    const changed = isTurned ? pack(compare(old), compare(next)) : pack(compare(old, next));
    return [hashOf(operand) % OPERANDS, changed] as const;
  });
  return { general: pack(changedNames(before?.general, after?.general)), byOperand };
}

/** False only if the changes leave the policy as it is. */
export function isTouched(reliance: string, { general, byOperand }: VocabularyChanges): boolean {
  for (let at = 0; at < reliance.length; at += RELIANCE_DIGITS) {
    const name = parseInt(reliance.slice(at, at + NAME_DIGITS), 16);
    const use = parseInt(reliance.slice(at + NAME_DIGITS, at + RELIANCE_DIGITS), 16);
    const facet = 1 << (use % (1 << FACET_BITS));
    if (hasChanged(general, name, facet)) return true;
    for (const [operand, changed] of byOperand) {
      if (operand === use >> FACET_BITS && hasChanged(changed, name, facet)) return true;
    }
  }
  return false;
}

function hasChanged(changed: Changed, name: number, facet: number): boolean {
  const least = name * FACET_RANGE;
  let low = 0;
  for (let high = changed.length; low < high;) {
    const middle = (low + high) >> 1;
    if (changed[middle]! < least) low = middle + 1;
    else high = middle;
  }
  for (; low < changed.length && changed[low]! - least < FACET_RANGE; low++) {
    if ((changed[low]! - least) & facet) return true;
  }
  return false;
}
