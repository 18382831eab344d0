import type { StoredPolicy } from '../records.js';
import { selectPolicies, toStoredPolicy, updateDetails } from '../tables/policy.js';
import type { Write } from './writer.js';

/** The policy with these labels in place of its own; undefined when there is none of that id. */
export async function setLabels(
  write: Write,
  id: number,
  labels: readonly string[],
): Promise<StoredPolicy | undefined> {
  const [row] = await selectPolicies(write, [id]);
  if (!row) return undefined;
  const policy = { ...toStoredPolicy(row), labels };
  await updateDetails(write, policy, row.meaning_id);
  return policy;
}
