import { STANDARD, writeOutput } from '../files.js';
import type { RemoteFlags } from '../flags.js';
import { clearProgress, showProgress } from '../progress.js';
import { connect } from '../remote/client.js';
import { pagesOf, type Page } from '../remote/pages.js';
import { count, print, printable } from '../terminal.js';

const EXPORT = `query Export($first: Int, $after: String) {
  exportRecords(first: $first, after: $after) { nodes pageInfo { hasNextPage endCursor } }
}`;

export async function exportRegistry(flags: RemoteFlags & { out?: string }): Promise<void> {
  const { out = STANDARD } = flags;
  const request = connect(flags.url);
  const fetchPage = async (range: object) =>
    (await request<{ exportRecords: Page<string> }>(EXPORT, range)).exportRecords;

  let records = 0;
  async function* chunks() {
    for await (const { nodes } of pagesOf(fetchPage)) {
      clearProgress();
      // Records are JSON, in which the escapes of `printable` stand for the same characters.
      yield nodes.map((line) => `${printable(line)}\n`).join('');
      showProgress('Records:', (records += nodes.length));
    }
  }

  if (out !== STANDARD) {
    await writeOutput(out, chunks());
    print([`Wrote ${count(records, 'record')} to ${out}.`]);
    return;
  }
  for await (const chunk of chunks()) {
    // Waiting for each write keeps memory flat, and notices a reader that has gone.
    const failure = await new Promise((resolve) => process.stdout.write(chunk, resolve));
    if (failure) return;
  }
}
