import type { Problem } from '../../model/index.js';
import { EXIT, problemLine } from '../exit.js';
import type { JsonFlag } from '../flags.js';
import { remark } from '../terminal.js';

export const FAILED = 'failed { index uid problem { code message path } }';

/** Lists what a bulk command could not store, and sets the exit code to match. */
export function reportFailures(
  flags: JsonFlag,
  failures: readonly { place: string; uid?: string | null; problem: Problem }[],
  stored: number,
): void {
  if (failures.length === 0) return;
  process.exitCode = stored > 0 ? EXIT.partial : EXIT.refused;
  if (flags.json) return;
  remark(
    failures.map(
      ({ place, uid, problem }) =>
        `error: ${problemLine(problem, uid ? `${place} (${uid})` : place)}`,
    ),
  );
}
