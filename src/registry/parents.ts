import { limitExceeded, type Parent, type Submission } from '../model/index.js';
import type { Context } from './context.js';
import type { AnswerTo, BatchJobName } from './jobs.js';

/** The newest policy with each of the uids. An offer counts only where none is registered. */
export async function findParents(
  { store }: Context,
  uids: readonly string[],
): Promise<Map<string, Parent>> {
  if (uids.length === 0) return new Map();
  const found = await store.policies.newestWithUids(uids);
  return new Map(
    found.map(({ id, uid, submission, isOneOfSeveral }) => [
      uid!,
      { uid: uid!, submission, ...(isOneOfSeveral && { chosenId: id }) },
    ]),
  );
}

/** The submission with those wanted parents that were found, or undefined if none was. */
export function adopt(
  { limits }: Context,
  submission: Submission,
  wanted: readonly string[],
  found: ReadonlyMap<string, Parent>,
): Submission | undefined {
  const adopted = wanted.flatMap((uid) => found.get(uid) ?? []);
  if (adopted.length === 0) return undefined;
  // Each parent brings copies of its own, which shared grandparents could otherwise multiply.
  if (adopted.some((parent) => countAncestors(parent.submission) >= limits.nesting)) {
    throw limitExceeded('nesting', limits.nesting, 'The number of ancestors', 'inheritFrom');
  }
  return { ...submission, parents: [...(submission.parents ?? []), ...adopted] };
}

function countAncestors({ parents = [] }: Submission): number {
  return parents.reduce((sum, parent) => sum + 1 + countAncestors(parent.submission), 0);
}

/** Runs a job on one submission, and again whenever the registry has a parent that it lacked. */
export async function runWithParents<Name extends BatchJobName>(
  context: Context,
  name: Name,
  submission: Submission,
  catalogue?: string,
): Promise<AnswerTo<Name>['results'][number]> {
  const { nesting } = context.limits;
  for (let round = 0, current = submission; round <= nesting; round++) {
    const {
      results,
      wanted: [wanted = []],
    } = await context.run(name, [current], catalogue);
    const next = adopt(context, current, wanted, await findParents(context, wanted));
    if (!next) return results[0]!;
    current = next;
  }
  throw limitExceeded('nesting', nesting, 'The number of parents', 'inheritFrom');
}
