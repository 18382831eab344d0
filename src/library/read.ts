import { noPolicyAt, type WrittenOperand } from '../core/index.js';
import { Budget, type NormalPolicy } from '../engine/index.js';
import {
  OdrlError,
  type DocumentSource,
  type Failure,
  type Limits,
  type Policy as WrittenPolicy,
  type Problem,
  type Reading,
} from '../model/index.js';
import {
  normaliseRead,
  readPolicies as readAll,
  readPolicy as readOne,
  type ReadOptions,
  type ReadPolicy,
  type Written,
} from '../odrl/index.js';
import { flatMap } from '../values/index.js';
import { checkNoOptions } from './option-levels.js';
import {
  checkSource,
  completeOptions,
  type CompleteOptions,
  type DocumentOptions,
} from './options.js';
import { vocabularyOf } from './vocabularies.js';

declare const wasRead: unique symbol;

/** A policy that has been read. Only `readPolicy` and `readPolicies` make one. */
export interface Policy {
  readonly [wasRead]: true;
  readonly uid: string | undefined;
  readonly assigners: readonly string[];
  /** What was repaired or left uninterpreted while reading. */
  readonly warnings: readonly Problem[];
}

export interface ReadResult {
  readonly policies: readonly Policy[];
  readonly failed: readonly Failure[];
}

/** Reads the one policy of a document, or the one that `uid` names, or that at `index` from 0. */
export async function readPolicy(
  source: DocumentSource,
  options: DocumentOptions & { readonly uid?: string; readonly index?: number } = {},
): Promise<Policy> {
  checkSource(source);
  const complete = completeOptions(options, ['uid', 'index']);
  const { uid, index } = options;
  const asked = await readOptions(complete, uid);
  if (index === undefined) return handleOf(await readOne(source, asked), complete.limits);
  const all = await readAll(source, asked);
  const picked = Number.isInteger(index) ? all[index] : undefined;
  if (!picked) throw noPolicyAt(index, all.length);
  if ('error' in picked) throw picked.error;
  return handleOf(picked.read, complete.limits);
}

/** Reads every policy of a document. A bad one is reported and costs the others nothing. */
export async function readPolicies(
  source: DocumentSource,
  options: DocumentOptions = {},
): Promise<ReadResult> {
  checkSource(source);
  const complete = completeOptions(options);
  const results = await readAll(source, await readOptions(complete));
  return {
    policies: flatMap(results, (result) =>
      'read' in result ? [handleOf(result.read, complete.limits)] : [],
    ),
    failed: flatMap(results.entries(), ([index, result]) =>
      'error' in result ? [{ index, uid: result.uid, problem: result.error.toProblem() }] : [],
    ),
  };
}

async function readOptions(complete: CompleteOptions, uid?: string): Promise<ReadOptions> {
  const { format, contexts, reading, limits } = complete;
  return { format, contexts, reading, limits, uid, vocabulary: await vocabularyOf(complete) };
}

/** What a `Policy` stands for. It is kept out of the handle, so that it is free to change. */
export interface Content extends WrittenOperand {
  readonly policy: WrittenPolicy;
  readonly reading: Reading;
  readonly written: Written;
  readonly limits: Limits;
  /** With the warnings of both the reader and the engine. */
  readonly normal: () => NormalPolicy;
  /** What `normal` gave, if it has been asked. */
  readonly known: () => NormalPolicy | undefined;
}

const contents = new WeakMap<Policy, Content>();

function handleOf(read: ReadPolicy, limits: Limits): Policy {
  const { policy, reading, written, warnings } = read;
  const handle = Object.freeze({
    uid: policy.uid,
    assigners: policy.assigners,
    warnings,
  }) as Policy;
  let known: NormalPolicy | undefined;
  const normal = () => (known ??= normaliseRead(read, new Budget(limits.engineWork)));
  contents.set(handle, { policy, reading, written, limits, normal, known: () => known, kept: {} });
  return handle;
}

/** For functions over policies that were read, whose options were fixed then. */
export function refuseOptions(extra: unknown, own?: readonly string[]): void {
  // A Set's `forEach` passes each policy twice, and a policy has a `uid`.
  if (!contents.has(extra as Policy)) checkNoOptions(extra, own);
}

export const isPolicy = (value: unknown): value is Policy => contents.has(value as Policy);

export function contentOf(policy: Policy): Content {
  const content = contents.get(policy);
  if (content) return content;
  throw new OdrlError(
    'BAD_USER_INPUT',
    'Expected a policy: pass the result of `await readPolicy(…)`.',
  );
}
