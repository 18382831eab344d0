import { readOffer } from '../catalogue/index.js';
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
  type Written,
} from '../odrl/index.js';
import type { JobSettings } from './allowance.js';

export interface ResolvedPolicy {
  readonly policy: Policy;
  /** With its names resolved. */
  readonly reading: Reading;
  readonly written: Written;
  /** Its warnings are those of the reader and of the engine. */
  readonly normal: NormalPolicy;
}

interface ReadDocument {
  readonly outcomes: Promise<ReadOutcome[]>;
  readonly wanted: readonly string[];
}

/** Reads submissions without a database: the only parents it knows are those kept with them. */
export class SubmissionReader {
  /** The parents that were asked for and that no submission had. */
  readonly wanted = new Set<string>();
  readonly #documents = new Map<Document, Map<string, ReadDocument>>();
  readonly #parents = new Map<Parent, Promise<ReadPolicy>>();
  /** A reader of their own, since what the siblings of a parent lack is not wanted. */
  #ofParents?: SubmissionReader;

  constructor(
    private readonly settings: JobSettings,
    readonly vocabulary?: Vocabulary,
  ) {}

  options({ format, reading, uid, parents = [] }: Submission): ReadOptions {
    const findParent = async (wanted: string): Promise<Policy | undefined> => {
      const parent = parents.find((each) => each.uid === wanted);
      if (!parent) return void this.wanted.add(wanted);
      this.#ofParents ??= new SubmissionReader(this.settings, this.vocabulary);
      const read = this.#parents.get(parent) ?? this.#ofParents.#parent(parent);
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
    for (const parent of known?.wanted ?? []) this.wanted.add(parent);
    if (known) return known.outcomes;
    const outcomes = readPolicies(document, this.options(submission));
    // Most documents hold one policy and are read once. Keeping those would only fill the heap.
    const isSingle = await outcomes.then(
      ({ length }) => length === 1,
      () => false,
    );
    if (!isSingle) {
      const readings = this.#documents.get(document) ?? new Map<string, ReadDocument>();
      this.#documents.set(document, readings.set(key(), { outcomes, wanted: [...this.wanted] }));
    }
    return outcomes;
  }

  async one(submission: Submission): Promise<ReadPolicy> {
    const { document, position } = submission;
    if (submission.isOffer) return readOffer(document, this.options(submission));
    if (position === undefined) return readPolicy(document, this.options(submission));
    const outcome = (await this.all(submission))[position];
    if (!outcome) throw noPolicyAt(position, (await this.all(submission)).length);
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
      written: read.written,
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

export function noPolicyAt(index: number, count: number): OdrlError {
  const last = count === 1 ? 'The only one is 0' : `They run from 0 to ${count - 1}`;
  return new OdrlError('NO_POLICY', `No policy has the index ${index}. ${last}.`, 'index');
}
