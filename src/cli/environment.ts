import { readSettings, type Settings } from '../server/index.js';
import { CommandError, EXIT, messageOf } from './exit.js';

export interface ServerFlags {
  readonly port?: string;
  readonly host?: string;
  readonly dataDir?: string;
}

/** The settings of the environment, with the flags taking precedence. */
export function settingsOf({ port, host, dataDir }: ServerFlags): Settings {
  const { env } = process;
  if (dataDir !== undefined && env.DATABASE_URL?.trim()) {
    throw new CommandError(EXIT.usage, '--data-dir contradicts DATABASE_URL: give only one.');
  }
  try {
    return readSettings({
      ...env,
      PORT: port ?? env.PORT,
      HOST: host ?? env.HOST,
      DATA_DIR: dataDir ?? env.DATA_DIR,
    });
  } catch (error) {
    throw new CommandError(EXIT.usage, messageOf(error));
  }
}
