/** A pool, or one connection inside a transaction. Statements are unnamed, as poolers need. */
export interface Sql {
  query<Row extends object>(text: string, values?: unknown[]): Promise<{ rows: Row[] }>;
}

/** Collects the parameters of a statement that is put together from parts. */
export class Parameters {
  readonly values: unknown[] = [];

  /** The placeholder for `value`. Only `type` enters the statement's text. */
  add(value: unknown, type: string): string {
    return `$${this.values.push(value)}::${type}`;
  }
}

/** Above every id. Ids stay below 2^53, so they are numbers in the program. */
export const NO_END = Number.MAX_SAFE_INTEGER;

/** An array literal of numbers or hashes, which need none of the quoting that `pg` would do. */
export function plainArray(values: readonly (number | string)[]): string {
  return `{${values.join(',')}}`;
}

/** For `string_to_table`. Compact JSON holds no line break, and an array would escape every quote. */
export function jsonLines(texts: readonly string[]): string {
  return texts.join('\n');
}

/** Its values are numbers or boxes, which need no quotes. */
export type Column<Row> = readonly [
  name: string,
  type: string,
  valueOf: (row: Row) => number | string | undefined,
];

/** A table called `name`, sent as an array for each column. JSON takes several times as long. */
export function tableOf<Row>(
  name: string,
  rows: readonly Row[],
  columns: readonly Column<Row>[],
  parameters: Parameters,
): string {
  const arrays = columns.map(([, type, valueOf]) => {
    const values = rows.map((row) => valueOf(row) ?? 'NULL');
    const delimiter = type === 'box' ? ';' : ',';
    return parameters.add(`{${values.join(delimiter)}}`, `${type}[]`);
  });
  return `unnest(${arrays.join(', ')}) AS ${name} (${columns.map(([column]) => column).join(', ')})`;
}
