import { sql, type Db } from '../database/sql.js';
import { parseShape, type Shape } from '../indexing/shape.js';

export interface IndexState {
  readonly shapes: readonly Shape[];
  readonly lastMeaningId: number;
  /**
   * By key prefix, how many meaning ids lay between two rows in the last search that read them.
   * It tells which dimension of a shape is the most selective, and never changes an answer.
   */
  readonly strides: Map<number, number>;
}

/** Keeps the shapes in memory. They are only ever added, so their number tells when to reload. */
export class ShapeCache {
  #shapes: readonly Shape[] = [];
  readonly #strides = new Map<number, number>();

  async current(db: Db): Promise<IndexState> {
    let shapes = this.#shapes;
    const [state] = await db.query<{ last: string; definitions: string[] | null }>(sql`
      SELECT last_meaning_id AS last, CASE WHEN (SELECT count(*) FROM shape) <> ${shapes.length}
        THEN ARRAY(SELECT definition FROM shape) END AS definitions
      FROM registry_state`);
    const { last, definitions } = state!;
    if (definitions) {
      const known = new Map(shapes.map((shape) => [shape.definition, shape]));
      this.#shapes = shapes = definitions.map((text) => known.get(text) ?? parseShape(text));
    }
    return { shapes, lastMeaningId: Number(last), strides: this.#strides };
  }
}
