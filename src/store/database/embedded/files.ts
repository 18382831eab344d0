import { readFileSync, renameSync, writeFileSync } from 'node:fs';

/** What `work` gives, or undefined if the system refuses it with the expected `code`. */
export function unlessRefused<Result>(code: string, work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === code) return undefined;
    throw error;
  }
}

export function readIfPresent(path: string): string | undefined {
  return unlessRefused('ENOENT', () => readFileSync(path, 'utf8'));
}

/** Writes a file that only its owner can read, whole or not at all. */
export function writePrivate(path: string, text: string): void {
  writeFileSync(`${path}.new`, text, { mode: 0o600, flush: true });
  renameSync(`${path}.new`, path);
}
