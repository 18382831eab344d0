import { attempt, completeReading, type Failure } from '../model/index.js';
import type { NewPolicy } from '../store/index.js';
import { readRecord, type BackupPolicy } from './backup-record.js';
import type { Context } from './context.js';
import type { Restoration } from './registry.js';
import { asOffer } from './successors.js';

/** Reads exported lines anew, and stores in one transaction all that can be read and are missing. */
export async function restoreRecords(
  context: Context,
  lines: readonly string[],
): Promise<Restoration> {
  const failed: Failure[] = [];
  const catalogues = new Map<string, Date>();
  const listed: { index: number; document: string | object; backup: BackupPolicy }[] = [];
  for (const [index, line] of lines.entries()) {
    const parsed = await attempt(() => readRecord(line, context.limits.nesting));
    if ('problem' in parsed) {
      failed.push({ index, problem: parsed.problem });
    } else if (parsed.value.type === 'catalogue') {
      catalogues.set(parsed.value.name, new Date(parsed.value.importedAt));
    } else {
      const { document, policies } = parsed.value;
      for (const backup of policies) listed.push({ index, document, backup });
    }
  }

  const { results } = await context.run(
    'prepareOne',
    listed.map(({ document, backup: { format, reading, uid, position, parents } }) => {
      return { document, format, reading: completeReading(reading), uid, position, parents };
    }),
  );
  const policies = listed.flatMap(({ index, backup }, at) => {
    const result = results[at]!;
    if ('value' in result) return restored(result.value, backup);
    failed.push({ index, uid: backup.offer?.uid ?? backup.uid, problem: result.problem });
    return [];
  });

  const created = await context.store.restore(catalogues, policies);
  const count = created.filter(Boolean).length;
  return {
    restored: count,
    unchanged: created.length - count,
    failed: failed.sort((a, b) => a.index - b.index),
  };
}

function restored(policy: NewPolicy, { id, registeredAt, labels, offer }: BackupPolicy): NewPolicy {
  const restores = { id, registeredAt: new Date(registeredAt) };
  const own = { ...policy, details: { ...policy.details, labels }, restores };
  return offer ? asOffer(own, offer) : own;
}
