import { batches } from '../batches.js';
import type { IndexEntry } from '../indexing/entry.js';
import { encodeDetails, toStoredPolicy, type Details, type Source } from '../tables/policy.js';
import type { StoredPolicy } from '../records.js';
import { insertMeanings } from '../sql/insert-meanings.js';
import { insertPolicies } from '../sql/insert-policies.js';
import { selectMeaningIds } from '../sql/select-meaning-ids.js';
import { selectSubmitted } from '../sql/select-submitted.js';
import { tagsOf } from '../tables/policy-tag.js';
import { countChange } from './counts.js';
import type { Write } from './writer.js';

/** A document as JSON. Policies that share this object share its row. */
export interface Content {
  readonly json: string;
}

export interface NewPolicy {
  /** Hex. A policy whose key is already stored is not added. */
  readonly key: string;
  readonly content: Content;
  readonly source: Source;
  readonly details: Details;
  readonly termsFingerprint: string;
  readonly entry: IndexEntry;
  /** The id and date of the record that this one replaces. */
  readonly replaces?: { readonly id: string; readonly registeredAt: Date };
  /** The id and date from a backup. The id is kept if it is above all that were ever given. */
  readonly restores?: { readonly id: string; readonly registeredAt: Date };
}

export interface Added {
  readonly policy: StoredPolicy;
  readonly created: boolean;
}

/** Keeps each statement well inside its time limit. */
export const POLICIES_PER_STATEMENT = 2000;

/** Stores policies with their meanings and index rows, in a fixed number of statements a batch. */
export async function addPolicies(write: Write, policies: readonly NewPolicy[]): Promise<Added[]> {
  const documentIds = new Map<Content, number>();
  const results: Added[] = [];
  for (const batch of batches(policies, POLICIES_PER_STATEMENT)) {
    const earlier = await selectSubmitted(
      write.sql,
      batch.map(({ key }) => key),
    );
    const byKey = new Map(earlier.map((row) => [row.key, toStoredPolicy(row)]));
    const fresh = new Map<NewPolicy, StoredPolicy>();
    const now = new Date();
    for (const each of batch) {
      const known = byKey.get(each.key);
      const policy = known ?? recordFor(write, each, now);
      results.push({ policy, created: !known });
      byKey.set(each.key, policy);
      if (!known) fresh.set(each, policy);
    }
    if (fresh.size > 0) await insert(write, fresh, documentIds);
  }
  return results;
}

function recordFor({ state }: Write, policy: NewPolicy, now: Date): StoredPolicy {
  const { replaces, restores, entry, termsFingerprint, details } = policy;
  if (!replaces) state.lastPolicyId = Math.max(state.lastPolicyId + 1, Number(restores?.id ?? 0));
  return {
    id: replaces?.id ?? String(state.lastPolicyId),
    registeredAt: (replaces ?? restores)?.registeredAt ?? now,
    fingerprint: entry.fingerprint,
    termsFingerprint,
    ...details,
  };
}

async function insert(
  write: Write,
  policies: ReadonlyMap<NewPolicy, StoredPolicy>,
  documentIds: Map<Content, number>,
): Promise<void> {
  const { sql, state } = write;
  const entries = new Map([...policies.keys()].map(({ entry }) => [entry.fingerprint, entry]));
  const meaningIds = await selectMeaningIds(sql, [...entries.keys()]);
  const unseen = [...entries.values()].filter(({ fingerprint }) => !meaningIds.has(fingerprint));
  await countChange(write, [...policies.values()], 1, new Set(unseen.map((e) => e.fingerprint)));

  for (const { fingerprint } of unseen) meaningIds.set(fingerprint, ++state.lastMeaningId);
  await insertMeanings(
    sql,
    unseen.map((entry) => ({ id: meaningIds.get(entry.fingerprint)!, entry })),
  );

  const documents: { id: number; json: string }[] = [];
  const rows = [...policies].map(([{ key, content, source, details }, policy]) => {
    if (!documentIds.has(content)) {
      documentIds.set(content, ++state.lastDocumentId);
      documents.push({ id: state.lastDocumentId, json: content.json });
    }
    return {
      policy,
      key,
      meaningId: meaningIds.get(policy.fingerprint)!,
      documentId: documentIds.get(content)!,
      details: encodeDetails(details),
      source: JSON.stringify(source),
      tags: tagsOf(details),
    };
  });
  await insertPolicies(sql, documents, rows);
}
