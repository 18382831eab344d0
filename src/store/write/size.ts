import type { NewPolicy } from './policies.js';

/** Each of these takes about as long to store as one ordinary policy. */
const CHARACTERS = 4000;
const KEYS = 15;

/** The work of storing policies, in ordinary policies. */
export function sizeOf(policies: readonly NewPolicy[]): number {
  let [characters, keys] = [0, 0];
  for (const { json } of new Set(policies.map(({ content }) => content))) characters += json.length;
  for (const entry of new Set(policies.map(({ entry }) => entry))) {
    characters += entry.encoded.length;
    keys += entry.keys.length;
  }
  return Math.ceil(Math.max(policies.length, characters / CHARACTERS + keys / KEYS));
}
