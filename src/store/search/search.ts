import { setImmediate } from 'node:timers/promises';
import { Budget, isTooComplex, type Meaning } from '../../engine/index.js';
import { OdrlError } from '../../model/index.js';
import { batches } from '../batches.js';
import type { Db } from '../database/sql.js';
import type { Outline } from '../indexing/outline.js';
import type { Shape } from '../indexing/shape.js';
import type { PolicyFilter, StoredPolicy } from '../records.js';
import { encodingIfLarge, type EncodedMeaning, type MeaningCache } from '../tables/meaning.js';
import { leadWithRarest, tagFilter } from '../tables/policy-tag.js';
import { toStoredPolicy } from '../tables/policy.js';
import type { ShapeCache } from './shape-cache.js';
import { candidateSource } from './candidates.js';
import { listPoliciesOfMeanings, type Place } from './list-policies.js';
import type { Probe } from './probes.js';

export interface Search {
  /** Every match passes one of these, and other meanings may. */
  probes(shapes: readonly Shape[]): Probe[];
  /** Where given, the rule by which a match passes a probe meets one of these. */
  near?(): readonly Outline[];
  /** The exact answer. */
  matches(stored: Meaning, budget: Budget): boolean;
  /** The same on another thread, for a meaning that is too much for this one. Null if it stays open. */
  matchesAside(
    stored: Meaning | EncodedMeaning,
    policyId: string,
  ): Promise<{ matches: boolean | null; steps: number }>;
  /** The fingerprint of a meaning that has been dealt with in another way. */
  readonly passesOver?: string;
}

/** The work of one request. It stops at the first step that passes any of these. */
export interface SearchWork {
  readonly indexRows: number;
  readonly candidates: number;
  /** Steps of the engine, for all candidates together and also for each. */
  readonly engineWork: number;
}

export interface Found {
  readonly policy: StoredPolicy;
  readonly meaning: Meaning;
  readonly place: Place;
  /** It may or may not match. It takes a place on the page, so that it is named exactly once. */
  readonly isUndecided: boolean;
}

export interface SearchRequest {
  readonly filter?: PolicyFilter | null;
  readonly first: number;
  readonly after: Place;
  readonly allowance: SearchWork;
}

export interface SearchPage {
  readonly found: readonly Found[];
  /** Where to go on from. Absent only when no match is left. */
  readonly next?: Place;
  readonly spent: SearchWork;
}

export const START: Place = [1, 0];

const LARGEST_BATCH = 256;
/** A few spare candidates cost less than a second round for the last of a page. */
const MARGIN = 1.1;
/** Other requests get a turn after about this many steps of the engine. */
const STEPS_PER_TURN = 50_000;

/** Up to `first` matches after `after`, ordered by meaning and then by policy. */
export async function search(
  db: Db,
  caches: { readonly meanings: MeaningCache; readonly shapes: ShapeCache },
  question: Search,
  request: SearchRequest,
): Promise<SearchPage> {
  const { first, after, allowance } = request;
  const filter = await leadWithRarest(db, tagFilter(request.filter));
  const index = await caches.shapes.current(db);
  const nextCandidates = candidateSource(db, question, filter, index);

  const spent = { indexRows: 0, candidates: 0, engineWork: 0 };
  const found: Found[] = [];
  /** Every meaning up to this id has been dealt with. */
  let settled = after[0] - 1;
  const canDecide = () =>
    spent.candidates < allowance.candidates && spent.engineWork < allowance.engineWork;

  const undecided = new Set<number>();

  function decideHere(meaning: Meaning): boolean | undefined {
    if (encodingIfLarge(meaning)) return undefined;
    const budget = new Budget(Math.min(STEPS_PER_TURN, allowance.engineWork));
    try {
      return question.matches(meaning, budget);
    } catch (error) {
      if (isTooComplex(error)) return undefined;
      throw error;
    } finally {
      spent.engineWork += budget.spent;
    }
  }

  async function decideAside(id: number, meaning: Meaning): Promise<boolean | null> {
    const [holder] = await listPoliciesOfMeanings(db, [id], { filter, after, limit: 1 });
    if (!holder) return false;
    const stored = encodingIfLarge(meaning) ?? meaning;
    const { matches, steps } = await question.matchesAside(stored, holder.id);
    // Changing threads costs time even where the answer takes few steps.
    spent.engineWork += Math.min(Math.max(steps, STEPS_PER_TURN), allowance.engineWork);
    return matches;
  }

  /** Decides the first candidate, and as many of the rest as the allowance covers. */
  async function decide(ids: readonly number[]): Promise<Map<number, Meaning>> {
    const meanings = await caches.meanings.load(db, ids);
    const matching = new Map<number, Meaning>();
    let lastTurn = spent.engineWork;
    for (const id of ids) {
      const meaning = meanings.get(id);
      if (meaning && meaning.fingerprint !== question.passesOver) {
        const matches = decideHere(meaning) ?? (await decideAside(id, meaning));
        if (matches !== false) matching.set(id, meaning);
        if (matches === null) undecided.add(id);
      }
      settled = id;
      spent.candidates++;
      if (!canDecide()) break;
      if (spent.engineWork - lastTurn < STEPS_PER_TURN) continue;
      lastTurn = spent.engineWork;
      await setImmediate();
    }
    return matching;
  }

  async function collect(matching: ReadonlyMap<number, Meaning>): Promise<void> {
    if (matching.size === 0) return;
    const range = { filter, after, limit: first + 1 - found.length };
    for (const row of await listPoliciesOfMeanings(db, [...matching.keys()], range)) {
      const place = [Number(row.meaning_id), Number(row.id)] as const;
      const meaning = matching.get(place[0])!;
      if (meaning.fingerprint !== row.fingerprint) {
        caches.meanings.clear();
        throw new OdrlError('UNAVAILABLE', 'The database has been replaced. Try again.');
      }
      found.push({
        policy: toStoredPolicy(row),
        meaning,
        place,
        isUndecided: undecided.has(place[0]),
      });
    }
  }

  const shortPage = (): SearchPage => ({ found, next: [settled + 1, 0], spent });

  while (settled < Infinity) {
    // Ask for more than the page lacks in proportion to the candidates that have failed so far.
    const perMatch = (spent.candidates + 1) / (Math.min(found.length, spent.candidates) + 1);
    const lacking = first + 1 - found.length;
    const wanted = Math.min(LARGEST_BATCH, Math.ceil(lacking * perMatch * MARGIN));
    const next = await nextCandidates(settled, wanted);
    spent.indexRows += next.examined;
    // A stream that has ended is not read again. Taking newer meanings from the others would move
    // the cursor past those that it never saw, so all of them are left to the next request.
    const ids = next.ids.filter((id) => id <= index.lastMeaningId);
    const horizon = next.horizon < index.lastMeaningId ? next.horizon : Infinity;

    for (const batch of batches(ids, wanted)) {
      await collect(await decide(batch));
      if (found.length > first) {
        return { found: found.slice(0, first), next: found[first - 1]?.place ?? after, spent };
      }
      if (!canDecide() && settled !== ids.at(-1)) return shortPage();
    }
    settled = horizon;
    if (settled < Infinity && (!canDecide() || spent.indexRows >= allowance.indexRows)) {
      return shortPage();
    }
  }
  return { found, spent };
}
