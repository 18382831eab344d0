import { setTimeout as sleep } from 'node:timers/promises';
import { OdrlError, type Vocabulary } from '../model/index.js';
import type { Connection } from './database/connection.js';
import type { MeaningCache } from './tables/meaning.js';
import { readVocabularyState } from './tables/registry-state.js';
import {
  listVocabularies,
  nextVocabulary,
  selectStatements,
  type Which,
} from './tables/vocabulary.js';
import { edit, keep, loadUnread, switchOver } from './write/vocabularies.js';
import type { Write } from './write/writer.js';

type Writing = <Args extends unknown[], Result>(
  work: (write: Write, ...args: Args) => Promise<Result>,
) => (...args: Args) => Promise<Result>;

const REPLICA_WAITS_MS = [10, 30, 100, 300, 500, 1000, 1000];

/** The verbs for vocabularies. */
export function vocabularyStore(
  primary: Connection,
  replica: Connection,
  writing: Writing,
  meanings: MeaningCache,
) {
  const switches = { wanted: 0, onReplica: 0 };

  return {
    list: listVocabularies.bind(null, primary),
    next: nextVocabulary.bind(null, primary),
    state: readVocabularyState.bind(null, primary),
    /** What some vocabularies say, with the state of that moment. */
    load: (which: Which) =>
      primary.snapshot(async (db) => ({
        state: await readVocabularyState(db),
        rows: await selectStatements(db, which),
      })),
    unread: (after: number, limit: number, bytes: number) =>
      primary.snapshot((db) => loadUnread(db, after, limit, bytes)),
    edit: writing(edit),
    keep: writing(keep),
    switchOver: writing(switchOver),

    /** From now on, stored meanings are said in the names of this vocabulary. */
    adopt(vocabulary: Vocabulary | undefined, switchCount: number): void {
      meanings.sayUnder(vocabulary);
      switches.wanted = switchCount;
    },

    /** Runs `read` on a replica that has seen the switch, as meanings from before it are of no use. */
    onceReplicated: <Args extends unknown[], Result>(read: (...args: Args) => Promise<Result>) => {
      return async (...args: Args): Promise<Result> => {
        for (let turn = 0; replica !== primary && switches.onReplica < switches.wanted; turn++) {
          if (turn > REPLICA_WAITS_MS.length) {
            throw new OdrlError(
              'UNAVAILABLE',
              'The replica has yet to see a change of vocabulary. Try again shortly.',
            );
          }
          if (turn > 0) await sleep(REPLICA_WAITS_MS[turn - 1]);
          switches.onReplica = (await readVocabularyState(replica)).vocabularySwitches;
        }
        return read(...args);
      };
    },
  };
}
