import { batches } from '../batches.js';
import type { StoredPolicy } from '../records.js';
import { addToOfferCounts } from '../tables/catalogue.js';
import { readGroupSizes, writeGroupSizes, type GroupSize } from '../tables/duplicate-group.js';
import { groupName, type GroupChange, type Write } from './write.js';

type Counted = Pick<StoredPolicy, 'fingerprint' | 'termsFingerprint' | 'catalogue'>;

const GROUPS_PER_STATEMENT = 6000;

/**
 * Counts policies that are about to be added (1) or removed (-1).
 * `unseen` holds fingerprints that no stored policy has.
 */
export async function countChange(
  write: Write,
  policies: readonly Counted[],
  change: 1 | -1,
  unseen: ReadonlySet<string> = new Set(),
): Promise<void> {
  const asked: GroupChange[] = [];
  const offers = new Map<string, number>();
  const count = (fingerprint: string, terms: string) => {
    const name = groupName({ fingerprint, terms });
    let group = write.groups.get(name);
    if (!group) {
      group = { fingerprint, terms, before: 0, change: 0, isNew: unseen.has(fingerprint) };
      write.groups.set(name, group);
      if (!group.isNew) asked.push(group);
    }
    group.change += change;
  };
  for (const { fingerprint, termsFingerprint, catalogue } of policies) {
    count(fingerprint, '');
    count('', termsFingerprint);
    count(fingerprint, termsFingerprint);
    if (catalogue !== undefined) offers.set(catalogue, (offers.get(catalogue) ?? 0) + change);
  }

  const sizes = asked.length > 0 ? await readGroupSizes(write, asked) : [];
  for (const [at, group] of asked.entries()) group.before = sizes[at]!;
  write.state.policies += change * policies.length;
  for (const name of offers.keys()) write.catalogues.add(name);
  await addToOfferCounts(write, offers);
}

/** Brings the groups' rows and the statistics up to date. Gives the sizes that have changed. */
export async function saveGroups(write: Write, groups: Iterable<GroupChange>) {
  const { state } = write;
  const sizes: GroupSize[] = [];
  const rows: GroupSize[] = [];
  for (const { fingerprint, terms, before, change } of groups) {
    if (change === 0) continue;
    const group = { fingerprint, terms, size: before + change };
    sizes.push(group);
    if (Math.max(before, group.size) >= 2) rows.push(group);
    const appeared = Number(group.size > 0) - Number(before > 0);
    if (!terms) state.distinctMeanings += appeared;
    if (!fingerprint) state.distinctTerms += appeared;
  }
  for (const batch of batches(rows, GROUPS_PER_STATEMENT)) await writeGroupSizes(write, batch);
  return sizes;
}
