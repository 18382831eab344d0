import type { Failure, Problem } from '../../model/index.js';
import { changeSections, type Change } from '../datasets.js';
import { readingOf, type ReadingFlags, type RemoteFlags } from '../flags.js';
import { showStep } from '../progress.js';
import { connect, type Request } from '../remote/client.js';
import { FAILED, reportFailures } from '../remote/failures.js';
import { readText } from '../remote/text.js';
import { count, remark, report, warn } from '../terminal.js';

const IMPORT = `mutation Import($name: String!, $input: DocumentInput!, $allowEmpty: Boolean!) {
  importCatalogue(name: $name, input: $input, allowEmpty: $allowEmpty) {
    catalogue { name importedAt offerCount }
    added
    removed
    unchanged
    kept
    ${FAILED}
    warnings { code message }
    changeCount
    changes(first: 100) { dataset title kind differences { kind left right text } }
  }
}`;

export interface Imported extends Record<'added' | 'removed' | 'unchanged' | 'kept', number> {
  readonly catalogue: { name: string; offerCount: number };
  readonly failed: readonly Failure[];
  readonly warnings: readonly Problem[];
  readonly changeCount: number;
  readonly changes: readonly Change[];
}

const SHOWN = 10;

export type ImportFlags = RemoteFlags & ReadingFlags & { readonly allowEmpty?: boolean };

export async function importFile(name: string, file: string, flags: ImportFlags): Promise<void> {
  const result = await importText(connect(flags.url), name, await readText(file), flags);
  report(flags, result, () => importInWords(result));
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
  if (!flags.json) {
    warn(result.warnings.slice(0, SHOWN), name);
    const more = result.warnings.length - SHOWN;
    if (more > 0) remark([`warning: ${name}: … and ${more} more (--json has them)`]);
    remark(cautions(result).map((text) => `warning: ${name}: ${text}`));
  }
  return result;
}

function cautions({ catalogue, removed, kept }: Imported): string[] {
  if (kept > 0)
    return [
      `${count(kept, 'earlier offer')} kept, of datasets with an unreadable or incomplete one.`,
    ];
  const emptied = catalogue.offerCount === 0 && removed > 0;
  return emptied ? ['The document has no readable offer, so the catalogue is now empty.'] : [];
}

export function importInWords(imported: Imported): string[] {
  const { catalogue, added, removed, unchanged, failed, changes, changeCount } = imported;
  const summary = `${catalogue.name} has ${count(catalogue.offerCount, 'offer')}: ${added} added, ${removed} removed, ${unchanged} unchanged, ${failed.length} refused.`;
  // On a first import everything is new, which is no news.
  if (removed + unchanged === 0) return [summary];
  const more = changeCount - changes.length;
  return [
    summary,
    ...changeSections(changes, SHOWN),
    ...(more > 0
      ? ['', `… and ${count(more, 'more dataset')}. \`odrl-registry diff\` lists them all.`]
      : []),
  ];
}
