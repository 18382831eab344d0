import type { Failure, Problem } from '../../model/index.js';
import { Refusal } from '../exit.js';
import { nameOf } from '../files.js';
import { readingOf, type PickFlags, type ReadingFlags, type RemoteFlags } from '../flags.js';
import { showProgress } from '../progress.js';
import { sendInBatches } from '../remote/batches.js';
import { connect } from '../remote/client.js';
import { FAILED, reportFailures } from '../remote/failures.js';
import { readText } from '../remote/text.js';
import { count, report, warn } from '../terminal.js';

export interface RegisterFlags extends RemoteFlags, ReadingFlags, PickFlags {
  readonly label?: readonly string[];
}

const REGISTER = `mutation Register($inputs: [RegisterPolicyInput!]!) {
  registerPolicies(inputs: $inputs) {
    registered {
      created
      policy { id uid fingerprint termsFingerprint warnings { code message path } }
    }
    ${FAILED}
  }
}`;

interface Registration {
  readonly created: boolean;
  readonly policy: { id: string; uid: string | null; warnings: readonly Problem[] };
}

interface Answer {
  readonly registerPolicies: { registered: Registration[]; failed: Failure[] };
}

export async function registerFiles(files: readonly string[], flags: RegisterFlags): Promise<void> {
  const request = connect(flags.url);
  const common = { ...readingOf(flags), uid: flags.uid, index: flags.index, labels: flags.label };
  const registered: Registration[] = [];
  const failed: { file: string; uid: string | null; problem: Problem }[] = [];

  async function* documents() {
    for (const [done, file] of files.entries()) {
      showProgress('Files:', done, files.length);
      try {
        yield { file, text: await readText(file) };
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        failed.push({ file, uid: null, problem: error.problem });
      }
    }
  }
  await sendInBatches(documents(), {
    async send(batch) {
      const inputs = batch.map(({ text }) => ({ ...common, document: text }));
      const { registerPolicies: answer } = await request<Answer>(REGISTER, { inputs });
      for (const registration of answer.registered) registered.push(registration);
      for (const { index, uid, problem } of answer.failed) {
        failed.push({ file: batch[index]?.file ?? '', uid: uid ?? null, problem });
      }
    },
    refuse: ({ file }, problem) => failed.push({ file, uid: null, problem }),
  });

  if (!flags.json) {
    for (const { policy } of registered) warn(policy.warnings, policy.uid ?? policy.id);
  }
  const failures = failed.map((failure) => ({ ...failure, place: nameOf(failure.file) }));
  reportFailures(flags, failures, registered.length);
  const created = registered.filter((registration) => registration.created).length;
  report(flags, { registered, failed }, () => [
    ...registered.map(({ created, policy }) =>
      `${policy.id}  ${created ? 'new  ' : 'known'}  ${policy.uid ?? ''}`.trimEnd(),
    ),
    `${count(created, 'new policy', 'new policies')}, ${registered.length - created} known already, ${failed.length} refused.`,
  ]);
}
