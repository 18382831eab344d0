import type { Failure } from '../../model/index.js';
import { readingOf, type ReadingFlags, type RemoteFlags } from '../flags.js';
import { showStep } from '../progress.js';
import { connect, type Request } from '../remote/client.js';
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

export interface Imported extends Record<'added' | 'removed' | 'unchanged', number> {
  readonly catalogue: { name: string; offerCount: number };
  readonly failed: readonly Failure[];
}

type ImportFlags = RemoteFlags & ReadingFlags;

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
  });
  const failures = result.failed.map((each) => ({ ...each, place: `offer ${each.index + 1}` }));
  reportFailures(flags, failures, result.catalogue.offerCount);
  return result;
}

export function importInWords({ catalogue, added, removed, unchanged, failed }: Imported): string {
  return `${catalogue.name} has ${count(catalogue.offerCount, 'offer')}: ${added} added, ${removed} removed, ${unchanged} unchanged, ${failed.length} refused.`;
}
