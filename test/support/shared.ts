import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, it } from 'vitest';

const root = new URL('../../../shared/', import.meta.url);

export const sharedPath = (path: string) => fileURLToPath(new URL(path, root));
export const hasShared = existsSync(sharedPath('corpus/index.json'));

/** A suite over other people's files, which are kept beside the repository and not in it. */
export function describeShared(name: string, suite: () => void) {
  if (hasShared) return describe(name, suite);
  console.warn(`Skipped "${name}": ../shared is absent.`);
  return describe(name, () => it.skip('is skipped because ../shared is absent'));
}
