import { hash } from 'node:crypto';
import type { Meaning } from '../engine/types.js';
import { readCatalogue, type OfferFailure } from '../catalogue/read.js';
import type { ReadOutcome, ReadPolicy } from '../odrl/read/index.js';
import { indexEntryOf, type IndexEntry } from '../store/indexing/entry.js';
import type { Document, Parent, Submission } from '../store/records.js';
import type { Content, NewPolicy } from '../store/write/add-policies.js';
import { attempt, type Outcome } from '../model/outcome.js';
import type { SubmissionReader } from '../core/submission-reader.js';

/** What became of one policy of a document. */
export type Prepared = Outcome<NewPolicy> & { readonly uid?: string };

export interface PreparedCatalogue {
  readonly offers: readonly NewPolicy[];
  readonly failed: readonly OfferFailure[];
}

const sha256 = (text: string) => hash('sha256', text);
/** 128 bits. */
const keyOf = (text: string) => sha256(text).slice(0, 32);

/** Turns submissions into all the rows that store them, sharing what they have in common. */
export class Preparer {
  readonly #entries = new Map<string, IndexEntry>();
  readonly #contents = new Map<Document, { content: Content; digest: string }>();
  readonly #repeats = new Map<readonly ReadOutcome[], number[]>();

  constructor(private readonly reader: SubmissionReader) {}

  /** The one policy that the submission picks. */
  async one(submission: Submission): Promise<NewPolicy> {
    const read = await this.reader.one(submission);
    const { position } = submission;
    if (position === undefined) return this.#policy(submission, read, 0);
    const repeats = this.#repeatsIn(await this.reader.all(submission));
    return this.#policy(submission, read, repeats[position]!);
  }

  /** Every policy of the document, in order, or else the one refusal of the whole document. */
  async all(submission: Submission): Promise<Prepared[]> {
    const outcomes = await attempt(() => this.reader.all(submission));
    if ('problem' in outcomes) return [{ ...outcomes, uid: submission.uid }];
    const repeats = this.#repeatsIn(outcomes.value);
    const prepared: Prepared[] = [];
    for (const outcome of outcomes.value) {
      const { uid, position } = outcome;
      const picked = outcomes.value.length > 1 ? { ...submission, position } : submission;
      const result = await attempt(() => {
        if ('error' in outcome) throw outcome.error;
        return this.#policy(picked, outcome.read, repeats[position]!);
      });
      prepared.push({ uid, ...result });
    }
    return prepared;
  }

  /** An offer's key leaves out its id, which a connector makes anew for every request. */
  async catalogue(name: string, submission: Submission): Promise<PreparedCatalogue> {
    const { document, reading } = submission;
    const { offers, failed } = await readCatalogue(document, this.reader.options(submission));
    const seen = new Map<string, number>();
    const policies = offers.map((offer): NewPolicy => {
      const { uid, dataset, provider, assigners, content } = offer;
      const identity = JSON.stringify([name, dataset, provider, content.hash, reading]);
      const repeat = seen.get(identity) ?? 0;
      seen.set(identity, repeat + 1);
      const { warnings, normal } = content;
      return {
        key: keyOf(`offer ${identity} ${repeat}`),
        content: { json: JSON.stringify(offer.document) },
        source: { parents: parentsUsed(submission, content.parents) },
        details: { uid, catalogue: name, dataset, labels: [], assigners, warnings, reading },
        termsFingerprint: normal.termsFingerprint,
        entry: this.#entry(normal.meaning),
      };
    });
    return { offers: policies, failed };
  }

  #policy(submission: Submission, read: ReadPolicy, repeat: number): NewPolicy {
    const { document, reading, format, uid: picked, position } = submission;
    const { uid, assigners } = read.policy;
    const { meaning, termsFingerprint, warnings } = this.reader.normalise(read).normal;
    const { content, digest } = this.#content(document);
    return {
      key: keyOf(JSON.stringify([digest, uid, reading, repeat])),
      content,
      source: { uid: picked, position, parents: parentsUsed(submission, read.parents) },
      details: { uid, labels: [], assigners, warnings, reading, format },
      termsFingerprint,
      entry: this.#entry(meaning),
    };
  }

  #entry(meaning: Meaning): IndexEntry {
    const entry = this.#entries.get(meaning.fingerprint) ?? indexEntryOf(meaning);
    this.#entries.set(meaning.fingerprint, entry);
    return entry;
  }

  #content(document: Document) {
    let known = this.#contents.get(document);
    if (!known) {
      const json = JSON.stringify(document);
      known = { content: { json }, digest: sha256(json) };
      this.#contents.set(document, known);
    }
    return known;
  }

  /** For each policy, how many before it have the same uid, or likewise none. */
  #repeatsIn(outcomes: readonly ReadOutcome[]): number[] {
    if (outcomes.length === 1) return [0];
    const seen = new Map<string | undefined, number>();
    const repeats =
      this.#repeats.get(outcomes) ??
      outcomes.map(({ uid }) => {
        const repeat = seen.get(uid) ?? 0;
        seen.set(uid, repeat + 1);
        return repeat;
      });
    this.#repeats.set(outcomes, repeats);
    return repeats;
  }
}

function parentsUsed({ parents = [] }: Submission, used: object): readonly Parent[] | undefined {
  const kept = parents.filter(({ uid }) => Object.hasOwn(used, uid));
  return kept.length > 0 ? kept : undefined;
}
