import {
  completeReading,
  DEFAULT_LIMITS,
  DIALECTS,
  FORMATS,
  OdrlError,
  READING_KEYS,
  type Format,
  type Limits,
  type Reading,
  type ReadingChoices,
  type VocabularyInput,
} from '../model/index.js';
import type { RuleKind } from '../odrl/index.js';
import { checkGroup, checkLevel } from './option-levels.js';

export interface DocumentOptions {
  /** Detected when absent. */
  readonly format?: Format;
  /** The choices that ODRL leaves open. */
  readonly reading?: Partial<ReadingChoices>;
  /** Which names lie below which. Policies that are compared need the same ones. */
  readonly vocabularies?: readonly VocabularyInput[];
  /** JSON-LD contexts by URL, beyond the built-in ones. Nothing is ever fetched. */
  readonly contexts?: Readonly<Record<string, object>>;
  /** They bound the reading, and all later work on what was read. */
  readonly limits?: Partial<Limits>;
}

export interface CompleteOptions extends DocumentOptions {
  readonly reading: Reading;
  readonly limits: Limits;
}

/** Types do not bind JavaScript callers, and a misspelt choice must not fall back to a default. */
export function checkChoice(name: string, value: unknown, choices: readonly string[]): void {
  if (value === undefined || choices.some((choice) => choice === value)) return;
  throw new OdrlError(
    'BAD_USER_INPUT',
    `${name} must be one of ${choices.join(', ')}, not ${JSON.stringify(value)}.`,
  );
}

export function checkExportOptions(
  options: { format?: Format; keep?: RuleKind },
  own: readonly string[],
) {
  checkLevel(options, own);
  const { format = 'JSON_LD', keep = 'PERMISSIONS' } = options;
  checkChoice('format', format, FORMATS);
  checkChoice('keep', keep, ['PERMISSIONS', 'PROHIBITIONS']);
  return { format, keep };
}

export function completeOptions(
  options: DocumentOptions,
  own: readonly string[] = [],
): CompleteOptions {
  checkLevel(options, ['format', 'contexts', 'reading', 'vocabularies', 'limits', ...own]);
  checkGroup('reading', options.reading);
  checkGroup('limits', options.limits);
  const { format, contexts, vocabularies } = options;
  checkChoice('format', format, FORMATS);
  return {
    format,
    contexts,
    vocabularies,
    reading: checkedReading(options.reading ?? {}),
    limits: checkedLimits(options.limits ?? {}),
  };
}

function checkedReading(reading: Partial<Reading>): Reading {
  for (const key of Object.keys(reading)) {
    checkChoice('A key of reading', key, READING_KEYS);
  }
  checkChoice('reading.defaultEffect', reading.defaultEffect, ['PROHIBIT', 'PERMIT']);
  checkChoice('reading.actions', reading.actions, ['HIERARCHY', 'LITERAL']);
  checkChoice('reading.emptyPolicy', reading.emptyPolicy, ['PERMITS_NOTHING', 'PERMITS_USE']);
  checkChoice('reading.dialect', reading.dialect, DIALECTS);
  checkChoice('reading.defaultDialect', reading.defaultDialect, DIALECTS);
  checkList('reading.multiValued', 'names', reading.multiValued, isText);
  checkList(
    'reading.aliases',
    '{ from, to }',
    reading.aliases,
    (alias) => isText(alias?.from) && isText(alias?.to),
  );
  return completeReading(reading);
}

const isText = (value: unknown): boolean => typeof value === 'string';

export function checkList<T>(
  name: string,
  of: string,
  list: readonly T[] | undefined,
  fits: (item: T) => boolean,
): void {
  if (list === undefined || (Array.isArray(list) && list.every(fits))) return;
  throw new OdrlError('BAD_USER_INPUT', `${name} must be a list of ${of}.`);
}

function checkedLimits(limits: Partial<Limits>): Limits {
  const given = Object.entries(limits).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    checkChoice('The name of a limit', name, Object.keys(DEFAULT_LIMITS));
    if (typeof value !== 'number' || !(value > 0)) {
      throw new OdrlError('BAD_USER_INPUT', `The limit ${name} must be a positive number.`);
    }
  }
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(given) };
}

export function checkSource(source: unknown): void {
  if (typeof source === 'string' || (typeof source === 'object' && source !== null)) return;
  throw new OdrlError('BAD_USER_INPUT', 'A document must be text, bytes or a JSON value.');
}
