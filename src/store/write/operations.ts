import { OdrlError } from '../../model/index.js';
import { READER_REVISION } from '../../odrl/index.js';
import type { Submitted } from '../submissions.js';
import { deleteCatalogue, markImported } from '../tables/catalogue.js';
import { rewriteMeanings } from '../tables/meaning.js';
import {
  decodeDetails,
  encodeDetails,
  selectOffers,
  selectPolicies,
  selectSubmitted,
  type PolicyRow,
} from '../tables/policy.js';
import { checkInForce } from './in-force.js';
import { addPolicies, removeRows, type NewPolicy } from './policies.js';
import { unboundKey } from './restore.js';
import type { Write } from './writer.js';

// The writes that have several steps.

export interface ImportOptions {
  /** Datasets with an offer that could not be read in full. They lose none of their records. */
  readonly spared?: readonly (string | undefined)[];
  readonly allowEmpty?: boolean;
}

/** Makes `offers` the policies of a catalogue. Those that it has already keep their records. */
export async function replaceOffers(
  write: Write,
  name: string,
  offers: readonly NewPolicy[],
  { spared = [], allowEmpty = true }: ImportOptions = {},
) {
  checkInForce(write, offers);
  const importedAt = new Date();
  await markImported(write, name, importedAt);
  const stored = await selectOffers(write, name);
  const { incoming, outgoing, ...counts } = planImport(stored, offers, new Set(spared));
  const offerCount = offers.length + counts.kept;
  if (offerCount === 0 && stored.length > 0 && !allowEmpty) {
    const message = `The document has no readable offer, and would empty the catalogue ${JSON.stringify(name)}. Nothing was changed.`;
    throw new OdrlError('IMPORT_WOULD_EMPTY', message);
  }
  await removeRows(write, outgoing);
  await addPolicies(write, incoming);
  return { catalogue: { name, importedAt, offerCount }, ...counts };
}

/** Which rows go and which policies come, and what that amounts to. */
function planImport(
  stored: readonly PolicyRow[],
  offers: readonly NewPolicy[],
  spared: ReadonlySet<string | undefined>,
) {
  const byKey = new Map(stored.map((row) => [unboundKey(row.key), row]));
  const unmatched = new Set(stored);
  const incoming: NewPolicy[] = [];
  const outgoing: PolicyRow[] = [];
  let unchanged = 0;
  for (const offer of offers) {
    const row = byKey.get(offer.key);
    if (row) unmatched.delete(row);
    // The key does not take in the offer's parents.
    const record = row && !(offer.source.parents && meansOtherwise(offer, row)) ? row : undefined;
    if (record) unchanged++;
    // An offer under a new id is written again, with the id and date of its record.
    const successor = record ? replacing(record, offer) : offer;
    if (record && isStoredAs(successor, record)) continue;
    incoming.push(successor);
    if (row) outgoing.push(row);
  }
  let kept = 0;
  for (const row of unmatched) {
    if (spared.size > 0 && spared.has(decodeDetails(row.details).dataset)) kept++;
    else outgoing.push(row);
  }
  const [added, removed] = [offers.length - unchanged, stored.length - unchanged - kept];
  return { incoming, outgoing, added, removed, unchanged, kept };
}

/** Labels belong to the record, and so outlast whatever replaces its content. */
function replacing(row: PolicyRow, policy: NewPolicy): NewPolicy {
  const details = { ...policy.details, labels: decodeDetails(row.details).labels };
  return { ...policy, details, replaces: { id: row.id, registeredAt: row.registered_at } };
}

function meansOtherwise({ entry, termsFingerprint }: NewPolicy, row: PolicyRow): boolean {
  return entry.fingerprint !== row.fingerprint || termsFingerprint !== row.terms_fingerprint;
}

function isStoredAs(offer: NewPolicy, row: PolicyRow): boolean {
  return (
    row.reader_revision >= READER_REVISION &&
    !meansOtherwise(offer, row) &&
    encodeDetails(offer.details) === row.details
  );
}

export async function removeCatalogue(write: Write, name: string): Promise<boolean> {
  await removeRows(write, await selectOffers(write, name));
  return deleteCatalogue(write, name);
}

/** What is stored for a policy, and what should be. */
export interface Repair {
  readonly stored: Submitted;
  readonly successor: NewPolicy;
}

/** Writes the policies and their meanings again, but not one that has changed since it was read. */
export async function mend(write: Write, repairs: readonly Repair[]): Promise<void> {
  if (repairs.length === 0) return;
  const current = await stillStored(write, repairs);
  const entries = current.map(({ successor }) => successor.entry);
  await rewriteMeanings(write, entries);
  await replacePolicies(write, current);
}

/** Each with its row, but not one that has been deleted or imported anew since it was read. */
export async function stillStored<Item extends { readonly stored: Submitted }>(
  write: Write,
  items: readonly Item[],
) {
  const byId = new Map(items.map((item) => [item.stored.policy.id, item]));
  return (await selectPolicies(write, [...byId.keys()]))
    .map((row) => ({ ...byId.get(row.id)!, row }))
    .filter(({ row, stored }) => row.document_id === stored.documentId);
}

/** Writes policies again under their ids and dates, and with their documents. */
export async function replacePolicies(
  write: Write,
  changes: readonly { readonly row: PolicyRow; readonly successor: NewPolicy }[],
): Promise<void> {
  if (changes.length === 0) return;
  const keys = changes.map(({ successor }) => successor.key);
  const taken = new Set((await selectSubmitted(write, keys)).map(({ key }) => key));
  const successors = changes.map(({ row, successor }) => {
    // A key changes with the uid that is read. Under another record's key, this one would be lost.
    const key = taken.has(successor.key) ? row.key : successor.key;
    taken.add(key);
    return { ...replacing(row, successor), key, documentId: Number(row.document_id) };
  });
  const rows = changes.map(({ row }) => row);
  await removeRows(write, rows);
  await addPolicies(write, successors);
}
