import { batches } from '../batches.js';
import { toStoredPolicy } from '../tables/policy.js';
import { deletePolicies } from '../sql/delete-policies.js';
import { selectPolicies } from '../sql/select-policies.js';
import { POLICIES_PER_STATEMENT } from './policies.js';
import { countChange } from './counts.js';
import type { Write } from './writer.js';

/** For each id, whether it existed. An id that is given twice exists only the first time. */
export async function removePolicies(write: Write, ids: readonly number[]): Promise<boolean[]> {
  const removed = new Set<number>();
  for (const batch of batches([...new Set(ids)], POLICIES_PER_STATEMENT)) {
    const rows = await selectPolicies(write.sql, batch);
    if (rows.length === 0) continue;
    await countChange(write, rows.map(toStoredPolicy), -1);
    for (const { meaning_id, document_id } of await deletePolicies(write.sql, batch)) {
      write.released.meanings.add(meaning_id);
      write.released.documents.add(document_id);
    }
    for (const { id } of rows) removed.add(Number(id));
  }
  return ids.map((id) => removed.delete(id));
}
