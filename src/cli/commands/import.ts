import type { Failure } from '../../model/index.js';
import { readingOf, type ReadingFlags, type RemoteFlags } from '../flags.js';
import { showStep } from '../progress.js';
import { connect, type Request } from '../remote/client.js';
import { FAILED, reportFailures } from '../remote/failures.js';
import { readText } from '../remote/text.js';
import { count, remark, report } from '../terminal.js';

const IMPORT = `mutation Import($name: String!, $input: DocumentInput!, $allowEmpty: Boolean!) {
  importCatalogue(name: $name, input: $input, allowEmpty: $allowEmpty) {
    catalogue { name importedAt offerCount }
    added
    removed
    unchanged
    kept
    ${FAILED}
  }
}`;

export interface Imported extends Record<'added' | 'removed' | 'unchanged' | 'kept', number> {
  readonly catalogue: { name: string; offerCount: number };
  readonly failed: readonly Failure[];
}

export type ImportFlags = RemoteFlags & ReadingFlags & { readonly allowEmpty?: boolean };

export async function importFile(name: string, file: string, flags: ImportFlags): Promise<void> {
  const result = await importText(connect(flags.url), name, await readText(file), flags);
  report(flags, result, () => [importInWords(result)]);
}

export async function importText(
  request: Request,
  name: string,
  document: string,
  flags: ImportFlags,
): Promise<Imported> {
  showStep('Importing');
  const input = { ...readingOf(flags), document };
  const { importCatalogue: result } = await request<{ importCatalogue: Imported }>(IMPORT, {
    name,
    input,
    allowEmpty: flags.allowEmpty ?? false,
  });
  const failures = result.failed.map((each) => ({ ...each, place: `offer ${each.index + 1}` }));
  reportFailures(flags, failures, result.added + result.unchanged);
  if (!flags.json) remark(cautions(result).map((text) => `warning: ${name}: ${text}`));
  return result;
}

function cautions({ catalogue, removed, kept }: Imported): string[] {
  if (kept > 0)
    return [`${count(kept, 'earlier offer')} kept, of datasets with an unreadable one.`];
  const emptied = catalogue.offerCount === 0 && removed > 0;
  return emptied ? ['The document has no readable offer, so the catalogue is now empty.'] : [];
}

export function importInWords({ catalogue, added, removed, unchanged, failed }: Imported): string {
  return `${catalogue.name} has ${count(catalogue.offerCount, 'offer')}: ${added} added, ${removed} removed, ${unchanged} unchanged, ${failed.length} refused.`;
}
