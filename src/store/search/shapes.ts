import { parseShape, type Shape } from '../indexing/shape.js';
import { readIndexState } from '../sql/read-index-state.js';
import type { Sql } from '../sql/sql.js';

/** Keeps the shapes in memory. They are only ever added, so their number tells when to reload. */
export class ShapeCache {
  #shapes: readonly Shape[] = [];

  async current(sql: Sql): Promise<{ shapes: readonly Shape[]; lastMeaningId: number }> {
    const known = this.#shapes;
    const { definitions, lastMeaningId } = await readIndexState(sql, known.length);
    if (!definitions) return { shapes: known, lastMeaningId };
    const parsed = new Map(known.map((shape) => [shape.definition, shape]));
    this.#shapes = definitions.map((text) => parsed.get(text) ?? parseShape(text));
    return { shapes: this.#shapes, lastMeaningId };
  }
}
