import type { PrismaClient } from '../generated/client.js';

/** Prisma and hand-written SQL on one pool, or in one transaction. Statements are unnamed, as poolers need. */
export interface Db {
  readonly prisma: PrismaClient;
  query<Row extends object>(statement: Sql): Promise<Row[]>;
}

/** A statement or a part of one. Its values are further parts, or else become parameters. */
export class Sql {
  constructor(
    private readonly texts: readonly string[],
    private readonly values: readonly unknown[] = [],
  ) {}

  /** Adds to `parameters`. A part that is used several times sends its values once. */
  render(parameters: unknown[], rendered = new Map<Sql, string>()): string {
    let text = rendered.get(this);
    if (text !== undefined) return text;
    text = this.texts[0]!;
    for (const [at, value] of this.values.entries()) {
      text +=
        value instanceof Sql ? value.render(parameters, rendered) : `$${parameters.push(value)}`;
      text += this.texts[at + 1]!;
    }
    rendered.set(this, text);
    return text;
  }
}

export const sql = (texts: readonly string[], ...values: unknown[]) => new Sql(texts, values);

/** A name or a number of the program's own, which enters the statement's text. */
export const raw = (text: string | number) => new Sql([String(text)]);

export function joined(parts: readonly Sql[], separator: string): Sql {
  return new Sql([...parts.map((_, at) => (at > 0 ? separator : '')), ''], parts);
}

/** An array of numbers, hashes, dates or boxes, which need none of the quoting that `pg` would do. */
export function plainArray(values: readonly (number | string)[], type = 'bigint'): Sql {
  return sql`${`{${values.join(type === 'box' ? ';' : ',')}}`}::${raw(type)}[]`;
}

/** A row for each text. Compact JSON holds no line break, and an array would escape every quote. */
export function jsonRows(texts: readonly string[]): Sql {
  return sql`string_to_table(${texts.join('\n')}::text COLLATE "C", E'\\n')`;
}

export type Column<Row> = readonly [
  name: string,
  type: string,
  valueOf: (row: Row) => number | string | undefined,
];

/** A table called `name`, sent as a plain array for each column. JSON takes several times as long. */
export function tableOf<Row>(name: string, rows: readonly Row[], columns: readonly Column<Row>[]) {
  const valuesOf = (valueOf: Column<Row>[2]) => rows.map((row) => valueOf(row) ?? 'NULL');
  const arrays = columns.map(([, type, valueOf]) => plainArray(valuesOf(valueOf), type));
  const names = columns.map(([column]) => column).join(', ');
  return sql`unnest(${joined(arrays, ', ')}) AS ${raw(`${name} (${names})`)}`;
}

/** A fingerprint as it is stored, in half the space: its prefix, and then its hash as bytes. */
export function packed(text: Sql): Sql {
  return sql`(textsend(left(${text}, -64)) || decode(right(${text}, 64), 'hex'))`;
}

export function unpacked(column: string): Sql {
  return raw(`(encode(substr(${column}, 1, length(${column}) - 32), 'escape')
    || encode(substr(${column}, length(${column}) - 31), 'hex')) COLLATE "C"`);
}
