import { Budget, type NormalPolicy } from '../engine/index.js';
import {
  attempt,
  metLimit,
  OdrlError,
  unwrap,
  type Document,
  type Outcome,
  type Parent,
  type Policy,
  type Reading,
  type Submission,
  type Vocabulary,
} from '../model/index.js';
import {
  normaliseRead,
  readPolicies,
  readPolicy,
  type ReadOptions,
  type ReadOutcome,
  type ReadPolicy,
} from '../odrl/index.js';
import type { JobSettings } from './allowance.js';

export interface ResolvedPolicy {
  readonly policy: Policy;
  /** With its names resolved. */
  readonly reading: Reading;
  /** Its warnings are those of the reader and of the engine. */
  readonly normal: NormalPolicy;
}

/** Reads submissions without a database: the only parents it knows are those kept with them. */
export class SubmissionReader {
  /** The parents that were asked for and that no submission had. */
  readonly wanted = new Set<string>();
  readonly #documents = new Map<Document, Map<string, Promise<ReadOutcome[]>>>();
  readonly #parents = new Map<Parent, Promise<ReadPolicy>>();

  constructor(
    private readonly settings: JobSettings,
    private readonly vocabulary?: Vocabulary,
  ) {}

  options({ format, reading, uid, parents = [] }: Submission): ReadOptions {
    const findParent = async (wanted: string): Promise<Policy | undefined> => {
      const parent = parents.find((each) => each.uid === wanted);
      if (!parent) return void this.wanted.add(wanted);
      const read = this.#parents.get(parent) ?? this.#parent(parent);
      this.#parents.set(parent, read);
      return (await read).written.policy;
    };
    const { limits, contexts } = this.settings;
    return { limits, contexts, format, reading, uid, findParent, vocabulary: this.vocabulary };
  }

  /** Every policy that the submission's uid allows. A document is read once for all of them. */
  async all(submission: Submission): Promise<ReadOutcome[]> {
    const { document, format, reading, uid, parents } = submission;
    const key = () => JSON.stringify([format, reading, uid, parents]);
    const known = this.#documents.get(document)?.get(key());
    if (known) return known;
    const outcomes = readPolicies(document, this.options(submission));
    // Most documents hold one policy and are read once. Keeping those would only fill the heap.
    const isSingle = await outcomes.then(
      ({ length }) => length === 1,
      () => false,
    );
    if (!isSingle) {
      const readings = this.#documents.get(document) ?? new Map<string, Promise<ReadOutcome[]>>();
      this.#documents.set(document, readings.set(key(), outcomes));
    }
    return outcomes;
  }

  async one(submission: Submission): Promise<ReadPolicy> {
    const { document, position } = submission;
    if (position === undefined) return readPolicy(document, this.options(submission));
    const outcome = (await this.all(submission))[position];
    if (!outcome)
      throw new OdrlError('NO_POLICY', `The document has no policy number ${position}.`);
    if ('error' in outcome) throw outcome.error;
    return outcome.read;
  }

  /** Its place in its document may date from a reader that found other policies there. */
  async #parent({ uid, submission }: Parent): Promise<ReadPolicy> {
    const { position } = submission;
    if (position === undefined) return this.one(submission);
    const outcomes = await this.all(submission);
    const named = outcomes.findIndex((outcome) => outcome.uid === uid);
    const hasMoved = named >= 0 && outcomes[position]?.uid !== uid;
    return this.one(hasMoved ? { ...submission, position: named } : submission);
  }

  resolve(read: ReadPolicy): ResolvedPolicy {
    return {
      policy: read.policy,
      reading: read.reading,
      normal: normaliseRead(read, this.budget()),
    };
  }

  /** A refusal concerns one policy alone, unless it may be due to the low limits of a trial. */
  async attempt<Value>(work: () => Value | Promise<Value>): Promise<Outcome<Value>> {
    const outcome = await attempt(work);
    if (this.settings.isTrial && metLimit(outcome)) unwrap(outcome);
    return outcome;
  }

  budget(): Budget {
    return new Budget(this.settings.limits.engineWork);
  }
}
