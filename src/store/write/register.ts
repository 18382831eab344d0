import { MAX_LABELS, type Registration } from '../records.js';
import { selectPolicies } from '../tables/policy.js';
import { addPolicies, removeRows, type NewPolicy } from './policies.js';
import type { Write } from './writer.js';

/**
 * Adds policies. One that is there already gains the labels given, and takes its parents as they
 * are today, under its id and date. If that would make too many labels, it stays as it is.
 */
export async function registerPolicies(
  write: Write,
  policies: readonly NewPolicy[],
): Promise<Registration[]> {
  const results = await addPolicies(write, policies);
  const amended = new Map<string, NewPolicy>();
  for (const [at, { policy, created }] of results.entries()) {
    if (created) continue;
    const given = policies[at]!;
    const held = amended.get(policy.id)?.details.labels ?? policy.labels;
    const labels = [...new Set([...held, ...given.details.labels])];
    const mayDiffer = labels.length > held.length || given.source.parents !== undefined;
    if (!mayDiffer || labels.length > MAX_LABELS) continue;
    amended.set(policy.id, { ...given, details: { ...given.details, labels } });
  }
  if (amended.size === 0) return results;

  const rows = await selectPolicies(write, [...amended.keys()]);
  const successors = rows.map(({ id, registered_at: registeredAt, document_id }) => {
    return { ...amended.get(id)!, replaces: { id, registeredAt }, documentId: Number(document_id) };
  });
  await removeRows(write, rows);
  const written = await addPolicies(write, successors);
  const current = new Map(written.map(({ policy }) => [policy.id, policy]));
  return results.map(({ policy, created }) => {
    return { policy: current.get(policy.id) ?? policy, created };
  });
}
