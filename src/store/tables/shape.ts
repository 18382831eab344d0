import { parseShape, type Shape } from '../indexing/shape.js';
import { readIndexState } from '../sql/read-index-state.js';
import type { Sql } from '../database/sql.js';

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

  async current(sql: Sql): Promise<IndexState> {
    let shapes = this.#shapes;
    const { definitions, lastMeaningId } = await readIndexState(sql, shapes.length);
    if (definitions) {
      const known = new Map(shapes.map((shape) => [shape.definition, shape]));
      this.#shapes = shapes = definitions.map((text) => known.get(text) ?? parseShape(text));
    }
    return { shapes, lastMeaningId, strides: this.#strides };
  }
}
