import type { StoredPolicy } from '../records.js';
import { addToOfferCounts } from '../tables/catalogue.js';
import { readGroupSizes, writeGroupSizes, type GroupKey } from '../tables/duplicate-group.js';
import type { Write } from './writer.js';

type Counted = Pick<StoredPolicy, 'fingerprint' | 'termsFingerprint' | 'catalogue'>;

/**
 * Brings every count up to date for policies that are about to be added (1) or removed (-1).
 * `unseen` holds fingerprints that no stored policy has.
 */
export async function countChange(
  write: Write,
  policies: readonly Counted[],
  change: 1 | -1,
  unseen: ReadonlySet<string> = new Set(),
): Promise<void> {
  const { state } = write;
  const groups = new Map<string, GroupKey & { before: number; change: number }>();
  const offers = new Map<string, number>();
  const count = (fingerprint: string, terms: string) => {
    const group = groups.get(`${fingerprint} ${terms}`);
    if (group) group.change += change;
    else groups.set(`${fingerprint} ${terms}`, { fingerprint, terms, before: 0, change });
  };
  for (const { fingerprint, termsFingerprint, catalogue } of policies) {
    count(fingerprint, '');
    count('', termsFingerprint);
    count(fingerprint, termsFingerprint);
    if (catalogue !== undefined) offers.set(catalogue, (offers.get(catalogue) ?? 0) + change);
  }

  const asked = [...groups.values()].filter(({ fingerprint }) => !unseen.has(fingerprint));
  const sizes = await readGroupSizes(write, asked);
  for (const [at, group] of asked.entries()) group.before = sizes[at]!;

  const resized = [];
  for (const { fingerprint, terms, before, change } of groups.values()) {
    const size = before + change;
    if (Math.max(before, size) >= 2) resized.push({ fingerprint, terms, size });
    const appeared = Number(size > 0) - Number(before > 0);
    if (!terms) state.distinctMeanings += appeared;
    if (!fingerprint) state.distinctTerms += appeared;
  }
  state.policies += change * policies.length;
  await writeGroupSizes(write, resized);
  await addToOfferCounts(write, offers);
}
