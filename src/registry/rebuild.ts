import { isCanonical } from '../engine/index.js';
import type { Outcome } from '../model/index.js';
import type { NewPolicy, Submitted } from '../store/index.js';
import type { Context } from './context.js';

/** Stored policies made anew from their submissions. One that has a canonical form keeps it. */
export async function rebuild(
  context: Context,
  stored: readonly Pick<Submitted, 'policy' | 'submission'>[],
): Promise<Outcome<NewPolicy>[]> {
  const submissions = stored.map(({ submission }) => submission);
  const results = [...(await context.run('prepareOne', submissions)).results];
  for (const [at, { policy, submission }] of stored.entries()) {
    const result = results[at]!;
    if ('problem' in result || !isCanonical({ fingerprint: policy.termsFingerprint })) continue;
    if (isCanonical({ fingerprint: result.value.termsFingerprint })) continue;
    results[at] = (await context.run('prepareCanonical', [submission])).results[0]!;
  }
  return results;
}
