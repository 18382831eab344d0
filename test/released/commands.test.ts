import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { EXIT } from '../../src/cli/exit.js';
import { buildProgram } from '../../src/cli/program.js';
import { surfaceOf } from './command-surface.js';

const released = readFileSync(new URL('../fixtures/released/commands.txt', import.meta.url), 'utf8')
  .trim()
  .split('\n');

function breaks(change?): string[] {
  const program = buildProgram();
  change?.(program.commands.find((command) => command.name() === 'compare'));
  const current = new Set(surfaceOf(program));
  return released.filter((fact) => !current.has(fact));
}

const flag = (command, long: string) => command.options.find((option) => option.long === long);

it('keeps every released command, argument and flag', () => {
  expect(breaks()).toEqual([]);
});

it('keeps the released exit codes', () => {
  expect(EXIT).toMatchObject({
    done: 0,
    unexpected: 1,
    usage: 2,
    refused: 3,
    partial: 4,
    unavailable: 5,
    fault: 70,
  });
});

it.each([
  ['a renamed flag', (compare) => (flag(compare, '--left-uid').long = '--left')],
  ['a changed default', (compare) => flag(compare, '--first').default(10)],
  ['a choice that parses otherwise', (compare) => flag(compare, '--keep').argParser(String)],
  ['a new required argument', (compare) => compare.argument('<third>')],
  ['a new required flag', (compare) => compare.requiredOption('--why <text>')],
])('would notice %s', (_, change) => {
  expect(breaks(change)).not.toEqual([]);
});

it('lets additions pass', () => {
  expect(breaks((compare) => compare.option('--colour').argument('[third]'))).toEqual([]);
});
