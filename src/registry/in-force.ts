import type { Vocabulary } from '../model/index.js';
import {
  explainDatabaseError,
  isChanging,
  type Store,
  type VocabularyState,
} from '../store/index.js';
import type { RunJob } from './jobs.js';

/**
 * A server that has seen no change waiting relies on that for this long, and so seldom asks the
 * database. In return, no switch comes sooner than this after its edit.
 */
export const LEASE_MS = 200;

/** The vocabularies that questions are answered under. */
export interface InForce {
  readonly vocabulary?: Vocabulary;
  /** What each of them says, as JSON. */
  readonly statements: readonly string[];
  readonly state: VocabularyState;
  /** When the state was asked for. */
  readonly askedAt: number;
}

/** What one server knows of them. */
class Tracker {
  #known: InForce | undefined;
  #isLeased = false;
  /** By key: those in force, and those that are about to be. */
  readonly #merged = new Map<string, Promise<Vocabulary | undefined>>();

  constructor(private readonly store: Store) {}

  /** They were in force at some moment during this call. */
  async current(run: RunJob): Promise<InForce> {
    const known = this.#known;
    const askedAt = performance.now();
    if (known && this.#isLeased && askedAt < known.askedAt + LEASE_MS) return known;
    try {
      const state = await this.store.vocabularies.state();
      const isSame = state.vocabularyKey === (known?.state.vocabularyKey ?? '');
      if (isSame) return this.#learn({ statements: [], ...known, state, askedAt });
      const { state: since, rows } = await this.store.vocabularies.load('isInForce');
      const statements = rows.map((row) => row.statements);
      const vocabulary = await this.merge(since.vocabularyKey, statements, run);
      return this.#learn({ vocabulary, statements, state: since, askedAt });
    } catch (error) {
      // Nothing is switched while the database is away, and some questions do not need it.
      if (known && explainDatabaseError(error)?.code === 'UNAVAILABLE') return known;
      throw error;
    }
  }

  /** After an edit or a refused write, when the lease is known to be of no more use. */
  doubt(): void {
    this.#isLeased = false;
  }

  async merge(
    key: string,
    beside: readonly string[],
    run: RunJob,
  ): Promise<Vocabulary | undefined> {
    if (beside.length === 0) return undefined;
    // Another request's job fails when its client leaves, which is no reason for this one to.
    const shared = await this.#merged.get(key)?.catch(() => undefined);
    return shared ?? this.remember(key, run('loadVocabularies', { inputs: [], beside }));
  }

  remember(key: string, merged: Promise<Vocabulary | undefined>) {
    for (const old of this.#merged.keys()) {
      if (old !== this.#known?.state.vocabularyKey) this.#merged.delete(old);
    }
    this.#merged.set(key, merged);
    return merged;
  }

  #learn(learnt: InForce): InForce {
    if (this.#known && this.#known.askedAt > learnt.askedAt) return this.#known;
    this.store.vocabularies.adopt(learnt.vocabulary, learnt.state.vocabularySwitches);
    this.#isLeased = !isChanging(learnt.state);
    return (this.#known = learnt);
  }
}

const trackers = new WeakMap<Store, Tracker>();

export function trackerOf(store: Store): Tracker {
  if (!trackers.has(store)) trackers.set(store, new Tracker(store));
  return trackers.get(store)!;
}

/** The vocabularies as one request or task meets them. */
export function watchInForce(store: Store, run: RunJob) {
  const tracker = trackerOf(store);
  let first: VocabularyState | undefined;
  return {
    async get(): Promise<InForce> {
      const inForce = await tracker.current(run);
      first ??= inForce.state;
      return inForce;
    },
    /** Whether there has been a switch since they were first asked for. It then starts anew. */
    async haveSwitched(): Promise<boolean> {
      if (!first) return false;
      const { vocabularyKey, vocabularySwitches } = first;
      first = undefined;
      const { state } = await tracker.current(run);
      return (
        state.vocabularyKey !== vocabularyKey || state.vocabularySwitches !== vocabularySwitches
      );
    },
  };
}
