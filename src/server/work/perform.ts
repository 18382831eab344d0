import { Budget } from '../../engine/budget.js';
import type { Limits } from '../../model/limits.js';
import { OdrlError, type ErrorCode } from '../../model/problem.js';
import { runTask, type TaskResult } from '../../registry/jobs.js';
import { unpack, type PackedTask } from '../../core/batch.js';
import { QUESTIONS, type Allowance, type Question } from '../../core/questions.js';

export interface Job {
  readonly name: Question | 'registry';
  readonly input: unknown;
  readonly limits: Limits;
}

/** A refusal is data, since an error loses its class between threads. */
export interface Outcome {
  readonly answer?: unknown;
  readonly refusal?: ReturnType<OdrlError['toProblem']>;
  readonly steps: number;
}

const ANSWERERS: Record<Job['name'], unknown> = { ...QUESTIONS, registry: runUnder };

/** The same on the main thread and in a worker. */
export async function perform({ name, input, limits }: Job): Promise<Outcome> {
  const budget = new Budget(limits.engineWork);
  const answerTo = ANSWERERS[name] as Answerer;
  try {
    return { answer: await answerTo(input, { limits, budget }), steps: budget.spent };
  } catch (error) {
    if (!(error instanceof OdrlError)) throw error;
    return { refusal: error.toProblem(), steps: budget.spent };
  }
}

type Answerer = (input: unknown, allowance: Allowance) => unknown;

function runUnder(task: PackedTask, { limits }: Allowance): Promise<unknown> {
  return runTask({ ...unpack(task), limits });
}

/** Whether a limit refused the job, or any one policy of it. */
export function metLimit({ name }: Job, { answer, refusal }: Outcome): boolean {
  if (refusal) return isLimit(refusal);
  if (name !== 'registry') return false;
  const results = (answer as TaskResult).results.flat();
  return results.some((result) => 'problem' in result && isLimit(result.problem));
}

function isLimit({ code }: { code: ErrorCode }): boolean {
  return code === 'LIMIT_EXCEEDED' || code === 'POLICY_TOO_COMPLEX';
}
