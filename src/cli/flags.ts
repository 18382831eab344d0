import { InvalidArgumentError, Option } from 'commander';
import {
  DEFAULT_LIMITS,
  FORMATS,
  type Fact,
  type Format,
  type Limits,
  type Reading,
} from '../model/index.js';

// The flags that several commands share. Each parses to the value that the API takes.

export interface JsonFlag {
  readonly json?: boolean;
}

export interface CsvFlag {
  readonly csv?: boolean;
}

export interface PickFlags {
  readonly uid?: string;
  readonly index?: number;
}

export interface ReadingFlags {
  readonly format?: Format;
  readonly dialect?: Reading['dialect'];
  readonly defaultEffect?: Reading['defaultEffect'];
  readonly actions?: Reading['actions'];
  readonly emptyPolicy?: Reading['emptyPolicy'];
  readonly alias?: Reading['aliases'];
  readonly multiValued?: readonly string[];
}

export interface VocabularyFlags {
  readonly operand?: readonly string[];
  readonly inclusive?: boolean;
}

export interface OfflineFlags extends ReadingFlags, VocabularyFlags, JsonFlag {
  readonly vocabulary?: readonly string[];
  readonly context?: readonly (readonly [url: string, file: string])[];
  readonly limit?: Partial<Limits>;
}

export interface RemoteFlags extends JsonFlag {
  readonly url: string;
}

const FORMAT_NAMES = FORMATS.map((format) => format.toLowerCase().replaceAll('_', '-'));

/** Parses `contained-in` to `CONTAINED_IN`. Letter case and separators do not count. */
export function oneOf(names: readonly string[]): (text: string) => string {
  const letters = (text: string) => text.toLowerCase().replace(/[^a-z]/g, '');
  return (text) => {
    const name = names.find((candidate) => letters(candidate) === letters(text));
    if (!name) throw new InvalidArgumentError(`Choose from ${names.join(', ')}.`);
    return name.toUpperCase().replaceAll('-', '_');
  };
}

export function choice(flags: string, description: string, names: readonly string[]): Option {
  return new Option(flags, `${description}: ${names.join(', ')}`).argParser(oneOf(names));
}

export function repeatable<T>(flags: string, description: string, parse: (text: string) => T) {
  return new Option(flags, `${description} (repeatable)`).argParser(
    (text, earlier: readonly T[] = []) => [...earlier, parse(text)],
  );
}

function wholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected a whole number.');
}

function pair(text: string, at: number): [string, string] {
  if (at > 0 && at < text.length - 1) return [text.slice(0, at), text.slice(at + 1)];
  throw new InvalidArgumentError('Expected two parts joined by =.');
}

export const jsonOption = () => new Option('--json', 'print the result as JSON');

export const csvOption = () => new Option('--csv', 'print the result as CSV').conflicts('json');

export const indexOption = (flags: string, description: string) =>
  new Option(flags, description).argParser(wholeNumber);

export const pickOptions = (): Option[] => [
  new Option('--uid <uid>', 'pick one policy of a document with several'),
  indexOption('--index <place>', 'pick one by its place, from 0'),
];

export const filterOptions = (): Option[] => [
  repeatable('--label <label>', 'only policies with this label', String),
  repeatable('--catalogue <name>', 'only offers of this catalogue', String),
  new Option('--dataset <id>', 'only offers of this dataset'),
  new Option('--assigner <id>', 'only policies of this assigner'),
];

export function expectOption(answers: readonly string[], what = 'the answer'): Option {
  return new Option(
    '--expect <answers>',
    `exit with 1 unless ${what} is one of these, separated by commas: ${answers.join(', ')}`,
  ).argParser((text, earlier: readonly string[] = []) => [
    ...earlier,
    ...text.split(',').map(oneOf(answers)),
  ]);
}

export const formatOption = (flags: string, description: string) =>
  choice(flags, description, FORMAT_NAMES);

export const firstOption = (what: string, fallback: number) =>
  new Option('--first <count>', `how many ${what} to show, or "all"`)
    .default(fallback)
    .argParser((text) => (text === 'all' ? Infinity : wholeNumber(text)));

export function readingOptions(): Option[] {
  return [
    formatOption('--format <format>', 'detected unless given'),
    choice('--dialect <dialect>', 'whose rules hold, in place of DEFAULT_DIALECT', ['odrl', 'edc']),
    choice('--default-effect <effect>', 'for what no rule mentions', ['prohibit', 'permit']),
    choice('--actions <reading>', 'whether `use` covers `print`', ['hierarchy', 'literal']),
    choice('--empty-policy <reading>', 'a policy without rules', [
      'permits-nothing',
      'permits-use',
    ]),
    repeatable('--alias <from=to>', 'read a namespace or name as another', (text) => {
      const [from, to] = pair(text, text.indexOf('='));
      return { from, to };
    }),
    repeatable('--multi-valued <operand>', 'a left operand with several values at once', String),
  ].map((option) => option.helpGroup('Reading (the first choice is the default):'));
}

export const vocabularySettings = (): Option[] => [
  repeatable('--operand <name>', 'a left operand or role that the vocabulary is about', String),
  new Option('--inclusive', 'eq, neq, isAnyOf and isNoneOf cover narrower names too'),
];

export function offlineOptions(): Option[] {
  const limitNames = Object.keys(DEFAULT_LIMITS);
  const local = [
    repeatable('--context <url=file>', 'the JSON-LD context for a URL', (text) =>
      pair(text, text.lastIndexOf('=')),
    ),
    new Option('--limit <name=number>', `set a limit: ${limitNames.join(', ')}`).argParser(
      (text, earlier: Partial<Limits> = {}) => {
        const [name, amount] = pair(text, text.indexOf('='));
        if (!limitNames.includes(name)) {
          throw new InvalidArgumentError(`Choose from ${limitNames.join(', ')}.`);
        }
        return { ...earlier, [name]: wholeNumber(amount) };
      },
    ),
  ];
  const vocabularies = [
    repeatable(
      '--vocabulary <file>',
      'RDF or CSV on which names lie below which, or "places"',
      String,
    ),
    ...vocabularySettings(),
  ].map((option) => option.helpGroup('Vocabularies:'));
  return [jsonOption(), ...local, ...readingOptions(), ...vocabularies];
}

export const urlOption = () =>
  new Option('--url <url>', 'the registry; its key goes in ODRL_REGISTRY_KEY')
    .env('ODRL_REGISTRY_URL')
    .default('http://127.0.0.1:4000');

/** What was given, in the shape of both the library's options and the API's inputs. */
export function readingOf(flags: ReadingFlags): { format?: Format; reading: Partial<Reading> } {
  const {
    format,
    dialect,
    defaultEffect,
    actions,
    emptyPolicy,
    alias: aliases,
    multiValued,
  } = flags;
  return {
    format,
    reading: { dialect, defaultEffect, actions, emptyPolicy, aliases, multiValued },
  };
}

export function fact(text: string): Fact {
  const [attribute, value] = pair(text, text.indexOf('='));
  return { attribute, value };
}
