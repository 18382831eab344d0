import type { Failure, Problem } from '../../model/index.js';
import { readLines } from '../files.js';
import type { RemoteFlags } from '../flags.js';
import { showProgress } from '../progress.js';
import { sendInBatches } from '../remote/batches.js';
import { connect } from '../remote/client.js';
import { FAILED, reportFailures } from '../remote/failures.js';
import { dateOffers } from '../remote/old-backups.js';
import { count, report } from '../terminal.js';

const RESTORE = `mutation Restore($records: [String!]!) {
  restoreRecords(records: $records) { restored unchanged ${FAILED} }
}`;

interface Answer {
  readonly restoreRecords: { restored: number; unchanged: number; failed: readonly Failure[] };
}

export async function restoreFile(file: string, flags: RemoteFlags): Promise<void> {
  const request = connect(flags.url);
  let [restored, unchanged] = [0, 0];
  const failed: { line: number; uid: string | null; problem: Problem }[] = [];

  await sendInBatches(linesOf(file), {
    async send(batch) {
      const records = batch.map(({ text }) => text);
      const { restoreRecords: answer } = await request<Answer>(RESTORE, { records });
      restored += answer.restored;
      unchanged += answer.unchanged;
      for (const { index, uid, problem } of answer.failed) {
        failed.push({ line: batch[index]?.line ?? 0, uid: uid ?? null, problem });
      }
      showProgress('Records:', restored + unchanged + failed.length);
    },
    refuse: ({ line }, problem) => failed.push({ line, uid: null, problem }),
  });

  const failures = failed.map((failure) => ({ ...failure, place: `line ${failure.line}` }));
  reportFailures(flags, failures, restored + unchanged);
  report(flags, { restored, unchanged, failed }, () => [
    `${count(restored, 'record')} restored, ${unchanged} there already, ${failed.length} refused.`,
  ]);
}

/** Streams the lines that are not blank, so that a backup can be larger than memory. */
async function* linesOf(file: string): AsyncGenerator<{ line: number; text: string }> {
  let line = 0;
  const dated = dateOffers();
  for await (const raw of readLines(file)) {
    line += 1;
    const text = raw.trim();
    if (text) yield { line, text: dated(text) };
  }
}
