import { OdrlError, type Problem } from '../model/index.js';

/** Scripts depend on these numbers. */
export const EXIT = {
  done: 0,
  unexpected: 1,
  usage: 2,
  refused: 3,
  partial: 4,
  unavailable: 5,
  fault: 70,
} as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export const EXIT_HELP = `Exit codes:
  0   done
  1   the answer is not the one given with --expect, or verify found differences
  2   wrong arguments
  3   an input was refused, or a file could not be read or written
  4   done in part: some policies or providers failed and the rest were stored
  5   a registry, database, connector or provider is unavailable, or refused access
  70  a fault in odrl-registry`;

/** Ends the command with one line on standard error. */
export class CommandError extends Error {
  constructor(
    readonly exitCode: ExitCode,
    message: string,
  ) {
    super(message);
  }
}

export function problemLine({ code, message, path }: Problem, file?: string): string {
  return `${[file, path, message].filter(Boolean).join(': ')} [${code}]`;
}

const EXIT_BY_CODE = new Map<string, ExitCode>([
  ['UNAUTHENTICATED', EXIT.unavailable],
  ['FORBIDDEN', EXIT.unavailable],
  ['UNAVAILABLE', EXIT.unavailable],
  ['CONNECTOR_UNAVAILABLE', EXIT.unavailable],
  ['CONNECTOR_REFUSED', EXIT.unavailable],
  ['PROVIDER_UNAVAILABLE', EXIT.unavailable],
  ['PROVIDER_REFUSED', EXIT.unavailable],
  ['INTERNAL_SERVER_ERROR', EXIT.fault],
]);

const HINTS = new Map([
  ['UNAUTHENTICATED', ' The command sends the key in ODRL_REGISTRY_KEY.'],
  ['IMPORT_WOULD_EMPTY', ' If that is meant, give --allow-empty.'],
  ['GRAPHQL_VALIDATION_FAILED', ' The registry may be older than this command.'],
]);

/** A problem that the library, the file system or a registry had with an input. */
export class Refusal extends CommandError {
  constructor(
    readonly problem: Problem,
    file?: string,
  ) {
    const line = problemLine(problem, file) + (HINTS.get(problem.code) ?? '');
    super(EXIT_BY_CODE.get(problem.code) ?? EXIT.refused, line);
  }
}

/** Names `file` in any refusal that `work` throws. */
export async function about<T>(file: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof OdrlError ? new Refusal(error.toProblem(), file) : error;
  }
}

export function toCommandError(error: unknown): CommandError {
  if (error instanceof CommandError) return error;
  if (error instanceof OdrlError) return new Refusal(error.toProblem());
  return new CommandError(EXIT.fault, `${messageOf(error)} (ODRL_REGISTRY_DEBUG=1 shows where)`);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
