import { attempt, completeReading, unwrap, type Failure, type Problem } from '../model/index.js';
import type { NewPolicy, Restored, RestoredCatalogue, RestoredPolicy } from '../store/index.js';
import { readRecord, type BackupPolicy, type BackupRecord } from './backup-record.js';
import type { Context } from './context.js';
import type { Restoration } from './registry.js';
import { asOffer } from './successors.js';
import { putVocabulary } from './vocabularies.js';

/** Reads exported lines anew, and stores in one transaction all that can be read and are missing. */
export async function restoreRecords(
  context: Context,
  lines: readonly string[],
): Promise<Restoration> {
  const failed: Failure[] = [];
  const counts = { restored: 0, unchanged: 0 };
  const catalogues: (RestoredCatalogue & { index: number })[] = [];
  const listed: { index: number; document: string | object; backup: BackupPolicy }[] = [];
  for (const [index, line] of lines.entries()) {
    const parsed = await attempt(() => readRecord(line, context.limits.nesting));
    if ('problem' in parsed) {
      failed.push({ index, problem: parsed.problem });
    } else if (parsed.value.type === 'catalogue') {
      const { name, importedAt } = parsed.value;
      catalogues.push({ index, name, importedAt: new Date(importedAt) });
    } else if (parsed.value.type === 'vocabulary') {
      const record = parsed.value;
      const outcome = await attempt(() => restoreVocabulary(context, record));
      if ('value' in outcome) counts[outcome.value ? 'restored' : 'unchanged']++;
      else if (outcome.problem.code === 'UNAVAILABLE') unwrap(outcome);
      else failed.push({ index, problem: outcome.problem });
    } else {
      const { document, policies } = parsed.value;
      for (const backup of policies) listed.push({ index, document, backup });
    }
  }

  const { results } = await context.run(
    'prepareOne',
    listed.map(({ document, backup: { format, reading, uid, position, parents, offer } }) => {
      return {
        document,
        format,
        reading: completeReading(reading),
        uid,
        position,
        parents,
        isOffer: !!offer,
      };
    }),
  );
  const dates = new Map(catalogues.map(({ name, importedAt }) => [name, importedAt]));
  const policies: RestoredPolicy[] = [];
  const places: Omit<Failure, 'problem'>[] = catalogues.map(({ index }) => ({ index }));
  for (const [at, { index, backup }] of listed.entries()) {
    const result = results[at]!;
    const { offer } = backup;
    const place = { index, uid: offer?.uid ?? backup.uid };
    if ('problem' in result) {
      failed.push({ ...place, problem: result.problem });
      continue;
    }
    const importedAt = offer?.importedAt
      ? new Date(offer.importedAt)
      : offer && dates.get(offer.catalogue);
    policies.push({ ...restored(result.value, backup), importedAt });
    places.push(place);
  }

  for (const [at, outcome] of (await context.store.restore(catalogues, policies)).entries()) {
    if (outcome === 'restored' || outcome === 'unchanged') counts[outcome]++;
    else failed.push({ ...places[at]!, problem: REFUSALS[outcome] });
  }
  return { ...counts, failed: failed.sort((a, b) => a.index - b.index) };
}

const REFUSALS = {
  otherImport: {
    code: 'CATALOGUE_DIFFERS',
    message:
      'The registry holds another import of this catalogue. Delete that to restore this one.',
  },
  keyTaken: { code: 'BAD_USER_INPUT', message: 'Another offer of the catalogue has this key.' },
} satisfies Partial<Record<Restored, Problem>>;

/** False when there is one of that name, which stays as it is. */
async function restoreVocabulary(
  context: Context,
  record: BackupRecord & { type: 'vocabulary' },
): Promise<boolean> {
  const { name, updatedAt, document, builtIn, operands, inclusive } = record;
  if ((await context.store.vocabularies.list()).some((each) => each.name === name)) return false;
  await putVocabulary(
    context,
    name,
    { document, builtIn, operands, inclusive },
    new Date(updatedAt),
  );
  return true;
}

function restored(policy: NewPolicy, { id, registeredAt, labels, offer }: BackupPolicy): NewPolicy {
  const restores = { id, registeredAt: new Date(registeredAt) };
  const own = { ...policy, details: { ...policy.details, labels }, restores };
  return offer ? asOffer(own, offer) : own;
}
