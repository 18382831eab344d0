import { InvalidArgumentError, Option, type Command } from 'commander';
import { parseDate } from '../values/index.js';
import type { CheckFlags } from './commands/check.js';
import type { DiffFlags } from './commands/diff.js';
import type { UsableFlags } from './commands/find-usable.js';
import type { LintFlags } from './commands/lint.js';
import { define, examplesHelp } from './define.js';
import * as flag from './flags.js';

function requestOptions(): Option[] {
  const at = (text: string) => {
    const date = parseDate(text);
    if (date) return date;
    throw new InvalidArgumentError('Expected a date such as 2026-01-31, or 2026-01-31T12:00:00Z.');
  };
  return [
    flag.repeatable(
      '--want <condition>',
      'action=read, purpose=a,b, "count<=5"; use unless given',
      String,
    ),
    flag.repeatable('--accept <duty>', 'attribute, "compensate; payAmount<=100 EUR"', String),
    flag.repeatable('--never <action>', 'what you will not do, such as commercialize', String),
    new Option('--at <time>', 'when you would use it; now unless given').argParser(at),
  ].map((option) => option.helpGroup('What you ask (in place of a file, but for --at):'));
}

export function defineQuestions(program: Command, group: string): void {
  define(program, 'check', {
    group,
    summary: 'say which datasets you may use, and what the others need',
    options: [
      flag.expectOption(['all', 'some', 'conditional', 'none'], 'every dataset'),
      flag.firstOption('entries of each list (--json and --csv have all)', 20),
      flag.csvOption(),
      ...flag.pickOptions(),
      ...flag.offlineOptions(),
      ...requestOptions(),
    ],
    examples: [
      'check catalogue.json',
      'check catalogue.json --want Membership=active --want UsagePurpose=cx.quality.base:1',
      'check catalogue.json request.json --csv > usable.csv',
    ],
  })
    .argument('<catalogue>', 'or a single policy')
    .argument('[request]', 'an ODRL policy; with no request at all, it lists what the offers ask')
    .action(async (file: string, request: string | undefined, flags: CheckFlags) =>
      (await import('./commands/check.js')).checkFile(file, request, flags),
    );

  define(program, 'diff', {
    group,
    summary: 'say what changed between two versions of a catalogue',
    options: [
      flag.expectOption(
        ['none', 'added', 'removed', 'widened', 'narrowed', 'changed'],
        'every change',
      ),
      flag.firstOption('entries of each list (--json and --csv have all)', 20),
      flag.csvOption(),
      ...flag.offlineOptions(),
    ],
    examples: [
      'diff yesterday.json today.json',
      'diff yesterday.json today.json --expect added,widened',
    ],
  })
    .argument('<old>')
    .argument('<new>')
    .action(async (before: string, after: string, flags: DiffFlags) =>
      (await import('./commands/diff.js')).diffFiles(before, after, flags),
    );

  define(program, 'lint', {
    group,
    summary: 'list the rules and constraints that do nothing, and what was repaired in reading',
    options: [
      flag.choice('--expect <state>', 'exit with 1 on any finding or warning', ['clean']),
      ...flag.offlineOptions(),
    ],
    examples: ['lint policy.json', 'lint policies/*.json --expect clean'],
  })
    .argument('<files...>')
    .action(async (files: string[], flags: LintFlags) =>
      (await import('./commands/lint.js')).lintFiles(files, flags),
    );
}

/** It has the flags of `find` too. */
export function defineFindUsable(find: Command): void {
  const usable = find
    .helpCommand(false)
    .command('usable')
    .description('list the stored policies that let you do what you ask')
    .configureHelp({ showGlobalOptions: true })
    .argument('[request]', 'an ODRL policy')
    .addOption(
      flag.choice('--at-least <usability>', 'which to list', ['some', 'all', 'conditional']),
    )
    .addHelpText(
      'after',
      examplesHelp([
        'find usable --want Membership=active --want UsagePurpose=cx.quality.base:1',
        'find usable request.json --at-least conditional --catalogue acme',
      ]),
    )
    .action(async (file: string | undefined) =>
      (await import('./commands/find-usable.js')).findUsable(
        file,
        usable.optsWithGlobals<UsableFlags>(),
      ),
    );
  for (const option of requestOptions()) usable.addOption(option);
}
