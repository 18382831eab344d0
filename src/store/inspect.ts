import { isDeepStrictEqual } from 'node:util';
import { decodeMeaning, relate } from '../engine/index.js';
import { tagsOf, type IndexEntry, type NewPolicy, type Submitted } from './index.js';

/** Everything that is stored for one policy. */
export interface Stored extends Submitted {
  readonly entry: IndexEntry;
  readonly tags: readonly string[];
}

/** A rebuilt policy, with what its submission cannot tell taken from the stored one. */
export function successorOf({ policy, key }: Submitted, rebuilt: NewPolicy): NewPolicy {
  const { id, registeredAt, labels, catalogue, dataset, uid, assigners } = policy;
  const fromCatalogue = catalogue === undefined ? {} : { catalogue, dataset, uid, assigners };
  const details = { ...rebuilt.details, labels, ...fromCatalogue };
  return { ...rebuilt, key, details, replaces: { id, registeredAt } };
}

/** The parts of a stored policy that are not what its submission gives now. */
export function differingParts(stored: Stored, rebuilt: NewPolicy): string[] {
  const { policy, entry, meaningId } = stored;
  const { details } = rebuilt;
  const sameFingerprint = policy.fingerprint === rebuilt.entry.fingerprint;
  const tags = tagsOf(details).map((tag) => `${tag} ${meaningId}`);
  const checks = {
    fingerprint: sameFingerprint,
    'terms fingerprint': policy.termsFingerprint === rebuilt.termsFingerprint,
    'stored meaning': !sameFingerprint || sameMeaning(entry.encoded, rebuilt.entry.encoded),
    index: !sameFingerprint || isDeepStrictEqual(indexRows(entry), indexRows(rebuilt.entry)),
    uid: policy.uid === details.uid,
    assigners: isDeepStrictEqual(policy.assigners, details.assigners),
    filters: isDeepStrictEqual(stored.tags.toSorted(), tags.sort()),
  };
  return Object.entries(checks).flatMap(([part, same]) => (same ? [] : part));
}

/** Equivalent policies may spell an uninterpreted part differently, and the first one is kept. */
function sameMeaning(stored: string, rebuilt: string): boolean {
  if (stored === rebuilt) return true;
  try {
    const { relation } = relate(decodeMeaning(stored, 'stored'), decodeMeaning(rebuilt, 'rebuilt'));
    return relation === 'EQUIVALENT';
  } catch {
    return false;
  }
}

/** PostgreSQL prints the corners of a box in its own order and notation. */
function indexRows({ rules, keys }: IndexEntry) {
  const corners = (area: string | null) =>
    area
      ?.match(/[^(),]+/g)
      ?.map(Number)
      .sort((a, b) => a - b);
  return [keys.toSorted(), rules.map((rule) => ({ ...rule, area: corners(rule.area) }))];
}
