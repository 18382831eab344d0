import type { Inspected, NewPolicy } from '../store/index.js';
import type { Context } from './context.js';
import type { AuditOptions, AuditStep } from './registry.js';
import { successorsOf } from './successors.js';
import { auditVocabularies } from './vocabularies.js';

const DEFAULT_BATCH_SIZE = 500;
const BATCH_BYTES = 32_000_000;

interface Finding {
  readonly stored: Inspected;
  readonly message: string;
  /** Absent when the submission can no longer be read. Such a policy is left as it is. */
  readonly successor?: NewPolicy;
}

/** Rebuilds each policy from its submission and compares. Changes nothing. */
export async function* verify(context: Context, options?: AuditOptions): AsyncIterable<AuditStep> {
  const differences = await auditVocabularies(context, false);
  if (differences.length > 0) yield { checked: 0, differences };
  for await (const step of inspect(context, 0, options)) yield report(step, false);
  yield reportCounts(await context.store.audit.miscounts(), false);
}

/** Mends what `verify` reports, one transaction a step. Resumes where a stopped run ended. */
export async function* reindex(context: Context, options?: AuditOptions): AsyncIterable<AuditStep> {
  const { audit } = context.store;
  const differences = await auditVocabularies(context, true);
  if (differences.length > 0) yield { checked: 0, differences };
  for await (const step of inspect(context, await audit.reindexedTo(), options)) {
    const repairs = step.findings.flatMap(({ stored, successor }) =>
      successor ? { stored, successor } : [],
    );
    await audit.mend(repairs, step.lastId);
    yield report(step, true);
  }
  yield reportCounts(await audit.mendCounts(), true);
}

/** Rebuilds the policies after an id, a batch at a time and without holding any lock. */
async function* inspect(context: Context, start: number, options: AuditOptions = {}) {
  const limit = options.batchSize ?? DEFAULT_BATCH_SIZE;
  for (let after = start; ;) {
    await context.inForce.get();
    const batch = await context.store.audit.inspect({ after, limit, bytes: BATCH_BYTES });
    if (batch.length === 0) return;
    const results = await successorsOf(context, batch);
    if (await context.inForce.haveSwitched()) continue;
    const findings = batch.flatMap((stored, at): Finding | never[] => {
      const result = results[at]!;
      if ('problem' in result) {
        return { stored, message: `Its submission cannot be read: ${result.problem.message}` };
      }
      const successor = result.value;
      const parts = stored.differingParts(successor);
      const message = `It differs from its submission in: ${parts.join(', ')}.`;
      return parts.length > 0 ? { stored, successor, message } : [];
    });
    after = Number(batch.at(-1)!.policy.id);
    yield { checked: batch.length, findings, lastId: after };
  }
}

function report(step: { checked: number; findings: Finding[] }, mends: boolean): AuditStep {
  const differences = step.findings.map(({ stored, message, successor }) => {
    return { policyId: stored.policy.id, message, mended: mends && !!successor };
  });
  return { checked: step.checked, differences };
}

function reportCounts(messages: readonly string[], mended: boolean): AuditStep {
  return { checked: 0, differences: messages.map((message) => ({ message, mended })) };
}
