import { readFileSync } from 'node:fs';
import { Command, Option } from 'commander';
import * as flag from './flags.js';
import type { CompareFlags } from './commands/compare.js';
import type { DedupeFlags } from './commands/dedupe.js';
import type { EvaluateFlags } from './commands/evaluate.js';
import type { FindFlags, Search } from './commands/find.js';
import type { ImportFlags } from './commands/import.js';
import type { NormaliseFlags } from './commands/normalise.js';
import type { RegisterFlags } from './commands/register.js';
import { definePull } from './define-pull.js';
import { defineFindUsable, defineQuestions } from './define-questions.js';
import { defineStored } from './define-stored.js';
import { defineVocabulary } from './define-vocabulary.js';
import { define, examplesHelp } from './define.js';
import type { ServerFlags } from './environment.js';
import { EXIT_HELP } from './exit.js';
import { remark } from './terminal.js';

// Each action imports its command when it runs. So --help is instant, and the commands that work
// on files never load the server or the database.

const OFFLINE = 'On files, without a registry:';
const REMOTE = 'With a running registry:';
const OPERATION = 'Running a registry:';

export function buildProgram(): Command {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  const program = new Command('odrl-registry')
    .description('Compare, deduplicate and register ODRL policies by what they mean.')
    .version((JSON.parse(manifest) as { version: string }).version)
    .commandsGroup('Help:')
    .helpCommand(true)
    .exitOverride()
    .configureOutput({ outputError: (text) => remark([text.trim().replaceAll('\n', ' ')]) })
    .addHelpText(
      'after',
      examplesHelp([
        'check catalogue.json --want UsagePurpose=cx.quality.base:1',
        'diff yesterday.json today.json',
        'compare offer.json request.ttl',
        'dedupe catalogue.json --out cleaned.json',
        'serve --port 4000',
        'register policies/*.json',
        'find containing request.json',
      ]) + `\n\nA file can be - for standard input.\n\n${EXIT_HELP}`,
    );
  defineQuestions(program, OFFLINE);
  defineOffline(program);
  definePull(program);
  defineRemote(program);
  defineStored(program, REMOTE);
  defineOperation(program);
  return program;
}

function defineOffline(program: Command): void {
  const relations = ['equivalent', 'contains', 'contained-in', 'overlaps', 'disjoint'];
  define(program, 'compare', {
    group: OFFLINE,
    summary: 'say how two policies relate, and what differs',
    options: [
      flag.expectOption([...relations, 'same-terms']),
      flag.choice('--show <part>', 'print the rules of one part instead', [
        'intersection',
        'left-minus-right',
        'right-minus-left',
      ]),
      ...exportOptions('that part'),
      new Option('--left-uid <uid>', 'pick one policy of the left document'),
      new Option('--right-uid <uid>', 'pick one policy of the right document'),
      flag.indexOption('--left-index <place>', 'pick one by its place, from 0'),
      flag.indexOption('--right-index <place>', 'the same for the right document'),
      ...flag.offlineOptions(),
    ],
    examples: [
      'compare offer.json request.ttl',
      'compare europe.json germany.json --vocabulary places',
      'compare old.json new.json --expect equivalent,contained-in',
      'compare offer.json request.json --show intersection --export json-ld',
    ],
  })
    .argument('<left>')
    .argument('<right>')
    .action(async (left: string, right: string, flags: CompareFlags) =>
      (await import('./commands/compare.js')).compareFiles(left, right, flags),
    );

  define(program, 'normalise', {
    group: OFFLINE,
    summary: 'print the fingerprints and simple rules of a policy',
    options: [
      flag.choice('--form <form>', 'which rules, in place of the summary', [
        'canonical',
        'decomposed',
        'split',
      ]),
      flag.repeatable('--against <file>', 'split by the constants of this policy too', String),
      ...exportOptions('the rules'),
      ...flag.pickOptions(),
      ...flag.offlineOptions(),
    ],
    examples: [
      'normalise policy.json',
      'normalise policy.json --export turtle > simple.ttl',
      'normalise offer.json --form split --against request.json',
    ],
  })
    .alias('normalize')
    .argument('<file>')
    .action(async (file: string, flags: NormaliseFlags) =>
      (await import('./commands/normalise.js')).normaliseFile(file, flags),
    );

  define(program, 'evaluate', {
    group: OFFLINE,
    summary: 'say whether a policy permits some events, and why',
    options: [
      flag.repeatable('--fact <attribute=value>', 'one event, in place of a file', flag.fact),
      flag.choice('--unstated-duties <state>', 'a duty that nothing decides', [
        'unknown',
        'fulfilled',
      ]),
      flag.expectOption(['valid', 'invalid', 'unknown']),
      ...flag.pickOptions(),
      ...flag.offlineOptions(),
    ],
    examples: [
      'evaluate policy.json --fact action=print --fact count=3',
      'evaluate policy.json events.json --expect valid',
    ],
  })
    .argument('<policy>')
    .argument('[events]', 'JSON: an event {"facts": [{"attribute", "value"}]}, or a list of them')
    .action(async (policy: string, events: string | undefined, flags: EvaluateFlags) =>
      (await import('./commands/evaluate.js')).evaluateFile(policy, events, flags),
    );

  define(program, 'dedupe', {
    group: OFFLINE,
    summary: "group a catalogue's offers by their terms, and drop duplicates",
    options: [
      new Option('--out <file>', 'write the cleaned catalogue; - for standard output'),
      flag.choice('--expect <state>', 'exit with 1 on a duplicate or unreadable offer', ['clean']),
      flag.firstOption('entries of each list (--json and --csv have all)', 20),
      flag.csvOption(),
      ...flag.offlineOptions(),
    ],
    examples: [
      'dedupe catalogue.json',
      'dedupe catalogue.json --out cleaned.json',
      'dedupe - --json < catalogue.json',
    ],
  })
    .argument('<catalogue>')
    .action(async (file: string, flags: DedupeFlags) =>
      (await import('./commands/dedupe.js')).dedupeFile(file, flags),
    );
}

