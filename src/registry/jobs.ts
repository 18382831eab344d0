import { QUESTIONS, type Allowance, type BatchAnswer } from '../core/index.js';
import { decideCandidate } from './decide.js';
import { preparing } from './prepare.js';

/** The core's questions, and the work of turning submissions into rows, which knows the store. */
const TABLE = {
  ...QUESTIONS,
  decideCandidate,
  prepareOne: preparing((preparer, submission) => preparer.one(submission)),
  prepareCanonical: preparing((preparer, submission) => preparer.canonical(submission)),
  prepareAll: preparing((preparer, submission) => preparer.all(submission)),
  prepareCatalogue: preparing((preparer, submission, name) => preparer.catalogue(name, submission)),
};

export type JobName = keyof typeof TABLE;
export type InputOf<Name extends JobName> = Parameters<(typeof TABLE)[Name]>[0];
export type AnswerTo<Name extends JobName> = Awaited<ReturnType<(typeof TABLE)[Name]>>;

/** The jobs that take submissions. */
export type BatchJobName = {
  [Name in JobName]: AnswerTo<Name> extends BatchAnswer<unknown> ? Name : never;
}[JobName];

/** Does a job on whichever thread suits it. */
export type RunJob = <Name extends JobName>(
  name: Name,
  input: InputOf<Name>,
) => Promise<AnswerTo<Name>>;

const JOBS: {
  [Name in JobName]: (
    input: InputOf<Name>,
    allowance: Allowance,
  ) => AnswerTo<Name> | Promise<AnswerTo<Name>>;
} = TABLE;

export async function runJob<Name extends JobName>(
  name: Name,
  input: InputOf<Name>,
  allowance: Allowance,
): Promise<AnswerTo<Name>> {
  return JOBS[name](input, allowance);
}
