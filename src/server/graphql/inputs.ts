import { setImmediate } from 'node:timers/promises';
import type { CatalogueInput } from '../../core/index.js';
import { OdrlError, type Document } from '../../model/index.js';
import { documentFromJson } from '../../odrl/index.js';
import type { PageRequest } from '../../registry/index.js';
import type { PolicyFilter } from '../../store/index.js';
import type { JsonText } from '../work/json-text.js';
import type { RequestWork } from '../work/request-work.js';
import type { Context } from './context.js';
import type { DocumentInput } from './generated/types.js';
import { checkBatch, checkFirst, type ApiLimits } from './limits.js';

/** The main thread parses no more JSON than this in one turn. */
const LARGEST_VALUE = 1_000_000;

/** A longer JSON value stays text, so that the main thread neither builds nor copies it. */
export async function openDocument({ json }: JsonText, work: RequestWork): Promise<Document> {
  if (json.length <= LARGEST_VALUE) return documentFromJson(json);
  return json.startsWith('"') ? work.run('documentFromJson', json) : json;
}

export async function openDocuments<Input extends { readonly document: JsonText }>(
  inputs: readonly Input[],
  work: RequestWork,
): Promise<(Omit<Input, 'document'> & { document: Document })[]> {
  const opened = [];
  let size = 0;
  for (const input of inputs) {
    opened.push({ ...input, document: await openDocument(input.document, work) });
    size += input.document.json.length;
    if (size > LARGEST_VALUE) size = await setImmediate(0);
  }
  return opened;
}

export function catalogueInput(
  input: DocumentInput,
  { registry, vocabulary }: Context,
): CatalogueInput {
  const { json } = input.document;
  return {
    json,
    format: input.format ?? undefined,
    reading: registry.readingOf(input.reading),
    vocabulary,
  };
}

interface ListArguments {
  readonly first: number | null;
  readonly after?: string | null;
  readonly filter?: PolicyFilter | null;
}

export function listRequest(
  { first, after, filter }: ListArguments,
  limits: ApiLimits,
): PageRequest & Pick<ListArguments, 'filter'> {
  checkBatch(filter?.labels ?? [], 'filter.labels', limits);
  checkBatch(filter?.catalogues ?? [], 'filter.catalogues', limits);
  return { first: checkFirst(first, limits), after, filter };
}

/** GraphQL lets a client pass null for an argument that has a default. */
export function given<Value>(value: Value | null, argument: string): Value {
  if (value !== null) return value;
  throw new OdrlError('BAD_USER_INPUT', `\`${argument}\` cannot be null. Leave it out.`, argument);
}
