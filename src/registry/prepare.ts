import { readCatalogue, type Dataset } from '../catalogue/index.js';
import { batchJob, noPolicyAt, type Batch, type SubmissionReader } from '../core/index.js';
import { normalise, normaliseAsDiagram, type Meaning } from '../engine/index.js';
import {
  dialectOf,
  type Document,
  type Failure,
  type Outcome,
  type Parent,
  type Problem,
  type Reading,
  type Submission,
} from '../model/index.js';
import { encodeReliance, normaliseRead, type ReadOutcome, type ReadPolicy } from '../odrl/index.js';
import { indexEntryOf, type Content, type IndexEntry, type NewPolicy } from '../store/index.js';
import { sha256 } from '../values/index.js';

/** What became of one policy of a document. */
export type Prepared = Outcome<NewPolicy> & { readonly uid?: string };

export interface PreparedCatalogue {
  readonly offers: readonly NewPolicy[];
  /** All that are listed, with offers or without. */
  readonly datasets: readonly Dataset[];
  readonly failed: readonly Failure[];
  readonly unreadable: readonly (Dataset & { hash: string; reason: string })[];
  /** The datasets with an offer that lacks the text of a rule. */
  readonly incomplete: readonly Dataset[];
  /** Each different one once. */
  readonly warnings: readonly Problem[];
}

/** 128 bits. */
const keyOf = (text: string) => sha256(text).slice(0, 32);

/** The reading as keys hold it. ODRL is left out, as it is in every key from before dialects. */
function keyed(reading: Reading): Reading {
  const dialect = dialectOf(reading) === 'EDC' ? 'EDC' : undefined;
  return { ...reading, defaultDialect: undefined, dialect };
}

/** A job whose steps share a preparer. `catalogue` is the name to import one under. */
export function preparing<Result>(
  step: (preparer: Preparer, submission: Submission, catalogue: string) => Promise<Result>,
) {
  return batchJob((reader, { catalogue = '' }: Batch & { readonly catalogue?: string }) => {
    const preparer = new Preparer(reader);
    return (submission) => step(preparer, submission, catalogue);
  });
}

/** Turns submissions into all the rows that store them, sharing what they have in common. */
class Preparer {
  readonly #entries = new Map<string, IndexEntry>();
  readonly #contents = new Map<Document, { content: Content; digest: string }>();
  readonly #repeats = new Map<readonly ReadOutcome[], number[]>();

  constructor(
    private readonly reader: SubmissionReader,
    private readonly toNormalForm = normalise,
  ) {}

  /** The one policy that the submission picks. */
  one(submission: Submission): Promise<Outcome<NewPolicy>> {
    return this.reader.attempt(async () => {
      const read = await this.reader.one(submission);
      const { position } = submission;
      if (position === undefined) return this.#policy(submission, read, 0);
      const repeats = this.#repeatsIn(await this.reader.all(submission));
      return this.#policy(submission, read, repeats[position]!);
    });
  }

  /** As `one`, for a policy that is stored with a canonical form, which a higher limit once allowed. */
  canonical(submission: Submission): Promise<Outcome<NewPolicy>> {
    return new Preparer(this.reader, normaliseAsDiagram).one(submission);
  }

  /** Every policy of the document, in order, or else the one refusal of the whole document. */
  async all(submission: Submission): Promise<Prepared[]> {
    const outcomes = await this.reader.attempt(() => this.reader.all(submission));
    if ('problem' in outcomes) return [{ ...outcomes, uid: submission.uid }];
    const repeats = this.#repeatsIn(outcomes.value);
    const prepared: Prepared[] = [];
    const { position: only } = submission;
    if (only !== undefined && !outcomes.value[only]) {
      return [
        { problem: noPolicyAt(only, outcomes.value.length).toProblem(), uid: submission.uid },
      ];
    }
    for (const outcome of only === undefined ? outcomes.value : [outcomes.value[only]!]) {
      const { uid, position } = outcome;
      const picked = outcomes.value.length > 1 ? { ...submission, position } : submission;
      const result = await this.reader.attempt(() => {
        if ('error' in outcome) throw outcome.error;
        return this.#policy(picked, outcome.read, repeats[position]!);
      });
      prepared.push({ uid, ...result });
    }
    return prepared;
  }

