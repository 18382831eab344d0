import { OdrlError, type Document, type Submission } from '../model/index.js';
import type { Db } from './database/sql.js';
import type { StoredPolicy } from './records.js';
import { selectDocuments } from './tables/document.js';
import {
  decodeDetails,
  selectSources,
  toStoredPolicy,
  type Details,
  type Only,
  type Source,
  type SourceRow,
} from './tables/policy.js';

/** A policy with what it was read from. Those of one document share the document's object. */
export interface Submitted {
  readonly policy: StoredPolicy;
  readonly submission: Submission;
  readonly key: string;
  readonly meaningId: string;
  readonly documentId: string;
}

const MAX_BYTES = 250_000_000;

/** The uid and the submission of each policy that exists, by its id. */
export async function loadSubmissions(db: Db, ids: readonly number[]) {
  const rows = await loadWithDocuments(db, ids);
  const submissionOf = submissionReader();
  return new Map(
    rows.map(({ id, documentId, json, source, ...row }) => {
      const details = decodeDetails(row.details);
      return [
        id,
        { uid: details.uid, submission: submissionOf(documentId, json, details, source) },
      ];
    }),
  );
}

/** The JSON of each policy's document, by the policy's id. Those of one document share a string. */
export async function loadDocuments(db: Db, ids: readonly number[]) {
  return new Map((await loadWithDocuments(db, ids)).map(({ id, json }) => [id, json]));
}

async function loadWithDocuments(db: Db, ids: readonly number[]) {
  if (ids.length === 0) return [];
  const rows = await db.prisma.policy.findMany({
    where: { id: { in: [...ids] } },
    select: { id: true, documentId: true, details: true, source: true },
  });
  const documentIds = rows.map(({ documentId }) => String(documentId));
  const texts = await selectDocuments(db, documentIds, MAX_BYTES);
  const size = () => [...texts.values()].reduce((sum, text) => sum + Buffer.byteLength(text), 0);
  if (documentIds.some((id) => !texts.has(id)) && size() >= MAX_BYTES) {
    const message = `These policies have more than ${MAX_BYTES} bytes of documents. Ask for fewer at once.`;
    throw new OdrlError('LIMIT_EXCEEDED', message);
  }
  return rows.flatMap(({ id, details, source }, at) => {
    const documentId = documentIds[at]!;
    const json = texts.get(documentId);
    return json === undefined ? [] : { id: String(id), details, source, documentId, json };
  });
}

/** Parses each document once. */
function submissionReader() {
  const documents = new Map<string, Document>();
  return (
    id: string,
    json: string,
    { reading, format, catalogue }: Details,
    source: string,
  ): Submission => {
    if (!documents.has(id)) documents.set(id, JSON.parse(json) as Document);
    const isOffer = catalogue !== undefined || undefined;
    return {
      document: documents.get(id)!,
      reading,
      format,
      isOffer,
      ...(JSON.parse(source) as Source),
    };
  };
}

export interface Range {
  readonly after: number;
  readonly limit: number;
  readonly bytes: number;
  readonly only?: Only;
}

const ROWS_PER_READ = 1000;

/**
 * The next policies after an id, as runs that share a document, so that a document with thousands of
 * policies is handled once. There are at most `limit` runs. They end early once their documents pass
 * `bytes`, or the parents that are kept with each policy do.
 */
export async function loadRuns(db: Db, { after, limit, bytes, only }: Range) {
  const rows: SourceRow[] = [];
  let runCount = 0;
  let sourceBytes = 0;
  let more = false;
  for (let size = limit + 1; !more; size = ROWS_PER_READ) {
    const last = Number(rows.at(-1)?.id ?? after);
    const batch = await selectSources(db, last, size, bytes - sourceBytes, only);
    for (const row of batch) {
      more = row.document_id !== rows.at(-1)?.document_id && ++runCount > limit;
      if (more) break;
      rows.push(row);
      sourceBytes += Buffer.byteLength(row.source);
    }
    more ||= sourceBytes >= bytes;
    if (batch.length < size) break;
  }

  const documentIds = rows.map((row) => row.document_id);
  const texts = await selectDocuments(db, documentIds, bytes);
  const submissionOf = submissionReader();
  const runs: Submitted[][] = [];
  for (const [at, row] of rows.entries()) {
    const { key, meaning_id: meaningId, document_id: documentId } = row;
    const json = texts.get(documentId);
    if (json === undefined) return { runs, more: true };
    const policy = toStoredPolicy(row);
    const submission = submissionOf(documentId, json, policy, row.source);
    if (documentId !== documentIds[at - 1]) runs.push([]);
    runs.at(-1)!.push({ policy, submission, key, meaningId, documentId });
  }
  return { runs, more };
}
