import { Budget } from '../engine/budget.js';
import { normalise } from '../engine/normalise.js';
import type { Limits } from '../model/limits.js';
import type { Policy } from '../model/policy.js';
import { OdrlError } from '../model/problem.js';
import { readPolicies, readPolicy } from '../odrl/read/index.js';
import type { ReadOptions, ReadOutcome, ReadPolicy } from '../odrl/read/index.js';
import type { Document, Parent, Submission } from '../store/records.js';
import type { ResolvedPolicy } from '../registry/registry.js';

export interface ReadSettings {
  readonly limits: Limits;
  readonly contexts?: Readonly<Record<string, object>>;
}

/** Reads submissions without a database: the only parents it knows are those kept with them. */
export class SubmissionReader {
  /** The parents that were asked for and that no submission had. */
  readonly wanted = new Set<string>();
  readonly #documents = new Map<Document, Map<string, Promise<ReadOutcome[]>>>();
  readonly #parents = new Map<Parent, Promise<ReadPolicy>>();

  constructor(private readonly settings: ReadSettings) {}

  options({ format, reading, uid, parents = [] }: Submission): ReadOptions {
    const findParent = async (wanted: string): Promise<Policy | undefined> => {
      const parent = parents.find((each) => each.uid === wanted);
      if (!parent) return void this.wanted.add(wanted);
      const read = this.#parents.get(parent) ?? this.one(parent.submission);
      this.#parents.set(parent, read);
      return (await read).policy;
    };
    const { limits, contexts } = this.settings;
    return { limits, contexts, format, reading, uid, findParent };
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

  normalise({ policy, reading, warnings }: ReadPolicy): ResolvedPolicy {
    const normal = normalise(policy, reading, this.budget());
    return { policy, reading, normal: { ...normal, warnings: [...warnings, ...normal.warnings] } };
  }

  budget(): Budget {
    return new Budget(this.settings.limits.engineWork);
  }
}
