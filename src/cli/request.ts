import type { Wants } from '../library/index.js';
import { CommandError, EXIT } from './exit.js';

export interface RequestFlags extends Wants {
  readonly at?: Date;
}

/** Undefined where no flag says what is asked. */
export function wantsOf({ want, accept, never }: RequestFlags, file?: string): Wants | undefined {
  if (!want && !accept && !never) return undefined;
  if (file === undefined) return { want, accept, never };
  throw new CommandError(
    EXIT.usage,
    'Give either a request file, or --want, --accept and --never.',
  );
}
