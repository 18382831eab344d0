import type { Command, Option } from 'commander';

interface Definition {
  readonly group: string;
  readonly summary: string;
  readonly options: readonly Option[];
  readonly examples: readonly string[];
}

export const examplesHelp = (examples: readonly string[]) =>
  `\nExamples:\n${examples.map((example) => `  odrl-registry ${example}`).join('\n')}`;

export function define(program: Command, name: string, definition: Definition): Command {
  const command = program.command(name).description(definition.summary).helpGroup(definition.group);
  for (const option of definition.options) command.addOption(option);
  return command.addHelpText('after', examplesHelp(definition.examples));
}
