import { isDeepStrictEqual } from 'node:util';
import { decodeMeaning, relate } from '../engine/index.js';
import type { Db } from './database/sql.js';
import type { IndexEntry } from './indexing/entry.js';
import { loadRuns, type Range, type Submitted } from './submissions.js';
import { selectIndexEntries } from './tables/meaning.js';
import { selectTags, tagsOf } from './tables/policy-tag.js';
import { selectReliance } from './tables/policy.js';
import type { NewPolicy } from './write/policies.js';

export interface Inspected extends Submitted {
  /** The parts of what is stored that are not as they would be written for `rebuilt`. */
  differingParts(rebuilt: NewPolicy): string[];
}

/** The next policies, with everything that is stored for them. */
export async function inspect(db: Db, range: Range): Promise<Inspected[]> {
  const batch = (await loadRuns(db, range)).runs.flat();
  const ids = batch.map(({ policy }) => policy.id);
  const fingerprints = batch.map(({ policy }) => policy.fingerprint);
  const entries = await selectIndexEntries(db, fingerprints);
  const tags = await selectTags(db, ids);
  const reliance = await selectReliance(db, range.after, batch.length);
  return batch.map((stored, at) => ({
    ...stored,
    differingParts: (rebuilt) => [
      ...differingParts(stored, entries.get(fingerprints[at]!)!, tags.get(ids[at]!) ?? [], rebuilt),
      // Where they are not known, every change of vocabulary reads the policy again.
      ...([null, rebuilt.reliance].includes(reliance[at]!.reliance)
        ? []
        : ['the names that it uses']),
    ],
  }));
}

function differingParts(stored: Submitted, entry: IndexEntry, held: string[], rebuilt: NewPolicy) {
  const { policy, meaningId } = stored;
  const { details } = rebuilt;
  const sameFingerprint = policy.fingerprint === rebuilt.entry.fingerprint;
  const tags = tagsOf(details).map((tag) => `${tag} ${meaningId}`);
  const checks = {
    fingerprint: sameFingerprint,
    'terms fingerprint': policy.termsFingerprint === rebuilt.termsFingerprint,
    'stored meaning': !sameFingerprint || sameMeaning(entry.encoded, rebuilt.entry.encoded),
    index: !sameFingerprint || isDeepStrictEqual(indexRows(entry), indexRows(rebuilt.entry)),
    clauses: JSON.stringify(policy.clauses ?? []) === JSON.stringify(details.clauses ?? []),
    uid: policy.uid === details.uid,
    assigners: isDeepStrictEqual(policy.assigners, details.assigners),
    filters: isDeepStrictEqual(held.toSorted(), tags.sort()),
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
