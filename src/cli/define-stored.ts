import { Option, type Command } from 'commander';
import type { DeleteFlags, LabelFlags, ListFlags, ShowFlags } from './commands/stored.js';
import { define } from './define.js';
import * as flag from './flags.js';

const load = () => import('./commands/stored.js');

export function defineStored(program: Command, group: string): void {
  const common = () => [flag.urlOption(), flag.jsonOption()];
  const kinds = ['policies', 'catalogues'];
  define(program, 'list', {
    group,
    summary: 'list the stored policies or catalogues',
    options: [
      ...flag.filterOptions(),
      new Option('--uid <uid>', 'only policies with this uid'),
      flag.firstOption('entries', 50),
      ...common(),
    ],
    examples: ['list', 'list --catalogue acme --first all', 'list catalogues'],
  })
    .argument('[what]', `policies unless given: ${kinds.join(', ')}`, flag.oneOf(kinds))
    .action(async (what: string | undefined, flags: ListFlags) =>
      what === 'CATALOGUES'
        ? (await load()).listCatalogues(flags)
        : (await load()).listPolicies(flags),
    );

  define(program, 'show', {
    group,
    summary: 'print a stored policy',
    options: [
      new Option('--document', 'as it was submitted').conflicts('json'),
      flag.firstOption('rules', 100),
      ...common(),
    ],
    examples: ['show 12', 'show 12 --document > policy.json'],
  })
    .argument('<id>')
    .action(async (id: string, flags: ShowFlags) => (await load()).showPolicy(id, flags));

  define(program, 'label', {
    group,
    summary: 'add labels to a stored policy, or take them off',
    options: [
      flag.repeatable('--remove <label>', 'take this one off', String),
      new Option('--clear', 'take all that it has off first'),
      ...common(),
    ],
    examples: ['label 12 approved', 'label 12 approved --remove draft'],
  })
    .argument('<id>')
    .argument('[labels...]')
    .action(async (id: string, labels: string[], flags: LabelFlags) =>
      (await load()).labelPolicy(id, labels, flags),
    );

  define(program, 'delete', {
    group,
    summary: 'remove stored policies, or a catalogue with its offers',
    options: [flag.repeatable('--catalogue <name>', 'in place of ids', String), ...common()],
    examples: ['delete 12 13', 'delete --catalogue acme'],
  })
    .argument('[ids...]')
    .action(async (ids: string[], flags: DeleteFlags) => (await load()).deleteStored(ids, flags));
}