function exportOptions(what: string): Option[] {
  return [
    flag.formatOption('--export <format>', `print ${what} as ODRL`).conflicts('json'),
    flag.choice('--keep <rules>', 'the one kind of rule to export', [
      'permissions',
      'prohibitions',
    ]),
    flag.firstOption('rules', 100),
  ];
}

function defineRemote(program: Command): void {
  const common = () => [flag.urlOption(), flag.jsonOption()];
  define(program, 'register', {
    group: REMOTE,
    summary: 'store every policy in some files',
    options: [
      flag.repeatable('--label <label>', 'a label to filter by later', String),
      ...flag.pickOptions(),
      ...common(),
      ...flag.readingOptions(),
    ],
    examples: ['register policies/*.json --label approved'],
  })
    .argument('<files...>')
    .action(async (files: string[], flags: RegisterFlags) =>
      (await import('./commands/register.js')).registerFiles(files, flags),
    );

  const searches = ['equivalent', 'containing', 'contained', 'overlapping'];
  const find = define(program, 'find', {
    group: REMOTE,
    summary: 'list the stored policies that relate to a policy, or that you may use',
    options: [
      flag.choice('--by <sameness>', 'for equivalent', ['meaning', 'terms', 'both']),
      new Option('--include-empty', 'for contained: also those that permit nothing'),
      ...flag.filterOptions(),
      flag.choice('--expect <matches>', 'exit with 1 unless it finds', ['some', 'none']),
      flag.firstOption('matches', 50),
      ...flag.pickOptions(),
      ...common(),
      ...flag.readingOptions(),
    ],
    examples: [
      'find equivalent policy.json --by terms',
      'find containing request.json --catalogue acme --first all',
      'find usable --want UsagePurpose=cx.quality.base:1',
    ],
  })
    .argument('<relation>', `of the stored policies: ${searches.join(', ')}`, flag.oneOf(searches))
    .argument('<file>')
    .action(async (search: Search, file: string, flags: FindFlags) =>
      (await import('./commands/find.js')).find(search, file, flags),
    );
  defineFindUsable(find);

  define(program, 'import', {
    group: REMOTE,
    summary: "store a catalogue's offers, replacing the catalogue of that name",
    options: [
      new Option(
        '--allow-empty',
        'let a document without readable offers empty the catalogue',
      ).default(true),
      new Option('--no-allow-empty', 'refuse such a document'),
      ...common(),
      ...flag.readingOptions(),
    ],
    examples: ['import acme catalogue.json'],
  })
    .argument('<name>')
    .argument('<catalogue>')
    .action(async (name: string, file: string, flags: ImportFlags) =>
      (await import('./commands/import.js')).importFile(name, file, flags),
    );

  defineVocabulary(program, REMOTE);

  define(program, 'export', {
    group: REMOTE,
    summary: 'write everything in a registry as NDJSON',
    options: [new Option('--out <file>', 'standard output unless given'), flag.urlOption()],
    examples: ['export --out backup.ndjson', 'export | gzip > backup.ndjson.gz'],
  }).action(async (flags: flag.RemoteFlags & { out?: string }) =>
    (await import('./commands/export.js')).exportRegistry(flags),
  );

  define(program, 'restore', {
    group: REMOTE,
    summary: 'store what export wrote; safe to repeat',
    options: common(),
    examples: ['restore backup.ndjson --url https://registry.example'],
  })
    .argument('<file>')
    .action(async (file: string, flags: flag.RemoteFlags) =>
      (await import('./commands/restore.js')).restoreFile(file, flags),
    );
}

function defineOperation(program: Command): void {
  const dataDir = () =>
    new Option('--data-dir <folder>', 'of the embedded database (DATA_DIR, or .data)');
  define(program, 'serve', {
    group: OPERATION,
    summary: 'start the GraphQL API, with its own PostgreSQL unless DATABASE_URL is set',
    options: [
      new Option('--port <port>', 'to listen on (PORT, or 4000)'),
      new Option('--host <address>', 'to listen on (HOST, or 127.0.0.1)'),
      dataDir(),
    ],
    examples: ['serve', 'serve --port 8080 --data-dir /var/lib/odrl-registry'],
  }).action(async (flags: ServerFlags) => (await import('./commands/serve.js')).startServer(flags));

  define(program, 'verify', {
    group: OPERATION,
    summary: 'rebuild each stored policy from its submission, and report differences',
    options: [dataDir(), flag.jsonOption()],
    examples: ['verify'],
  }).action(async (flags: ServerFlags & flag.JsonFlag) =>
    (await import('./commands/maintain.js')).maintain('verify', flags),
  );

  define(program, 'reindex', {
    group: OPERATION,
    summary: 'mend what verify reports; safe to interrupt and to repeat',
    options: [dataDir(), flag.jsonOption()],
    examples: ['reindex'],
  }).action(async (flags: ServerFlags & flag.JsonFlag) =>
    (await import('./commands/maintain.js')).maintain('reindex', flags),
  );
}
