import { Budget } from '../engine/budget.js';
import { normalise } from '../engine/normalise.js';
import type { NormalPolicy } from '../engine/types.js';
import type { Limits } from '../model/limits.js';
import type * as model from '../model/policy.js';
import { OdrlError, type Problem } from '../model/problem.js';
import type { Reading } from '../model/reading.js';
import type { DocumentSource } from '../odrl/graph/graph.js';
import * as reader from '../odrl/read/index.js';
import { once } from '../values/once.js';
import { checkSource, completeOptions, type DocumentOptions } from './options.js';

declare const wasRead: unique symbol;

/** A policy that has been read. Only `readPolicy` and `readPolicies` make one. */
export interface Policy {
  readonly [wasRead]: true;
  readonly uid: string | undefined;
  readonly assigners: readonly string[];
  /** What was repaired or left uninterpreted while reading. */
  readonly warnings: readonly Problem[];
}

export interface Failure {
  /** Its position among all the policies or offers of the document, from 0. */
  readonly index: number;
  readonly uid?: string;
  readonly problem: Problem;
}

export interface ReadResult {
  readonly policies: readonly Policy[];
  readonly failed: readonly Failure[];
}

/** Reads the one policy of a document, or the one that `uid` names. */
export async function readPolicy(
  source: DocumentSource,
  options: DocumentOptions & { readonly uid?: string } = {},
): Promise<Policy> {
  checkSource(source);
  const complete = completeOptions(options);
  const read = await reader.readPolicy(source, { ...complete, uid: options.uid });
  return handleOf(read, complete.limits);
}

/** Reads every policy of a document. A bad one is reported and costs the others nothing. */
export async function readPolicies(
  source: DocumentSource,
  options: DocumentOptions = {},
): Promise<ReadResult> {
  checkSource(source);
  const complete = completeOptions(options);
  const results = await reader.readPolicies(source, complete);
  return {
    policies: results.flatMap((result) =>
      'read' in result ? [handleOf(result.read, complete.limits)] : [],
    ),
    failed: results.flatMap((result, index) =>
      'error' in result ? [{ index, uid: result.uid, problem: result.error.toProblem() }] : [],
    ),
  };
}

/** What a `Policy` stands for. It is kept out of the handle, so that it is free to change. */
export interface Content {
  readonly policy: model.Policy;
  readonly reading: Reading;
  readonly limits: Limits;
  /** With the warnings of both the reader and the engine. */
  readonly normal: () => NormalPolicy;
}

const contents = new WeakMap<Policy, Content>();

function handleOf({ policy, reading, warnings }: reader.ReadPolicy, limits: Limits): Policy {
  const handle = Object.freeze({
    uid: policy.uid,
    assigners: policy.assigners,
    warnings,
  }) as Policy;
  const normal = once(() => {
    const result = normalise(policy, reading, new Budget(limits.engineWork));
    return { ...result, warnings: [...warnings, ...result.warnings] };
  });
  contents.set(handle, { policy, reading, limits, normal });
  return handle;
}

export function contentOf(policy: Policy): Content {
  const content = contents.get(policy);
  if (content) return content;
  throw new OdrlError(
    'BAD_USER_INPUT',
    'Expected a policy: pass the result of `await readPolicy(…)`.',
  );
}
