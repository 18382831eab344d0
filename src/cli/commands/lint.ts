import { normalise, OdrlError, readPolicies, type Problem } from '../../library/index.js';
import { optionsOf } from '../documents.js';
import { about, CommandError, EXIT, problemLine, Refusal } from '../exit.js';
import { nameOf, readInput } from '../files.js';
import type { OfflineFlags } from '../flags.js';
import { showProgress } from '../progress.js';
import { count, report } from '../terminal.js';

export interface LintFlags extends OfflineFlags {
  readonly expect?: 'CLEAN';
}

type Severity = 'error' | 'finding' | 'warning';

export async function lintFiles(files: readonly string[], flags: LintFlags): Promise<void> {
  const options = await optionsOf(flags);
  // What holds for a whole document is said once, and not for each of its policies.
  const problems = new Map<string, { file: string; severity: Severity } & Problem>();
  let policyCount = 0;
  for (const [done, file] of files.entries()) {
    showProgress('Files:', done, files.length);
    const note = (severity: Severity, found: readonly Problem[]) => {
      for (const problem of found) {
        problems.set(problemLine(problem, file), { file: nameOf(file), severity, ...problem });
      }
    };
    try {
      const bytes = await readInput(file);
      const { policies, failed } = await about(file, () => readPolicies(bytes, options));
      note(
        'error',
        failed.map(({ problem }) => problem),
      );
      for (const policy of policies) {
        try {
          const normal = normalise(policy);
          note('finding', normal.findings);
          note('warning', normal.warnings);
          policyCount++;
        } catch (error) {
          if (!(error instanceof OdrlError)) throw error;
          note('error', [error.toProblem()]);
        }
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      note('error', [error.problem]);
    }
  }

  const all = [...problems.values()];
  const amount = (severity: Severity) => all.filter((one) => one.severity === severity).length;
  const tally = (['finding', 'warning', 'error'] as const)
    .map((one) => count(amount(one), one))
    .join(', ');
  report(flags, { policyCount, problems: all }, () => [
    ...all.map((one) => `${one.severity}: ${problemLine(one, one.file)}`),
    `${count(policyCount, 'policy', 'policies')}: ${tally}.`,
  ]);
  if (amount('error') > 0) process.exitCode = EXIT.refused;
  else if (flags.expect && all.length > 0) {
    throw new CommandError(EXIT.unexpected, `Expected nothing to report: ${tally}.`);
  }
}
