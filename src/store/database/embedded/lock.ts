import { randomUUID } from 'node:crypto';
import { linkSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readIfPresent, unlessRefused } from './files.js';
import { identify, isRunning } from './process-identity.js';

export type Lock = { readonly release: () => void } | { readonly heldBy: number };

/**
 * Takes a folder for this process. The lock belongs to the running process named in the highest
 * `lock.N`. A dead one is succeeded by creating `lock.N+1`, which only one contender can do;
 * deleting its file instead would let two contenders each delete the other's.
 */
export function lockFolder(folder: string): Lock {
  const path = (turn: number) => join(folder, `lock.${turn}`);
  const turns = () =>
    readdirSync(folder).map((name) => Number(/^lock\.(\d+)$/.exec(name)?.[1] ?? 0));
  const draft = join(folder, `claim.${randomUUID()}`);
  writeFileSync(draft, identify(process.pid) ?? '');
  try {
    for (;;) {
      const last = Math.max(...turns());
      const holder = readIfPresent(path(last));
      if (holder && isRunning(holder)) return { heldBy: parseInt(holder) };
      const taken = unlessRefused('EEXIST', () => {
        linkSync(draft, path(last + 1));
        return true;
      });
      if (!taken || Math.max(...turns()) > last + 1) continue;
      for (const turn of turns()) if (turn <= last) rmSync(path(turn), { force: true });
      return { release: () => writeFileSync(path(last + 1), '') };
    }
  } finally {
    rmSync(draft);
  }
}
