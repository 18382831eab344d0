import { allowanceOf, type JobSettings } from '../../core/index.js';
import { attempt, type Outcome } from '../../model/index.js';
import { runJob, type InputOf, type JobName } from '../../registry/index.js';

export interface Job<Name extends JobName = JobName> {
  readonly name: Name;
  readonly input: InputOf<Name>;
  /** A member of the answer to give as JSON text, or as `null`, to spare the main thread. */
  readonly print?: { readonly member: string; readonly isWanted: boolean };
}

export type Performed = Outcome<unknown> & { readonly steps: number };

/** The same on the main thread and in a worker. */
export async function perform(
  { name, input, print }: Job,
  settings: JobSettings,
): Promise<Performed> {
  const allowance = allowanceOf(settings);
  const outcome = await attempt(async () => {
    const answer = await runJob(name, input, allowance);
    if (!print) return answer;
    const value: unknown = print.isWanted ? Reflect.get(Object(answer), print.member) : null;
    return Object.assign({}, answer, { [print.member]: JSON.stringify(value) });
  });
  return { ...outcome, steps: allowance.budget.spent };
}
