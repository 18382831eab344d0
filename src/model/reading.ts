import type { Vocabulary } from './hierarchy.js';

export const DIALECTS = ['ODRL', 'EDC'] as const;

/** Whose rules of evaluation hold: those of the standard, or of Eclipse EDC's connectors. */
export type Dialect = (typeof DIALECTS)[number];

/** The choices that ODRL leaves to whoever reads a policy. */
export interface ReadingChoices {
  readonly defaultEffect: 'PROHIBIT' | 'PERMIT';
  readonly actions: 'HIERARCHY' | 'LITERAL';
  readonly emptyPolicy: 'PERMITS_NOTHING' | 'PERMITS_USE';
  /** Namespaces or whole names to read as others. */
  readonly aliases: readonly { readonly from: string; readonly to: string }[];
  /** Left operands that hold several values at once. */
  readonly multiValued: readonly string[];
  /** Unless one is named, the reader warns where it matters, and removal heeds both. */
  readonly dialect?: Dialect;
  /** The dialect while none is named. ODRL unless given. */
  readonly defaultDialect?: Dialect;
}

export interface Reading extends ReadingChoices {
  /** Only in the reading of a policy that has been read. It is never stored with one. */
  readonly vocabulary?: Vocabulary;
}

export const DEFAULT_READING: Reading = {
  defaultEffect: 'PROHIBIT',
  actions: 'HIERARCHY',
  emptyPolicy: 'PERMITS_NOTHING',
  aliases: [],
  multiValued: [],
};

export const READING_KEYS = [...Object.keys(DEFAULT_READING), 'dialect', 'defaultDialect'];

export type PartialReading = { readonly [Key in keyof ReadingChoices]?: Reading[Key] | null };

export const dialectOf = ({ dialect, defaultDialect }: Reading): Dialect =>
  dialect ?? defaultDialect ?? 'ODRL';

/** Fills in the defaults, with the keys in one fixed order. Stored keys depend on what is absent. */
export function completeReading(partial?: PartialReading | null): Reading {
  return {
    defaultEffect: partial?.defaultEffect ?? DEFAULT_READING.defaultEffect,
    actions: partial?.actions ?? DEFAULT_READING.actions,
    emptyPolicy: partial?.emptyPolicy ?? DEFAULT_READING.emptyPolicy,
    aliases: (partial?.aliases ?? []).map(({ from, to }) => ({ from, to })),
    multiValued: [...new Set(partial?.multiValued)].sort(),
    ...(partial?.dialect
      ? { dialect: partial.dialect }
      : partial?.defaultDialect === 'EDC' && { defaultDialect: 'EDC' }),
  };
}
