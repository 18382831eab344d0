import { OdrlError, type ErrorCode, type Problem } from './problem.js';

/** A result or a refusal, as data that can pass between threads. */
export type Outcome<Value> = { readonly value: Value } | Refusal;

export interface Refusal {
  readonly problem: Problem & { readonly code: ErrorCode };
}

export async function attempt<Value>(work: () => Value | Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { value: await work() };
  } catch (error) {
    if (error instanceof OdrlError) return { problem: error.toProblem() };
    throw error;
  }
}

export function unwrap<Value>(outcome: Outcome<Value>): Value {
  if ('value' in outcome) return outcome.value;
  const { code, message, path } = outcome.problem;
  throw new OdrlError(code, message, path);
}

export function metLimit(outcome: Outcome<unknown>): boolean {
  if ('value' in outcome) return false;
  return ['LIMIT_EXCEEDED', 'POLICY_TOO_COMPLEX'].includes(outcome.problem.code);
}
