import {
  attempt,
  limitExceeded,
  unwrap,
  type Failure,
  type Outcome,
  type Refusal,
  type Submission,
} from '../model/index.js';
import type { NewPolicy, Registration } from '../store/index.js';
import type { Context } from './context.js';
import { labelsOf, parseId, submissionOf, tooManyLabels } from './input.js';
import { notFound } from './look-up.js';
import { adopt, findParents, runWithParents } from './parents.js';
import type { BulkRegistration, RegisterInput } from './registry.js';
import { upToDate } from './reread.js';

export async function register(context: Context, input: RegisterInput): Promise<Registration> {
  const labels = labelsOf(input.labels);
  const policy = unwrap(await runWithParents(context, 'prepareOne', submissionOf(context, input)));
  const added = await context.store.policies.add(labelled(policy, labels));
  if (lacksAny(added, labels)) throw tooManyLabels();
  return (await upToDate(context, [added]))[0]!;
}

/** False when there was no such policy. */
export async function deletePolicy({ store }: Context, id: string): Promise<boolean> {
  const number = parseId(id);
  return number !== undefined && store.policies.remove(number);
}

export async function setLabels({ store }: Context, id: string, given: readonly string[]) {
  const [number, labels] = [parseId(id), labelsOf(given)];
  const policy = number === undefined ? undefined : await store.policies.setLabels(number, labels);
  if (!policy) throw notFound(id);
  return policy;
}

function labelled(policy: NewPolicy, labels: readonly string[]): NewPolicy {
  return { ...policy, details: { ...policy.details, labels } };
}

/** The store leaves a record as it is when its labels and the new ones would be too many. */
function lacksAny({ policy, created }: Registration, labels: readonly string[]): boolean {
  return !created && labels.some((label) => !policy.labels.includes(label));
}

/** One input of a bulk registration, with the latest outcome of each of its policies. */
interface Job {
  readonly labels: readonly string[];
  submission: Submission;
  readonly outcomes: (Outcome<Registration> & { readonly uid?: string })[];
  wanted: readonly string[];
}

/**
 * Stores every policy that can be read in one transaction. Those that lack a parent follow in further
 * rounds, so a parent may stand anywhere among the inputs. A failure's `index` is that of its input.
 */
export async function registerAll(
  context: Context,
  inputs: readonly RegisterInput[],
): Promise<BulkRegistration> {
  const jobs = await Promise.all(inputs.map((input) => jobFor(context, input)));
  const { nesting } = context.limits;
  let ready = jobs.filter(({ outcomes }) => outcomes.length === 0);
  for (let round = 0; ready.length > 0; round++) {
    if (round > nesting) {
      const problem = limitExceeded('nesting', nesting, 'The number of ancestors').toProblem();
      for (const job of ready) refuseOrphans(job, { problem });
      break;
    }
    await storeRound(context, ready);
    const waiting = jobs.filter(({ wanted }) => wanted.length > 0);
    ready = await supplyParents(context, waiting);
  }

  const registered: Registration[] = [];
  const failed: Failure[] = [];
  for (const [index, { outcomes }] of jobs.entries()) {
    for (const outcome of outcomes) {
      if ('value' in outcome) registered.push(outcome.value);
      else failed.push({ index, uid: outcome.uid, problem: outcome.problem });
    }
  }
  return { registered: await upToDate(context, registered), failed };
}

async function jobFor(context: Context, input: RegisterInput): Promise<Job> {
  const labels = await attempt(() => labelsOf(input.labels));
  const submission = submissionOf(context, input);
  if ('value' in labels) return { submission, wanted: [], labels: labels.value, outcomes: [] };
  return { submission, wanted: [], labels: [], outcomes: [{ ...labels, uid: submission.uid }] };
}

async function storeRound(context: Context, jobs: readonly Job[]): Promise<void> {
  const submissions = jobs.map(({ submission }) => submission);
  const { results, wanted } = await context.run('prepareAll', submissions);
  const readable: { job: Job; position: number; policy: NewPolicy }[] = [];
  for (const [at, job] of jobs.entries()) {
    job.wanted = wanted[at]!;
    for (const [position, prepared] of results[at]!.entries()) {
      if ('value' in (job.outcomes[position] ?? {})) continue;
      if ('problem' in prepared) job.outcomes[position] = prepared;
      else readable.push({ job, position, policy: labelled(prepared.value, job.labels) });
    }
  }
  if (readable.length === 0) return;
  const added = await context.store.policies.addAll(readable.map(({ policy }) => policy));
  for (const [at, { job, position }] of readable.entries()) {
    const value = added[at]!;
    job.outcomes[position] = lacksAny(value, job.labels)
      ? { problem: tooManyLabels().toProblem(), uid: value.policy.uid }
      : { value };
  }
}

/** The jobs that have gained a parent. One whose parent is itself waiting lets that go first. */
async function supplyParents(context: Context, waiting: readonly Job[]): Promise<Job[]> {
  const found = await findParents(
    context,
    waiting.flatMap(({ wanted }) => wanted),
  );
  const unborn = new Set(
    waiting.flatMap((job) => job.outcomes.filter(isOrphan).map(({ uid }) => uid)),
  );
  const settled = new Map([...found].filter(([uid]) => !unborn.has(uid)));

  const ready: Job[] = [];
  for (const job of waiting) {
    const parents = settled.size > 0 ? settled : found;
    const adopted = await attempt(() => adopt(context, job.submission, job.wanted, parents));
    if ('problem' in adopted) {
      refuseOrphans(job, adopted);
    } else if (adopted.value) {
      job.submission = adopted.value;
      ready.push(job);
    }
  }
  return ready;
}

function isOrphan(outcome: Outcome<unknown>): boolean {
  return 'problem' in outcome && outcome.problem.code === 'UNRESOLVED_PARENT';
}

function refuseOrphans(job: Job, refusal: Refusal): void {
  job.wanted = [];
  for (const [position, outcome] of job.outcomes.entries()) {
    if (isOrphan(outcome)) job.outcomes[position] = { ...refusal, uid: outcome.uid };
  }
}
