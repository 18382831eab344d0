import { OdrlError, type Document, type Submission } from '../model/index.js';
import { toStoredPolicy, type Source } from './tables/policy.js';
import type { StoredPolicy } from './records.js';
import { selectDocuments } from './tables/document.js';
import { selectSources, type SourceRow } from './sql/select-sources.js';
import type { Sql } from './database/sql.js';

/** A policy with what it was read from. Those of one document share the document's object. */
export interface Submitted {
  readonly policy: StoredPolicy;
  readonly submission: Submission;
  readonly key: string;
  readonly meaningId: string;
  readonly documentId: string;
}

const MAX_BYTES = 250_000_000;

/** Those of the policies that exist, by id. */
export async function loadSubmissions(sql: Sql, ids: readonly number[]): Promise<Submitted[]> {
  const { rows, texts } = await loadSources(sql, ids);
  return withDocuments(rows, texts);
}

/** The JSON of each policy's document, by the policy's id. Those of one document share a string. */
export async function loadDocuments(sql: Sql, ids: readonly number[]) {
  const { rows, texts } = await loadSources(sql, ids);
  return new Map(rows.map((row) => [row.id, texts.get(row.document_id)]));
}

async function loadSources(sql: Sql, ids: readonly number[]) {
  if (ids.length === 0) return { rows: [], texts: new Map<string, string>() };
  const rows = await selectSources(sql, { ids });
  const texts = await selectDocuments(sql, documentIds(rows), MAX_BYTES);
  if (rows.some((row) => !texts.has(row.document_id)) && sizeOf(texts) >= MAX_BYTES) {
    const message = `These policies have more than ${MAX_BYTES} bytes of documents. Ask for fewer at once.`;
    throw new OdrlError('LIMIT_EXCEEDED', message);
  }
  return { rows, texts };
}

const ROWS_PER_READ = 1000;

/**
 * The next policies after an id, as runs that share a document, so that a document with thousands of
 * policies is handled once. There are at most `limit` runs. They end early once their documents pass
 * `bytes`, or the parents that are kept with each policy do.
 */
export async function loadRuns(
  sql: Sql,
  { after, limit, bytes }: { after: number; limit: number; bytes: number },
): Promise<{ runs: Submitted[][]; more: boolean }> {
  const rows: SourceRow[] = [];
  let runCount = 0;
  let sourceBytes = 0;
  let more = false;
  for (let size = limit + 1; !more; size = ROWS_PER_READ) {
    const batch = await selectSources(sql, {
      after: Number(rows.at(-1)?.id ?? after),
      limit: size,
      bytes: bytes - sourceBytes,
    });
    for (const row of batch) {
      more = row.document_id !== rows.at(-1)?.document_id && ++runCount > limit;
      if (more) break;
      rows.push(row);
      sourceBytes += Buffer.byteLength(row.source);
    }
    more ||= sourceBytes >= bytes;
    if (batch.length < size) break;
  }

  const loaded = withDocuments(rows, await selectDocuments(sql, documentIds(rows), bytes));
  const runs: Submitted[][] = [];
  for (const [at, each] of loaded.entries()) {
    if (each.policy.id !== rows[at]!.id) return { runs, more: true };
    if (each.documentId === loaded[at - 1]?.documentId) runs.at(-1)!.push(each);
    else runs.push([each]);
  }
  return { runs, more: more || loaded.length < rows.length };
}

function documentIds(rows: readonly SourceRow[]): string[] {
  return rows.map((row) => row.document_id);
}

function sizeOf(texts: ReadonlyMap<string, string>): number {
  return [...texts.values()].reduce((sum, text) => sum + Buffer.byteLength(text), 0);
}

function withDocuments(rows: readonly SourceRow[], texts: ReadonlyMap<string, string>) {
  const documents = new Map([...texts].map(([id, json]) => [id, JSON.parse(json) as Document]));
  return rows.flatMap((row): Submitted | never[] => {
    const document = documents.get(row.document_id);
    if (document === undefined) return [];
    const policy = toStoredPolicy(row);
    const { reading, format } = policy;
    const submission = { document, reading, format, ...(JSON.parse(row.source) as Source) };
    return {
      policy,
      submission,
      key: row.key,
      meaningId: row.meaning_id,
      documentId: row.document_id,
    };
  });
}
