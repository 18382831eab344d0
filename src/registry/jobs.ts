import { describeTerms } from '../engine/words/describe.js';
import type { NormalPolicy } from '../engine/types.js';
import type { Document, Submission } from '../store/records.js';
import type { NewPolicy } from '../store/write/add-policies.js';
import { attempt, type Outcome } from '../model/outcome.js';
import { Preparer, type Prepared, type PreparedCatalogue } from './prepare.js';
import { SubmissionReader, type ReadSettings } from '../core/submission-reader.js';
import type { ResolvedPolicy } from './registry.js';

// The registry's work on documents. It needs no database, and its input and output are plain data,
// so any thread can do it.

/** What each type of task gives for one submission. */
export interface Results {
  resolve: Outcome<ResolvedPolicy>;
  normalise: Outcome<NormalPolicy>;
  describe: Outcome<string>;
  prepareOne: Outcome<NewPolicy>;
  prepareAll: Prepared[];
  prepareCatalogue: Outcome<PreparedCatalogue>;
}

export interface Task<Type extends keyof Results = keyof Results> extends ReadSettings {
  readonly type: Type;
  readonly submissions: readonly Submission[];
  /** The name to import a catalogue under. */
  readonly catalogue?: string;
}

export interface TaskResult<Type extends keyof Results = keyof Results> {
  /** One for each submission. */
  readonly results: readonly Results[Type][];
  /** For each submission, the uids of parents that it lacks. With them, it may succeed. */
  readonly wanted: readonly (readonly string[])[];
}

/** Gives what `runTask` gives, from whichever thread suits the task. */
export type RunTask = (task: Task) => Promise<unknown>;

export async function runTask(task: Task): Promise<TaskResult> {
  const reader = new SubmissionReader({ limits: task.limits, contexts: task.contexts });
  const preparer = new Preparer(reader);
  const steps: { [Type in keyof Results]: (submission: Submission) => Promise<Results[Type]> } = {
    resolve: (submission) => attempt(async () => reader.normalise(await reader.one(submission))),
    normalise: (submission) =>
      attempt(async () => reader.normalise(await reader.one(submission)).normal),
    describe: (submission) =>
      attempt(async () => {
        const { policy, reading } = await reader.one(submission);
        return describeTerms(policy, reading, reader.budget());
      }),
    prepareOne: (submission) => attempt(() => preparer.one(submission)),
    prepareAll: (submission) => preparer.all(submission),
    prepareCatalogue: (submission) =>
      attempt(() => preparer.catalogue(task.catalogue ?? '', submission)),
  };

  const results: Results[keyof Results][] = [];
  const wanted: string[][] = [];
  for (const submission of task.submissions) {
    results.push(await steps[task.type](submission));
    wanted.push([...reader.wanted]);
    reader.wanted.clear();
  }
  return { results, wanted };
}

/** Roughly the characters of a task's documents. Counting stops once they pass `enough`. */
export function taskSize({ submissions }: Task, enough = Infinity): number {
  const pending: unknown[] = submissions.flatMap(({ document, parents }) => [document, parents]);
  let size = 0;
  while (pending.length > 0 && size <= enough) {
    const value = pending.pop() as Document | undefined;
    size += typeof value === 'string' ? value.length : 8;
    if (typeof value === 'object' && value)
      for (const part of Object.values(value)) pending.push(part);
  }
  return size;
}
