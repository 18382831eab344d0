#!/usr/bin/env node
import { CommanderError } from 'commander';
import { EXIT, messageOf, toCommandError } from './exit.js';
import { buildProgram } from './program.js';
import { clearProgress } from './progress.js';
import { remark } from './terminal.js';

// A reader that has seen enough, such as `head`, is no error. The command goes on to its own
// exit code, so that --expect still holds and a registration is not cut short.
process.stderr.on('error', () => undefined);
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  remark([`error: Cannot write to standard output: ${messageOf(error)}`]);
  process.exit(EXIT.refused);
});

try {
  await buildProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.usage;
  } else {
    const { exitCode, message } = toCommandError(error);
    remark([`error: ${message.trim().replace(/\s*\n\s*/g, ' ')}`]);
    if (process.env.ODRL_REGISTRY_DEBUG && error instanceof Error) {
      remark(error.stack?.split('\n') ?? []);
    }
    process.exitCode = exitCode;
  }
} finally {
  clearProgress();
}
