import { DEFAULT_READING, type Submission } from '../../model/index.js';
import type { StoredPolicy } from '../records.js';
import type { PolicyRow } from '../sql/fragments.js';

// Users' text is kept inside JSON, which can hold the characters that PostgreSQL's text cannot.

/** What is known of a policy beside its id, date and fingerprints. */
export type Details = Omit<
  StoredPolicy,
  'id' | 'fingerprint' | 'termsFingerprint' | 'registeredAt'
>;

/** The part of a submission that is neither the document nor among the details. */
export type Source = Pick<Submission, 'uid' | 'position' | 'parents'>;

const USUAL_READING = JSON.stringify(DEFAULT_READING);

/** Leaves out empty lists and the default reading. */
export function encodeDetails(details: Details): string {
  const { uid, catalogue, dataset, labels, assigners, warnings, reading, format } = details;
  const unlessEmpty = (list: readonly unknown[]) => (list.length > 0 ? list : undefined);
  return JSON.stringify({
    uid,
    catalogue,
    dataset,
    labels: unlessEmpty(labels),
    assigners: unlessEmpty(assigners),
    warnings: unlessEmpty(warnings),
    reading: JSON.stringify(reading) === USUAL_READING ? undefined : reading,
    format,
  });
}

export function decodeDetails(text: string): Details {
  const stored = JSON.parse(text) as Partial<Details>;
  return { labels: [], assigners: [], warnings: [], reading: DEFAULT_READING, ...stored };
}

export function toStoredPolicy(row: PolicyRow): StoredPolicy {
  return {
    id: row.id,
    fingerprint: row.fingerprint,
    termsFingerprint: row.terms_fingerprint,
    registeredAt: row.registered_at,
    ...decodeDetails(row.details),
  };
}
