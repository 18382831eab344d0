import { existsSync } from 'node:fs';
import { createRegistry, type Difference } from '../../registry/index.js';
import { explainDatabaseError, openStore } from '../../store/index.js';
import { settingsOf, type ServerFlags } from '../environment.js';
import { CommandError, EXIT } from '../exit.js';
import type { JsonFlag } from '../flags.js';
import { showProgress } from '../progress.js';
import { count, print, report } from '../terminal.js';

/** Runs `verify` or `reindex` on the database itself, whether or not a server is using it. */
export async function maintain(
  task: 'verify' | 'reindex',
  flags: ServerFlags & JsonFlag,
): Promise<void> {
  const { database: where, limits, contexts } = settingsOf(flags);
  // Opening would create a database, and an empty one passes every check.
  if (where.url === undefined && !existsSync(where.dataDir)) {
    throw new CommandError(
      EXIT.unavailable,
      `There is no registry in ${where.dataDir}. Give --data-dir, or set DATABASE_URL.`,
    );
  }
  const interrupted = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => interrupted.abort(signal));

  const store = await openStore(where);
  let checked = 0;
  let pendingRereads: number;
  const differences: Difference[] = [];
  try {
    const registry = createRegistry(store, { limits, contexts });
    const { policies } = await registry.statistics();
    for await (const step of registry[task]()) {
      checked += step.checked;
      differences.push(...step.differences);
      if (!flags.json) print(step.differences.map(lineOf));
      showProgress('Policies:', checked, Math.max(policies, checked));
      if (interrupted.signal.aborted) break;
    }
    ({ pendingRereads } = await registry.statistics());
  } catch (error) {
    throw explainDatabaseError(error) ?? error;
  } finally {
    await store.close();
  }
  // The embedded database has stopped, so the signal can now take its usual course.
  if (interrupted.signal.aborted)
    return void process.kill(process.pid, String(interrupted.signal.reason));

  const left = differences.filter(({ mended }) => !mended).length;
  const mended = task === 'reindex' ? `, ${differences.length - left} mended` : '';
  report(flags, { checked, differences, pendingRereads }, () => [
    `Checked ${count(checked, 'policy', 'policies')}: ${count(differences.length, 'difference')}${mended}.`,
    ...(pendingRereads > 0
      ? [`A running server has yet to read ${count(pendingRereads, 'policy', 'policies')} again.`]
      : []),
  ]);
  if (left > 0) process.exitCode = EXIT.unexpected;
}

function lineOf({ policyId, message, mended }: Difference): string {
  return `${policyId ?? 'registry'}: ${message}${mended ? ' (mended)' : ''}`;
}
