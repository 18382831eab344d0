import { Option, type Command } from 'commander';
import type { ChangeFlags } from './commands/vocabulary.js';
import { define } from './define.js';
import * as flag from './flags.js';

const commands = () => import('./commands/vocabulary.js');

export function defineVocabulary(program: Command, group: string): void {
  const vocabulary = define(program, 'vocabulary', {
    group,
    summary: 'say which names lie below which, for all policies and questions',
    options: [],
    examples: [
      'vocabulary put places places',
      'vocabulary put purposes dpv.ttl --operand purpose --wait',
    ],
  });
  const own = (summary: string, example: string, ...options: Option[]) => ({
    group: 'Commands:',
    summary,
    options: [...options, flag.urlOption(), flag.jsonOption()],
    examples: [`vocabulary ${example}`],
  });
  const wait = () => new Option('--wait', 'return only once the change is in force');

  define(
    vocabulary,
    'put',
    own(
      'store a vocabulary, replacing the one of that name',
      'put staff staff.csv --operand assignee',
      ...flag.vocabularySettings(),
      wait(),
    ),
  )
    .argument('<name>')
    .argument('<file>', 'RDF or CSV, or "places"')
    .action(async (name: string, file: string, flags: ChangeFlags & flag.VocabularyFlags) =>
      (await commands()).put(name, file, flags),
    );
  define(vocabulary, 'list', own('list the vocabularies', 'list')).action(
    async (flags: flag.RemoteFlags) => (await commands()).list(flags),
  );
  define(vocabulary, 'delete', own('remove a vocabulary', 'delete staff', wait()))
    .argument('<name>')
    .action(async (name: string, flags: ChangeFlags) => (await commands()).remove(name, flags));
}
