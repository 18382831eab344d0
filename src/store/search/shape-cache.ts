import { setImmediate } from 'node:timers/promises';
import type { Db } from '../database/sql.js';
import { parseShape, type Shape } from '../indexing/shape.js';
import {
  selectMarks,
  selectNewRules,
  selectShapes,
  type IndexMarks,
  type Snapshot,
} from '../tables/shape.js';
import { RareRules, rareRuleOf, type RareRule } from './rare-rules.js';

export interface IndexState {
  /** The common shapes, whose rules are looked up in the database. */
  readonly shapes: readonly Shape[];
  /** The rules of all other shapes, and perhaps some more. */
  readonly rare: RareRules;
  readonly lastMeaningId: number;
  /**
   * By key prefix, how many meaning ids lay between two rows in the last search that read them.
   * It tells which dimension of a shape is the most selective, and never changes an answer.
   */
  readonly strides: Map<number, number>;
}

/** A shape is rare up to this many rules. Testing them here costs less than one lookup in SQL. */
const MOST_RARE_RULES = 32;
/** After more new meanings than this, loading all shapes again is the shorter way. */
const MOST_NEW_MEANINGS = 20_000;
/** Deleted rules cost wasted candidates, until there may be this many, or half of all. */
const FEW_DELETIONS = 256;
const MOST_ANCHORS = 1024;
const SHAPES_PER_TURN = 1000;

/** A copy of the shapes up to some meaning. Ids only ascend, so it is kept up by adding to it. */
class Copy {
  common: readonly Shape[] = [];
  readonly rare = new RareRules();
  readonly known = new Map<string, { shape: Shape; rules: number }>();
  readonly anchors = new Set<string | null>([null]);
  isWornOut = false;

  constructor(
    private readonly mostRareRules: number,
    private readonly deletedAtStart: number,
    public marks: IndexMarks,
  ) {}

  /** False where rules may have changed or come back, as after a reindex or a restored dump. */
  leadsTo({ lastMeaningId, deleted, revision, anchor }: IndexMarks): boolean {
    return (
      revision === this.marks.revision &&
      lastMeaningId >= this.marks.lastMeaningId &&
      deleted >= this.marks.deleted &&
      this.anchors.has(anchor)
    );
  }

  isWorthKeeping({ lastMeaningId, deleted }: IndexMarks): boolean {
    return (
      lastMeaningId - this.marks.lastMeaningId <= MOST_NEW_MEANINGS &&
      deleted - this.deletedAtStart <= Math.max(FEW_DELETIONS, this.rare.size / 2)
    );
  }

  async add({ shapes, anchors, ...marks }: Snapshot, earlier?: Copy): Promise<void> {
    const common: Shape[] = [];
    const added: RareRule[] = [];
    for (const [at, { definition, rules }] of shapes.entries()) {
      if (at % SHAPES_PER_TURN === SHAPES_PER_TURN - 1) await setImmediate();
      const { shape, rules: before } = this.known.get(definition) ?? {
        shape: earlier?.known.get(definition)?.shape ?? parseShape(definition),
        rules: 0,
      };
      this.known.set(definition, { shape, rules: before + rules.length });
      if (before + rules.length > this.mostRareRules) common.push(shape);
      else for (const rule of rules) added.push(rareRuleOf(shape, rule));
    }
    // A search that is under way keeps its list of common shapes, and the rare rules stay for it.
    this.common = this.common.concat(common);
    this.rare.add(added);
    for (const anchor of anchors.reverse()) {
      this.anchors.delete(anchor);
      this.anchors.add(anchor);
    }
    for (const anchor of this.anchors) {
      if (this.anchors.size <= MOST_ANCHORS) break;
      this.anchors.delete(anchor);
    }
    this.marks = marks;
  }
}

/** Keeps the shapes in memory, and the rules of the rare ones. Every search checks that it is true. */
export class ShapeCache {
  #copy: Copy | undefined;
  #running: Promise<unknown> = Promise.resolve();
  /** The update that has not begun yet, and so will see all that its waiters must. */
  #waiting: Promise<Copy> | undefined;
  readonly #strides = new Map<number, number>();

  /** `onReload` is told when whatever else is known by the ids of meanings may be untrue. */
  constructor(
    private readonly onReload: () => void,
    private readonly mostRareRules = MOST_RARE_RULES,
  ) {}

  async current(db: Db): Promise<IndexState> {
    let copy = this.#copy;
    const known = copy?.marks;
    const marks = await selectMarks(db, known?.lastMeaningId ?? 0);
    const isWorthKeeping = copy?.isWorthKeeping(marks) ?? false;
    const isSame = marks.lastMeaningId === known?.lastMeaningId && copy?.leadsTo(marks);
    if (!copy || !isSame || !isWorthKeeping) {
      if (copy && !isWorthKeeping) copy.isWornOut = true;
      copy = await this.#nextUpdate(db);
    }
    const { common: shapes, rare, marks: own } = copy;
    return { shapes, rare, lastMeaningId: own.lastMeaningId, strides: this.#strides };
  }

  #nextUpdate(db: Db): Promise<Copy> {
    this.#waiting ??= this.#running.then(() => {
      this.#waiting = undefined;
      return this.#update(db);
    });
    this.#running = this.#waiting.catch(() => undefined);
    return this.#waiting;
  }

  async #update(db: Db): Promise<Copy> {
    const copy = this.#copy;
    if (copy && !copy.isWornOut) {
      const common = copy.common.map(({ id }) => id);
      const added = await selectNewRules(db, copy.marks.lastMeaningId, common);
      if (copy.leadsTo(added)) return copy.add(added).then(() => copy);
    }
    const { shapes, anchors, ...marks } = await selectShapes(db, this.mostRareRules + 1);
    const fresh = new Copy(this.mostRareRules, marks.deleted, marks);
    await fresh.add({ shapes, anchors, ...marks }, copy);
    this.onReload();
    return (this.#copy = fresh);
  }
}
