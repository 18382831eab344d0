import type { Document, Submission } from '../registry/registry.js';
import type { Task } from '../registry/jobs.js';

/**
 * A task that names each document once. Copying to a worker repeats a string at every mention,
 * and one text may hold thousands of policies.
 */
export interface PackedTask extends Omit<Task, 'submissions'> {
  readonly documents: readonly Document[];
  readonly submissions: readonly (Omit<Submission, 'document'> & { readonly document: number })[];
}

export function pack(task: Task): PackedTask {
  const places = new Map<Document, number>();
  const submissions = task.submissions.map((submission) => {
    const place = places.get(submission.document) ?? places.size;
    places.set(submission.document, place);
    return { ...submission, document: place };
  });
  return { ...task, documents: [...places.keys()], submissions };
}

export function unpack({ documents, submissions, ...task }: PackedTask): Task {
  return {
    ...task,
    submissions: submissions.map((each) => ({ ...each, document: documents[each.document]! })),
  };
}
