import type { Failure } from '../../model/index.js';
import { readingOf, type ReadingFlags, type RemoteFlags } from '../flags.js';
import { showStep } from '../progress.js';
import { connect } from '../remote/client.js';
import { FAILED, reportFailures } from '../remote/failures.js';
import { readText } from '../remote/text.js';
import { count, report } from '../terminal.js';

const IMPORT = `mutation Import($name: String!, $input: DocumentInput!) {
  importCatalogue(name: $name, input: $input) {
    catalogue { name importedAt offerCount }
    added
    removed
    unchanged
    ${FAILED}
  }
}`;

interface Answer {
  readonly importCatalogue: Record<'added' | 'removed' | 'unchanged', number> & {
    catalogue: { name: string; offerCount: number };
    failed: readonly Failure[];
  };
}

export async function importFile(
  name: string,
  file: string,
  flags: RemoteFlags & ReadingFlags,
): Promise<void> {
  const request = connect(flags.url);
  const input = { ...readingOf(flags), document: await readText(file) };
  showStep('Importing');
  const { importCatalogue: result } = await request<Answer>(IMPORT, { name, input });

  const { catalogue, added, removed, unchanged, failed } = result;
  const failures = failed.map((failure) => ({ ...failure, place: `offer ${failure.index + 1}` }));
  reportFailures(flags, failures, catalogue.offerCount);
  report(flags, result, () => [
    `${catalogue.name} has ${count(catalogue.offerCount, 'offer')}: ${added} added, ${removed} removed, ${unchanged} unchanged, ${failed.length} refused.`,
  ]);
}
