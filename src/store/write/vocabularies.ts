import type { Problem } from '../../model/index.js';
import { isTouched, type VocabularyChanges } from '../../odrl/index.js';
import type { Db } from '../database/sql.js';
import type { Reread } from '../rereads.js';
import { loadRuns, type Submitted } from '../submissions.js';
import {
  decodeDetails,
  encodeDetails,
  selectPolicies,
  selectReliance,
  type PolicyRow,
} from '../tables/policy.js';
import { isChanging } from '../tables/registry-state.js';
import {
  clearTouched,
  saveOutcomes,
  selectOutcomes,
  selectUnread,
  markTouched,
} from '../tables/touched-policy.js';
import { putWantedInForce, wantVocabulary, type NewVocabulary } from '../tables/vocabulary.js';
import { replacePolicies, stillStored } from './operations.js';
import { POLICIES_PER_STATEMENT, type NewPolicy } from './policies.js';
import type { Write } from './writer.js';

// A change of vocabulary has three steps: the edit, which marks the policies that it touches; reading
// those again, a batch at a time; and the switch. Each step names the edit that it belongs to, and
// does nothing once there has been another edit or a switch.

export interface Edit {
  readonly name: string;
  /** Absent to delete. */
  readonly next?: NewVocabulary;
  /** Of all the wanted vocabularies after this edit. */
  readonly key: string;
  /** From those in force. */
  readonly changes: VocabularyChanges;
}

const SCANNED_AT_ONCE = 20_000;
const OUTCOME_BYTES = 32_000_000;

/** Gives how many policies the edit touches; undefined where `edits` is out of date. */
export async function edit(write: Write, edits: number, { name, next, key, changes }: Edit) {
  const { state } = write;
  if (state.vocabularyEdits !== edits) return undefined;
  state.vocabularyEdits++;
  state.wantedVocabularyKey = key;
  await wantVocabulary(write, name, next);
  await clearTouched(write);
  if (!isChanging(state)) return putWantedInForce(write).then(() => 0);

  let touched = 0;
  for (let after = 0; ;) {
    const rows = await selectReliance(write, after, SCANNED_AT_ONCE);
    if (rows.length === 0) return touched;
    const ids = rows
      .filter(({ reliance }) => reliance === null || isTouched(reliance, changes))
      .map(({ id }) => id);
    await markTouched(write, ids);
    touched += ids.length;
    after = Number(rows.at(-1)!.id);
  }
}

export async function loadUnread(db: Db, after: number, limit: number, bytes: number) {
  const only = await selectUnread(db, after, limit);
  if (only.length === 0) return [];
  return (await loadRuns(db, { after: only[0]! - 1, limit, bytes, only })).runs.flat();
}

type Successor = Omit<NewPolicy, 'content'> | null;

/** Keeps what reading again gave. Gives how many policies still lacked it; undefined as for `edit`. */
export async function keep(write: Write, edits: number, rereads: readonly Reread[]) {
  if (write.state.vocabularyEdits !== edits) return undefined;
  const outcomes = (await stillStored(write, rereads)).map(({ row, successor }) => {
    const kept = successor ? { ...successor, content: undefined } : null;
    return [row.id, JSON.stringify(kept)] as const;
  });
  return saveOutcomes(write, outcomes);
}

/** With more unread policies than this, other writes would wait too long for them. */
const LAST_FEW = 50;

/**
 * Puts the wanted vocabularies in force, with all the policies that they touch. Policies keep
 * arriving, so the last few are read under the lock, by `readLast`, which may give up.
 * Gives the ids of the policies that cannot be read, or undefined where nothing was switched.
 */
export async function switchOver(
  write: Write,
  edits: number,
  readLast: (batch: readonly Submitted[]) => Promise<readonly Reread[] | undefined>,
): Promise<string[] | undefined> {
  const { state } = write;
  if (state.vocabularyEdits !== edits) return undefined;
  const last = await loadUnread(write, 0, LAST_FEW + 1, OUTCOME_BYTES);
  if (last.length > LAST_FEW) return undefined;
  if (last.length > 0) await keep(write, edits, (await readLast(last)) ?? []);
  if ((await selectUnread(write, 0, 1)).length > 0) return undefined;

  state.vocabularyKey = state.wantedVocabularyKey;
  state.vocabularySwitches++;
  state.vocabularyEdits++;
  await putWantedInForce(write);
  const refused: string[] = [];
  for (let after = 0; ;) {
    const outcomes = await selectOutcomes(write, after, POLICIES_PER_STATEMENT, OUTCOME_BYTES);
    if (outcomes.length === 0) break;
    const successors = new Map(
      outcomes.map(({ id, outcome }) => [id, JSON.parse(outcome) as Successor]),
    );
    const changes = [];
    for (const row of await selectPolicies(write, [...successors.keys()])) {
      const successor = successors.get(row.id);
      if (successor) changes.push({ row, successor: withLabelsOf(row, successor) });
      else refused.push(await leaveBehind(write, row));
    }
    await replacePolicies(write, changes);
    after = Number(outcomes.at(-1)!.id);
  }
  await clearTouched(write);
  return refused;
}

/** Labels may have been set since it was read. Its document is stored already. */
function withLabelsOf(row: PolicyRow, successor: NonNullable<Successor>): NewPolicy {
  const details = { ...successor.details, labels: decodeDetails(row.details).labels };
  return { ...successor, details, content: { json: '' } };
}

const NOT_APPLIED: Problem = {
  code: 'VOCABULARY_NOT_APPLIED',
  message:
    "This policy cannot be read under the registry's vocabularies, and keeps its earlier meaning. Answers about it may be wrong. Run verify.",
};

/** It counts as refused by the reader, and as touched by the next change. */
async function leaveBehind({ prisma }: Write, row: PolicyRow): Promise<string> {
  const stored = decodeDetails(row.details);
  const warnings = [
    NOT_APPLIED,
    ...stored.warnings.filter(({ code }) => code !== NOT_APPLIED.code),
  ];
  const data = {
    details: encodeDetails({ ...stored, warnings }),
    reliance: null,
    readerRevision: 0,
  };
  await prisma.policy.updateMany({ where: { id: BigInt(row.id) }, data });
  return row.id;
}
