import type { Deduplication } from '../catalogue/index.js';
import { allowanceOf, QUESTIONS } from '../core/index.js';
import type { DocumentSource } from '../model/index.js';
import { checkSource, completeOptions, type DocumentOptions } from './options.js';
import { vocabularyOf } from './vocabularies.js';

export interface DeduplicateOptions extends DocumentOptions {
  /** Called now and then with a count of offers. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** Groups the offers of a catalogue by their terms, and finds those that are redundant. */
export async function deduplicate(
  catalogue: DocumentSource,
  options: DeduplicateOptions = {},
): Promise<Deduplication> {
  checkSource(catalogue);
  const complete = completeOptions(options);
  const vocabulary = await vocabularyOf(complete);
  const input = { ...complete, vocabulary, document: catalogue, onProgress: options.onProgress };
  return QUESTIONS.deduplicate(input, allowanceOf(complete));
}
