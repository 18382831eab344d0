import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

/**
 * A name for a running process, beginning with its id, that no later process with that id shares.
 * Undefined once it has ended, even if nothing has reaped it. Windows has only the id to go by.
 */
export function identify(pid: number): string | undefined {
  if (!Number.isInteger(pid) || pid <= 0) return undefined;
  try {
    if (process.platform === 'linux') {
      const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
      const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
      const [state, startedAt] = [fields[0], fields[19]];
      return state === 'Z' ? undefined : `${pid} ${startedAt} ${bootId()}`;
    }
    process.kill(pid, 0);
    if (process.platform === 'win32') return String(pid);
    const env = { PATH: process.env.PATH, LC_ALL: 'C', TZ: 'UTC' };
    const ps = spawnSync('ps', ['-o', 'lstart=', '-p', String(pid)], { encoding: 'utf8', env });
    return `${pid} ${ps.stdout.trim()}`;
  } catch {
    return undefined;
  }
}

export function isRunning(identity: string): boolean {
  return identify(parseInt(identity)) === identity;
}

function bootId(): string {
  try {
    return readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
  } catch {
    return 'unknown';
  }
}
