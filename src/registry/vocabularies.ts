import { setTimeout as sleep } from 'node:timers/promises';
import { attempt, OdrlError } from '../model/index.js';
import {
  isChanging,
  VocabularySwitched,
  type NewVocabulary,
  type StoredVocabulary,
  type Submitted,
} from '../store/index.js';
import { underVocabulary, type Context } from './context.js';
import { LEASE_MS, trackerOf } from './in-force.js';
import { checkName, isName } from './input.js';
import type { Difference } from './registry.js';
import { BATCH, readAgain } from './reread.js';

const MOST_VOCABULARIES = 100;
const ATTEMPTS = 5;

export async function putVocabulary(
  context: Context,
  name: string,
  input: NewVocabulary['input'],
  updatedAt = new Date(),
): Promise<StoredVocabulary> {
  checkName(name, 'vocabulary');
  const { nameCount, statements } = await context.runJob('readVocabulary', input);
  await edit(context, name, { name, nameCount, updatedAt, input, statements });
  const stored = (await context.store.vocabularies.list()).find((each) => each.name === name);
  const { builtIn, operands, inclusive } = input;
  return stored ?? { name, nameCount, updatedAt, builtIn, operands, inclusive, isInForce: false };
}

/** False when there was no such vocabulary. */
export async function deleteVocabulary(context: Context, name: string): Promise<boolean> {
  return isName(name) && edit(context, name);
}

/** The vocabularies are merged and compared without the lock, and again if another edit came first. */
async function edit(context: Context, name: string, next?: NewVocabulary): Promise<boolean> {
  const { vocabularies } = context.store;
  const tracker = trackerOf(context.store);
  for (let turn = 0; turn < ATTEMPTS; turn++) {
    const { state, rows } = await vocabularies.load('isWanted');
    const others = rows.filter((row) => row.name !== name);
    if (!next && others.length === rows.length) return false;
    if (next && others.length >= MOST_VOCABULARIES) {
      throw new OdrlError(
        'LIMIT_EXCEEDED',
        `A registry has at most ${MOST_VOCABULARIES} vocabularies.`,
      );
    }
    tracker.doubt();
    const { vocabulary: before } = await context.inForce.get();
    const wanted = [...others, ...(next ? [next] : [])].map(({ statements }) => statements);
    const { after, changes } = await context.runJob('changeVocabularies', { before, wanted });
    const key = after?.key ?? '';
    const touched = await vocabularies.edit(state.vocabularyEdits, { name, next, key, changes });
    if (touched === undefined) continue;

    tracker.doubt();
    void tracker.remember(key, Promise.resolve(after));
    const isDone =
      key === state.vocabularyKey ||
      (touched === 0 && (await switchAtOnce(context, state.vocabularyEdits + 1)));
    if (!isDone) context.onPending?.();
    return true;
  }
  throw new OdrlError('UNAVAILABLE', 'Others keep changing the vocabularies. Try again shortly.');
}

/** A timer may fire a moment early. */
const untilLeasesEnd = (editSeenAt: number) =>
  sleep(Math.max(0, editSeenAt + LEASE_MS + 5 - performance.now()));

/** For an edit that touches no policy. False if some have been written since. */
async function switchAtOnce({ store }: Context, edits: number): Promise<boolean> {
  await untilLeasesEnd(performance.now());
  return (await store.vocabularies.switchOver(edits, () => Promise.resolve([]))) !== undefined;
}

/** One transaction of a change of vocabulary. */
export interface ChangeStep {
  /** Policies that were read again. None means that another server was quicker. */
  readonly read: number;
  /** Present once the change is in force: the policies that cannot be read under it. */
  readonly refused?: readonly string[];
}

/** The other writes wait while the last few policies are read. */
const LAST_FEW_MS = 2000;

/** Reads the touched policies again, and then switches. Any number may run, and stop anywhere. */
export async function* applyChange(
  context: Context,
  limit = BATCH.limit,
): AsyncIterable<ChangeStep> {
  const { vocabularies } = context.store;
  while (isChanging(await vocabularies.state())) {
    const { state, rows } = await vocabularies.load('isWanted');
    if (!isChanging(state)) return;
    const seenAt = performance.now();
    const edits = state.vocabularyEdits;
    const statements = rows.map((row) => row.statements);
    const tracker = trackerOf(context.store);
    const wanted = underVocabulary(
      context,
      await tracker.merge(state.wantedVocabularyKey, statements, context.runJob),
    );

    let read: number | undefined = 0;
    for (let after = 0; read !== undefined;) {
      const batch = await vocabularies.unread(after, limit, BATCH.bytes);
      if (batch.length === 0) break;
      read = await vocabularies.keep(edits, await readAgain(wanted, batch));
      yield { read: read ?? 0 };
      after = Number(batch.at(-1)!.policy.id);
    }
    if (read === undefined) continue;

    await untilLeasesEnd(seenAt);
    const readLast = (batch: readonly Submitted[]) =>
      Promise.race([readAgain(wanted, batch), sleep(LAST_FEW_MS, undefined, { ref: false })]);
    const refused = await vocabularies.switchOver(edits, readLast);
    if (refused) yield { read: 0, refused };
  }
}

/** Returns once no change of vocabulary waits. */
async function finishChange(context: Context): Promise<void> {
  const steps = applyChange(context)[Symbol.asyncIterator]();
  while (!(await steps.next()).done);
}

/** The stored vocabularies whose documents now say something else. With `mends`, they are put again. */
export async function auditVocabularies(context: Context, mends: boolean): Promise<Difference[]> {
  const differences: Difference[] = [];
  const { vocabularies } = context.store;
  for (let each = await vocabularies.next(0); each; each = await vocabularies.next(each.id)) {
    const { name, input, updatedAt } = each;
    const outcome = await attempt(async () => {
      const read = await context.runJob('readVocabulary', input);
      const isSame = read.statements === each.statements;
      if (!isSame && mends) await edit(context, name, { name, updatedAt, input, ...read });
      return isSame;
    });
    if ('value' in outcome && outcome.value) continue;
    const fault =
      'value' in outcome
        ? 'differs from its source.'
        : `cannot be read: ${outcome.problem.message}`;
    differences.push({
      message: `The vocabulary ${JSON.stringify(name)} ${fault}`,
      mended: mends && 'value' in outcome,
    });
  }
  if (differences.some(({ mended }) => mended)) await finishChange(context);
  return differences;
}

/** A write that is done again if the vocabularies are switched between its reading and its storing. */
export function retrying<Args extends unknown[], Result>(
  context: Context,
  write: (context: Context, ...args: Args) => Promise<Result>,
) {
  return async (...args: Args): Promise<Result> => {
    for (let turn = 1; ; turn++) {
      try {
        return await write(context, ...args);
      } catch (error) {
        if (!(error instanceof VocabularySwitched) || turn === ATTEMPTS) throw error;
        trackerOf(context.store).doubt();
      }
    }
  };
}
