import {
  append,
  complementSet,
  foldSets,
  intersectSets,
  isEmptySet,
  isFullSet,
  uniteSets,
} from '../../values/index.js';
import type { Budget } from '../budget.js';
import { hashDiagram, hashParts, hashRule } from '../diagram/hash.js';
import type { Condition, Events } from '../types.js';

// All that is hashed here is stored. A change to any input needs a new prefix and a migration.
export const SPELLING_PREFIX = 's1:';

/** Equal hashes mean equal events. The reverse does not hold. */
export interface Spelling {
  readonly events: Events;
  readonly hash: string;
  /** The operands of `all` or `any`. */
  readonly parts?: readonly Spelling[];
}

const TRUE: Spelling = { events: true, hash: '1' };
const FALSE: Spelling = { events: false, hash: '0' };
const constant = (holds: boolean): Spelling => (holds ? TRUE : FALSE);

/** Hashing takes about as long as this many steps of the engine. */
const STEPS_TO_HASH = 3;

/**
 * Puts formulas in a normal spelling: negations pushed into the tests, nested `all` and `any`
 * flattened, their tests of one dimension merged, and their operands distinct and sorted by hash.
 */
export class Speller {
  private readonly known = [new Map<Events, Spelling>(), new Map<Events, Spelling>()];
  private readonly byHash = new Map<string, Spelling>();

  constructor(private readonly budget: Budget) {}

  spell(events: Events, inside = true): Spelling {
    if (typeof events === 'boolean') return constant(events === inside);
    if (events.type === 'not') return this.spell(events.operand, !inside);
    const known = this.known[Number(inside)]!;
    let spelling = known.get(events);
    if (spelling) return spelling;
    if (events.type === 'names' || events.type === 'ranges') {
      const hash = hashParts('diagram', inside, hashDiagram(events));
      spelling = this.intern({ events: inside ? events : { type: 'not', operand: events }, hash });
    } else if (events.type === 'test') {
      const { dimension, values } = events;
      spelling = this.test({ dimension, values: inside ? values : complementSet(values) });
    } else spelling = this.join((events.type === 'all') === inside, events.operands, inside);
    known.set(events, spelling);
    return spelling;
  }

  private test(condition: Condition): Spelling {
    const { dimension, values } = condition;
    if (isEmptySet(values) || isFullSet(values)) return constant(!isEmptySet(values));
    this.budget.spend(STEPS_TO_HASH);
    return this.intern({
      events: { type: 'test', dimension, values },
      hash: hashRule([condition]),
    });
  }

  private join(isAll: boolean, operands: readonly Events[], inside: boolean): Spelling {
    const type = isAll ? 'all' : 'any';
    const distinct = new Set<Spelling>();
    for (const operand of operands) {
      const spelt = this.spell(operand, inside);
      const isAlike = typeof spelt.events === 'object' && spelt.events.type === type;
      const parts = isAlike ? spelt.parts! : [spelt];
      this.budget.spendOnNode(parts.length);
      for (const part of parts) distinct.add(part);
    }

    const parts: Spelling[] = [];
    const tests = new Map<string, Spelling[]>();
    for (const part of distinct) {
      const { events } = part;
      if (typeof events === 'object' && events.type === 'test') {
        append(tests, events.dimension.key, part);
      } else parts.push(part);
    }
    for (const alike of tests.values()) parts.push(this.merge(alike, isAll));

    if (parts.includes(constant(!isAll))) return constant(!isAll);
    const kept = parts.filter((part) => part !== constant(isAll));
    if (kept.length <= 1) return kept[0] ?? constant(isAll);
    kept.sort((a, b) => (a.hash < b.hash ? -1 : 1));
    this.budget.spend(STEPS_TO_HASH + (kept.length >> 1));
    return this.intern({
      events: { type, operands: kept.map(({ events }) => events) },
      hash: hashParts(
        type,
        kept.map(({ hash }) => hash),
      ),
      parts: kept,
    });
  }

  private merge(tests: readonly Spelling[], isAll: boolean): Spelling {
    if (tests.length === 1) return tests[0]!;
    const conditions = tests.map(({ events }) => events as Condition);
    const sets = conditions.map(({ values }) => values);
    for (const set of sets) {
      this.budget.spendOnNode(set.type === 'names' ? set.names.length : set.intervals.length);
    }
    const values = foldSets(sets, isAll ? intersectSets : uniteSets);
    return this.test({ dimension: conditions[0]!.dimension, values });
  }

  private intern(spelling: Spelling): Spelling {
    const known = this.byHash.get(spelling.hash);
    if (!known) this.byHash.set(spelling.hash, spelling);
    return known ?? spelling;
  }
}
