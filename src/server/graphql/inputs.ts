import { setImmediate } from 'node:timers/promises';
import { OdrlError } from '../../model/problem.js';
import type { Document, PageRequest, PolicyFilter } from '../../registry/registry.js';
import { documentOf, type JsonText } from '../work/json-text.js';
import { checkBatch, checkFirst, type ApiLimits } from './limits.js';

/** Longer JSON values stay text, so that the main thread neither builds nor copies them. */
const LARGEST_VALUE = 1_000_000;

export function openDocument(document: JsonText): Document {
  const { json } = document;
  return json.length > LARGEST_VALUE && !json.startsWith('"') ? json : documentOf(document);
}

/** Gives other requests a turn after each megabyte. */
export async function openDocuments<Input extends { readonly document: JsonText }>(
  inputs: readonly Input[],
): Promise<(Omit<Input, 'document'> & { document: Document })[]> {
  const opened = [];
  let size = 0;
  for (const input of inputs) {
    opened.push({ ...input, document: openDocument(input.document) });
    size += input.document.json.length;
    if (size > LARGEST_VALUE) size = await setImmediate(0);
  }
  return opened;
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
