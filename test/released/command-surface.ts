import type { Command } from 'commander';

/** The choices that a flag's help lists, each with the value that it parses to. */
function choicesOf({ description, parseArg }): string[] {
  const listed = /: ([a-z-]+(?:, [a-z-]+)*)$/.exec(description)?.[1].split(', ') ?? [];
  return listed.map((choice) => `${choice} = ${JSON.stringify(parseArg(choice, undefined))}`);
}

/** All that a script can rely on, one fact a line. A later release may only add lines. */
export function surfaceOf(program: Command): string[] {
  const facts = program.options.map(({ flags }) => flags);
  for (const command of program.commands) {
    const say = (...words: unknown[]) => facts.push([command.name(), ...words].join(' '));
    const { registeredArguments: operands, options } = command;
    const required = operands.filter(({ required }) => required).length;
    say(`needs ${required + options.filter(({ mandatory }) => mandatory).length} arguments`);
    for (const alias of command.aliases()) say('is also', alias);
    for (const operand of operands) {
      const place = `argument ${operands.indexOf(operand) + 1}`;
      say(place, ...(operand.variadic ? ['and more'] : []));
      if (operand.parseArg) for (const choice of choicesOf(operand)) say(place, choice);
    }
    for (const option of options) {
      const { long, required, defaultValue, envVar, parseArg } = option;
      say(long, required ? 'takes a value' : 'is a switch');
      if (defaultValue !== undefined) say(long, 'defaults to', defaultValue);
      if (envVar) say(long, 'is read from', envVar);
      if (/\(repeatable\)$/.test(option.description)) say(long, 'repeats');
      else if (parseArg && long !== '--limit') choicesOf(option).forEach((each) => say(long, each));
    }
  }
  return facts;
}
