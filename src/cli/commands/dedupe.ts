import { datasetName, offerName } from '../../core/index.js';
import {
  deduplicate,
  deduplicationAsCsv,
  type Deduplication,
  type Offer,
} from '../../library/index.js';
import { optionsOf } from '../documents.js';
import { about, CommandError, EXIT, problemLine } from '../exit.js';
import { nameOf, readInput, refuseToOverwrite, STANDARD, writeOutput } from '../files.js';
import type { CsvFlag, OfflineFlags } from '../flags.js';
import { showProgress, showStep } from '../progress.js';
import { count, documentText, printExactly, remark, report, section } from '../terminal.js';

export interface DedupeFlags extends OfflineFlags, CsvFlag {
  readonly out?: string;
  readonly expect?: 'CLEAN';
  readonly first: number;
}

export async function dedupeFile(file: string, flags: DedupeFlags): Promise<void> {
  const { out } = flags;
  if (out === STANDARD && (flags.json || flags.csv)) {
    const flag = flags.json ? '--json' : '--csv';
    throw new CommandError(EXIT.usage, `${flag} and --out - both need standard output.`);
  }
  if (out !== undefined) refuseToOverwrite(file, out);
  const options = await optionsOf(flags);
  const bytes = await readInput(file);
  showStep('Reading the catalogue');
  const onProgress = (done: number, total: number) => showProgress('Offers:', done, total);
  const result = await about(nameOf(file), () => deduplicate(bytes, { ...options, onProgress }));

  if (out === STANDARD) {
    remark(inWords(result, flags.first));
    printExactly(result.cleaned);
  } else {
    if (out !== undefined) await writeOutput(out, [documentText(result.cleaned)]);
    if (flags.csv) printExactly(deduplicationAsCsv(result));
    else
      report(flags, { ...result, cleaned: undefined }, () => [
        ...inWords(result, flags.first),
        ...(out === undefined ? [] : ['', `Wrote ${out}.`]),
      ]);
  }
  if (flags.expect && result.duplicates.length + result.failed.length > 0) {
    throw new CommandError(EXIT.unexpected, `Expected a clean catalogue: ${findings(result)}.`);
  }
}

function findings({ duplicates, subsumed, failed }: Deduplication): string {
  return [
    count(duplicates.length, 'duplicate'),
    count(subsumed.length, 'subsumed', 'subsumed'),
    count(failed.length, 'unreadable', 'unreadable'),
  ].join(', ');
}

function inWords(result: Deduplication, first: number): string[] {
  const { datasetCount, offerCount, groups, duplicates, subsumed, failed } = result;
  const list = <T>(title: string, items: readonly T[], line: (item: T) => string) =>
    section(title, items.slice(0, first).map(line), items.length - first);
  const width = String(groups[0]?.offers.length).length;
  const terms = count(groups.length, 'set of terms', 'sets of terms');
  return [
    `${count(datasetCount, 'dataset')}, ${count(offerCount, 'offer')}, ${terms}: ${findings(result)}.`,
    ...list(
      'Terms',
      groups,
      ({ offers, text }) => `${String(offers.length).padStart(width)} × ${text}`,
    ),
    ...list(
      'Duplicates (left out of the cleaned catalogue)',
      duplicates,
      ({ offer, by }) => `${placeOf(offer)} repeats ${offerName(by)}`,
    ),
    ...list(
      'Subsumed (kept)',
      subsumed,
      ({ offer, by }) => `${placeOf(offer)} is contained in ${offerName(by)}`,
    ),
    ...list('Unreadable (kept)', failed, ({ index, uid, problem }) =>
      problemLine(problem, uid ? offerName({ uid }) : `offer ${index + 1}`),
    ),
    ...list('Warnings', warningsOf(groups), ([text, times]) => `${times} × ${text}`),
  ];
}

const placeOf = (offer: Offer) =>
  ((offer.title ?? offer.dataset) ? `${datasetName(offer)}: ` : '') + offerName(offer);

/** Each different warning once, with how often it occurs. */
function warningsOf(groups: Deduplication['groups']): [string, number][] {
  const times = new Map<string, number>();
  for (const { warnings } of groups.flatMap(({ offers }) => offers)) {
    for (const { code, message } of warnings) {
      const text = problemLine({ code, message });
      times.set(text, (times.get(text) ?? 0) + 1);
    }
  }
  return [...times].sort(([, a], [, b]) => b - a);
}
