import {
  completeReading,
  DEFAULT_LIMITS,
  DEFAULT_READING,
  FORMATS,
  OdrlError,
  type Format,
  type Limits,
  type Reading,
} from '../model/index.js';
import type { RuleKind } from '../odrl/index.js';

export interface DocumentOptions {
  /** Detected when absent. */
  readonly format?: Format;
  /** The choices that ODRL leaves open. */
  readonly reading?: Partial<Reading>;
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

/** Where each option belongs that is often given one level too high. */
const GROUPS = { reading: DEFAULT_READING, limits: DEFAULT_LIMITS };

/** An option that we know, given where it would be ignored, would silently change the question. */
function checkLevel(options: unknown, own: readonly string[]): void {
  if (typeof options !== 'object' || options === null) {
    const example = typeof options === 'string' ? `, such as { format: '${options}' }` : '';
    throw new OdrlError('BAD_USER_INPUT', `The options must be an object${example}.`);
  }
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined || own.includes(key)) continue;
    const group = Object.entries(GROUPS).find(([, members]) => Object.hasOwn(members, key))?.[0];
    if (group === undefined && !Object.hasOwn(GROUPS, key)) continue;
    const fix = group === undefined ? `{ ${key}: … }` : `{ ${group}: { ${key}: … } }`;
    const place = own.includes('reading') ? 'write' : 'when the policy is read, pass';
    throw new OdrlError('BAD_USER_INPUT', `${key} has no effect here: ${place} ${fix}.`, key);
  }
}

export function checkExportOptions(options: { format?: Format; keep?: RuleKind }) {
  checkLevel(options, []);
  const { format = 'JSON_LD', keep = 'PERMISSIONS' } = options;
  checkChoice('format', format, FORMATS);
  checkChoice('keep', keep, ['PERMISSIONS', 'PROHIBITIONS']);
  return { format, keep };
}

export function completeOptions(options: DocumentOptions): CompleteOptions {
  checkLevel(options, Object.keys(GROUPS));
  const { format, contexts } = options;
  checkChoice('format', format, FORMATS);
  return {
    format,
    contexts,
    reading: checkedReading(options.reading ?? {}),
    limits: checkedLimits(options.limits ?? {}),
  };
}

function checkedReading(reading: Partial<Reading>): Reading {
  for (const key of Object.keys(reading)) {
    checkChoice('A key of reading', key, Object.keys(DEFAULT_READING));
  }
  checkChoice('reading.defaultEffect', reading.defaultEffect, ['PROHIBIT', 'PERMIT']);
  checkChoice('reading.actions', reading.actions, ['HIERARCHY', 'LITERAL']);
  checkChoice('reading.emptyPolicy', reading.emptyPolicy, ['PERMITS_NOTHING', 'PERMITS_USE']);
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

function checkList<T>(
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
