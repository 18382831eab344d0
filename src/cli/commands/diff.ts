import {
  changesAsCsv,
  diffCatalogues,
  VersionError,
  type VersionWarning,
} from '../../library/index.js';
import { changeSections, tallyChanges } from '../datasets.js';
import { optionsOf } from '../documents.js';
import { Refusal } from '../exit.js';
import { checkEvery } from '../expect.js';
import { nameOf, readInput } from '../files.js';
import type { CsvFlag, OfflineFlags } from '../flags.js';
import { showProgress, showStep } from '../progress.js';
import { count, printExactly, report, warn } from '../terminal.js';

export interface DiffFlags extends OfflineFlags, CsvFlag {
  readonly expect?: readonly string[];
  readonly first: number;
}

export async function diffFiles(before: string, after: string, flags: DiffFlags): Promise<void> {
  const options = await optionsOf(flags);
  const [older, newer] = [await readInput(before), await readInput(after)];
  showStep('Reading the catalogues');
  const onProgress = (done: number, total: number) => showProgress('Offers:', done, total);
  const warnings: VersionWarning[] = [];
  const onWarning = (warning: VersionWarning) => void warnings.push(warning);
  const changes = await diffCatalogues(older, newer, { ...options, onProgress, onWarning }).catch(
    (error: unknown) => {
      if (!(error instanceof VersionError)) throw error;
      const hint = error.code === 'NO_POLICY' ? ' For two policies, use `compare`.' : '';
      const problem = { ...error.toProblem(), message: error.message + hint };
      throw new Refusal(problem, nameOf({ before, after }[error.version]));
    },
  );

  if (!flags.json) {
    for (const warning of warnings) warn([warning], nameOf({ before, after }[warning.version]));
  }
  if (flags.csv) printExactly(changesAsCsv(changes));
  else {
    report(flags, { changes, warnings }, () => [
      changes.length === 0
        ? 'No dataset has changed.'
        : `${count(changes.length, 'dataset differs', 'datasets differ')}: ${tallyChanges(changes)}.`,
      ...changeSections(changes, flags.first),
    ]);
  }
  checkEvery(
    flags.expect,
    changes.map(({ kind }) => kind),
  );
}
