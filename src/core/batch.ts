import type { Document, Submission, Vocabulary } from '../model/index.js';
import type { Allowance } from './allowance.js';
import { SubmissionReader } from './submission-reader.js';

/**
 * Submissions that name each document once. Copying to a worker repeats a string at every mention,
 * and one text may hold thousands of policies.
 */
export interface Batch {
  readonly vocabulary?: Vocabulary;
  readonly documents: readonly Document[];
  readonly submissions: readonly (Omit<Submission, 'document'> & { readonly document: number })[];
}

export interface BatchAnswer<Result> {
  /** One for each submission. */
  readonly results: readonly Result[];
  /** For each submission, the uids of parents that it lacks. With them, it may succeed. */
  readonly wanted: readonly (readonly string[])[];
}

export function batchOf(given: readonly Submission[]): Batch {
  const places = new Map<Document, number>();
  const submissions = given.map((submission) => {
    const place = places.get(submission.document) ?? places.size;
    places.set(submission.document, place);
    return { ...submission, document: place };
  });
  return { documents: [...places.keys()], submissions };
}

/** A job that takes one step for each submission of a batch. The steps share a reader. */
export function batchJob<Result, Input extends Batch = Batch>(
  stepOf: (reader: SubmissionReader, input: Input) => (submission: Submission) => Promise<Result>,
) {
  return async (input: Input, allowance: Allowance): Promise<BatchAnswer<Result>> => {
    const reader = new SubmissionReader(allowance, input.vocabulary);
    const step = stepOf(reader, input);
    const results: Result[] = [];
    const wanted: string[][] = [];
    for (const packed of input.submissions) {
      results.push(await step({ ...packed, document: input.documents[packed.document]! }));
      wanted.push([...reader.wanted]);
      reader.wanted.clear();
    }
    return { results, wanted };
  };
}
