import { hash } from 'node:crypto';
import type { StoredPolicy } from '../records.js';
import { markImported, selectImportDates } from '../tables/catalogue.js';
import { decodeDetails, selectSubmitted } from '../tables/policy.js';
import { addPolicies, type NewPolicy } from './policies.js';
import type { Write } from './writer.js';

export interface RestoredCatalogue {
  readonly name: string;
  readonly importedAt: Date;
}

export type RestoredPolicy = NewPolicy & {
  /** The import that an offer is from, where the backup tells. */
  readonly importedAt?: Date;
};

/** `otherImport`: its catalogue is stored from another import. `keyTaken`: by another offer. */
export type Restored = 'restored' | 'unchanged' | 'otherImport' | 'keyTaken';

/** Adds what is missing, but mixes no two imports. Answers for each catalogue and then each policy. */
export async function restore(
  write: Write,
  catalogues: readonly RestoredCatalogue[],
  policies: readonly RestoredPolicy[],
): Promise<Restored[]> {
  const named = policies.flatMap(({ details }) => details.catalogue ?? []);
  const dates = await selectImportDates(write, [...catalogues.map(({ name }) => name), ...named]);
  async function place(name: string, importedAt?: Date): Promise<Restored> {
    const stored = dates.get(name);
    if (stored) return !importedAt || +importedAt === +stored ? 'unchanged' : 'otherImport';
    importedAt ??= new Date();
    dates.set(name, importedAt);
    await markImported(write, name, importedAt);
    return 'restored';
  }

  const outcomes: Restored[] = [];
  for (const { name, importedAt } of catalogues) outcomes.push(await place(name, importedAt));

  const storedKeys = await findOffers(write, policies);
  const admitted: { policy: NewPolicy; at: number; conflict: Restored }[] = [];
  for (const policy of policies) {
    const { catalogue } = policy.details;
    const isForeign = catalogue && (await place(catalogue, policy.importedAt)) === 'otherImport';
    const at = outcomes.push('otherImport') - 1;
    const bound = catalogue === undefined ? policy.key : boundKey(policy.key, catalogue);
    const key = storedKeys.get(bound);
    if (isForeign && !key) continue;
    const conflict = isForeign ? 'otherImport' : 'keyTaken';
    admitted.push({ policy: { ...policy, key: key ?? bound }, at, conflict });
  }

  const added = await addPolicies(
    write,
    admitted.map(({ policy }) => policy),
  );
  for (const [index, { policy, at, conflict }] of admitted.entries()) {
    const { created, policy: stored } = added[index]!;
    outcomes[at] = created ? 'restored' : isRecordOf(policy, stored) ? 'unchanged' : conflict;
  }
  return outcomes;
}

/**
 * An offer's key cannot be worked out from a backup. Made longer by its catalogue, whatever it is,
 * it stands in the way of no registration and of no other catalogue's offer.
 */
const boundKey = (key: string, catalogue: string) =>
  key + hash('sha256', catalogue).slice(0, KEY_LENGTH);

const KEY_LENGTH = 32;

/** The key that an import gives the offer that is stored under `key`. */
export const unboundKey = (key: string) => key.slice(0, KEY_LENGTH);

/** By their bound keys, the keys under which any of these offers are in their catalogues. */
async function findOffers(write: Write, policies: readonly NewPolicy[]) {
  const keys = policies.flatMap(({ key, details: { catalogue } }) =>
    catalogue === undefined ? [] : [key, boundKey(key, catalogue)],
  );
  const found = new Map<string, string>();
  for (const { key, details } of keys.length > 0 ? await selectSubmitted(write, keys) : []) {
    const { catalogue } = decodeDetails(details);
    if (catalogue !== undefined) found.set(boundKey(unboundKey(key), catalogue), key);
  }
  return found;
}

function isRecordOf({ details, entry }: NewPolicy, stored: StoredPolicy): boolean {
  if (details.catalogue === undefined) return true;
  const meansTheSame = stored.isOutdated ?? stored.fingerprint === entry.fingerprint;
  return meansTheSame && stored.dataset === details.dataset;
}