  catalogue(name: string, submission: Submission): Promise<Outcome<PreparedCatalogue>> {
    return this.reader.attempt(() => this.#catalogue(name, submission));
  }

  /** An offer's key leaves out its id, which a connector makes anew for every request. */
  async #catalogue(name: string, submission: Submission): Promise<PreparedCatalogue> {
    const { document, reading } = submission;
    const read = await readCatalogue(document, this.reader.options(submission));
    const { offers, failed, datasets } = read;
    const seen = new Map<string, number>();
    const reliances = new Map<object, string>();
    const relianceOf = (content: (typeof offers)[number]['content']): string => {
      if (!reliances.has(content))
        reliances.set(content, encodeReliance(content.spelt, content.reading));
      return reliances.get(content)!;
    };
    const policies = offers.map((offer): NewPolicy => {
      const { uid, dataset, title, provider, assigners, content } = offer;
      const identity = JSON.stringify([name, dataset, provider, content.hash, keyed(reading)]);
      const repeat = seen.get(identity) ?? 0;
      seen.set(identity, repeat + 1);
      const { normal } = content;
      const { clauses } = normal;
      const parents = parentsUsed(submission, content.parents);
      const warnings = withParentWarnings(normal.warnings, parents);
      return {
        key: keyOf(`offer ${identity} ${repeat}`),
        content: { json: JSON.stringify(offer.document) },
        source: { parents },
        details: {
          uid,
          catalogue: name,
          dataset,
          title,
          labels: [],
          assigners,
          warnings,
          clauses,
          reading,
        },
        termsFingerprint: normal.termsFingerprint,
        entry: this.#entry(normal.meaning),
        reliance: relianceOf(content),
        vocabularyKey: this.reader.vocabulary?.key ?? '',
      };
    });
    const unreadable = read.unreadable.map((one) => ({ ...datasets[one.place], ...one }));
    const incomplete = offers
      .filter(({ content }) => content.policy.isIncomplete)
      .map(({ place }) => datasets[place]!);
    return {
      offers: policies,
      datasets,
      failed,
      unreadable,
      incomplete,
      warnings: distinctWarnings(policies),
    };
  }

  #policy(submission: Submission, read: ReadPolicy, repeat: number): NewPolicy {
    const { document, reading, format, uid: picked, position } = submission;
    const { uid, assigners } = read.policy;
    const { meaning, termsFingerprint, warnings, clauses } = normaliseRead(
      read,
      this.reader.budget(),
      this.toNormalForm,
    );
    const { content, digest } = this.#content(document);
    const parents = parentsUsed(submission, read.parents);
    return {
      key: keyOf(JSON.stringify([digest, uid, keyed(reading), repeat])),
      content,
      source: { uid: picked, position, parents },
      details: {
        uid,
        labels: [],
        assigners,
        warnings: withParentWarnings(warnings, parents),
        clauses,
        reading,
        format,
      },
      termsFingerprint,
      entry: this.#entry(meaning),
      reliance: encodeReliance(read.spelt, read.reading),
      vocabularyKey: this.reader.vocabulary?.key ?? '',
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

/** Registering again does not make a record newer, so the newest may not be the one that is meant. */
function withParentWarnings(
  warnings: readonly Problem[],
  parents: readonly Parent[] = [],
): readonly Problem[] {
  const chosen = parents.filter(({ chosenId }) => chosenId !== undefined);
  if (chosen.length === 0) return warnings;
  const ambiguous = ({ uid, chosenId }: Parent): Problem => ({
    code: 'AMBIGUOUS_PARENT',
    message:
      `Several registered policies have the uid ${JSON.stringify(uid)}. The parent is the one with the highest id, ${chosenId}. ` +
      'To inherit from an earlier one, delete those after it and register or import this policy again.',
  });
  return [...warnings, ...chosen.map(ambiguous)];
}

const MOST_WARNINGS = 100;

function distinctWarnings(offers: readonly NewPolicy[]): Problem[] {
  const warnings = new Map<string, Problem>();
  for (const own of new Set(offers.map(({ details }) => details.warnings))) {
    for (const { code, message } of own) warnings.set(message, { code, message });
  }
  // The rarer kinds must not be crowded out by one that names each offer's own value.
  const firstOfKind = new Map([...warnings.values()].reverse().map((one) => [one.code, one]));
  const all = new Set([...[...firstOfKind.values()].reverse(), ...warnings.values()]);
  return [...all].slice(0, MOST_WARNINGS);
}
