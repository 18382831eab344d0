import { batches } from '../batches.js';
import type { IndexEntry } from '../indexing/entry.js';
import type { Registration, StoredPolicy } from '../records.js';
import { insertMeanings, selectMeaningIds } from '../tables/meaning.js';
import {
  deleteIfUnchanged,
  deletePolicies,
  insertPolicies,
  selectPolicies,
  selectSubmitted,
  toStoredPolicy,
  type Details,
  type PolicyRow,
  type Source,
} from '../tables/policy.js';
import { countChange } from './counts.js';
import { checkInForce, markIfChanging } from './in-force.js';
import { Overtaken, type Write } from './write.js';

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
  /** Hex: what it takes from vocabularies, and which ones it was read under. */
  readonly reliance: string;
  readonly vocabularyKey: string;
  /** The id and date of the record that this one replaces. */
  readonly replaces?: { readonly id: string; readonly registeredAt: Date };
  /** The stored document that is its content. */
  readonly documentId?: number;
  /** The id and date from a backup. The id is kept if it is above all that were ever given. */
  readonly restores?: { readonly id: string; readonly registeredAt: Date };
}

/** A greater id from a backup would leave too few for the policies that follow. */
const KEPT_IDS = 1e14;

/** Keeps each statement well inside its time limit. */
export const POLICIES_PER_STATEMENT = 2000;

/** Stores policies with their meanings and index rows, in a fixed number of statements a batch. */
export async function addPolicies(
  write: Write,
  policies: readonly NewPolicy[],
): Promise<Registration[]> {
  checkInForce(write, policies);
  const documentIds = new Map<Content, number>();
  const results: Registration[] = [];
  for (const batch of batches(policies, POLICIES_PER_STATEMENT)) {
    const keys = batch.map(({ key }) => key);
    const earlier = await selectSubmitted(write, keys);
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

function wantedId({ restores }: NewPolicy): number {
  const id = Number(restores?.id ?? 0);
  return id < KEPT_IDS ? id : 0;
}

/** The last id that restoring these could take, or 0 where none of them can keep its own. */
export function lastIdAfter(policies: readonly NewPolicy[], lastGiven: number): number {
  if (policies.every((policy) => wantedId(policy) <= lastGiven)) return 0;
  return policies.reduce((last, policy) => Math.max(last + 1, wantedId(policy)), lastGiven);
}

function recordFor({ state }: Write, policy: NewPolicy, now: Date): StoredPolicy {
  const { replaces, restores, entry, termsFingerprint, details } = policy;
  if (!replaces) state.lastPolicyId = Math.max(state.lastPolicyId + 1, wantedId(policy));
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
  const { state } = write;
  const entries = new Map([...policies.keys()].map(({ entry }) => [entry.fingerprint, entry]));
  const meaningIds = await selectMeaningIds(write, [...entries.keys()]);
  const unseen = [...entries.values()].filter(({ fingerprint }) => !meaningIds.has(fingerprint));
  await countChange(write, [...policies.values()], 1, new Set(unseen.map((e) => e.fingerprint)));

  const meanings = unseen.map((entry) => ({ id: ++state.lastMeaningId, entry }));
  for (const { id, entry } of meanings) meaningIds.set(entry.fingerprint, id);
  await insertMeanings(write, meanings, write.staged?.shapes);

  const documents = new Map<number, string>();
  const rows = [...policies].map(([{ key, content, source, reliance, documentId }, policy]) => {
    if (documentId === undefined && !documentIds.has(content)) {
      documentIds.set(content, ++state.lastDocumentId);
      documents.set(state.lastDocumentId, content.json);
    }
    const meaningId = meaningIds.get(policy.fingerprint)!;
    return {
      policy,
      key,
      source,
      reliance,
      meaningId,
      documentId: documentId ?? documentIds.get(content)!,
    };
  });
  await insertPolicies(write, rows, documents);
  await markIfChanging(
    write,
    rows.map(({ policy }) => policy.id),
  );
}

/** For each id, whether it existed. An id that is given twice exists only the first time. */
export async function removePolicies(write: Write, ids: readonly number[]): Promise<boolean[]> {
  const rows = await selectPolicies(write, [...new Set(ids)]);
  await removeRows(write, rows);
  const removed = new Set(rows.map(({ id }) => Number(id)));
  return ids.map((id) => removed.delete(id));
}

/** The rows must have been read in this write. */
export async function removeRows(write: Write, rows: readonly PolicyRow[]): Promise<void> {
  for (const batch of batches(rows, POLICIES_PER_STATEMENT)) {
    await countChange(write, batch.map(toStoredPolicy), -1);
    if (!write.staged) await deletePolicies(write, batch);
    else if (!(await deleteIfUnchanged(write, batch))) throw new Overtaken();
  }
  for (const row of rows) {
    write.released.meaning.add(row.meaning_id);
    write.released.document.add(row.document_id);
  }
}
