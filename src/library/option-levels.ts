// An option that we know, given where it would be ignored, would silently change the question.
// Keys that we do not know pass, as callers keep settings of their own beside ours.

import { DEFAULT_LIMITS, OdrlError, READING_KEYS } from '../model/index.js';

const GROUPS = { reading: READING_KEYS, limits: Object.keys(DEFAULT_LIMITS) };

const toReader = (shape: string) => `pass ${shape} when the document is read`;

/** How to give each option that bears on an answer. */
const FIXES = new Map([
  ...Object.entries(GROUPS).flatMap(([group, members]) => [
    [group, toReader(`{ ${group}: … }`)] as const,
    ...members.map((key) => [key, toReader(`{ ${group}: { ${key}: … } }`)] as const),
  ]),
  ['contexts', toReader('{ contexts: … }')],
  ['vocabularies', toReader('{ vocabularies: … }')],
  ['unstatedDuties', 'pass { unstatedDuties: … } to evaluate()'],
  ['format', `${toReader('{ format: … }')}, or to export()`],
  ['uid', 'pass { uid: … } to readPolicy()'],
  ['keep', 'pass { keep: … } to the export() of normalise(policy)'],
]);

function refuseMisplaced(options: object, own: readonly string[], prefix = ''): void {
  for (const [key, value] of Object.entries(options)) {
    const fix = FIXES.get(key);
    if (fix === undefined || value === undefined || own.includes(key)) continue;
    const path = prefix + key;
    throw new OdrlError('BAD_USER_INPUT', `${path} has no effect here: ${fix}.`, path);
  }
}

/** A number passes, as `documents.map(readPolicy)` gives an index in place of options. */
export function checkLevel(options: unknown, own: readonly string[]): void {
  if (options === null || typeof options === 'string') {
    const message = "The options must be an object, such as { format: 'TURTLE' }.";
    throw new OdrlError('BAD_USER_INPUT', message);
  }
  if (typeof options === 'object') refuseMisplaced(options, own);
}

export function checkGroup(name: keyof typeof GROUPS, group: unknown): void {
  if (!group) return;
  if (typeof group !== 'object') {
    throw new OdrlError('BAD_USER_INPUT', `${name} must be an object.`, name);
  }
  refuseMisplaced(group, GROUPS[name], `${name}.`);
}

/** Whatever is not an object passes, as `map` and its like add an index or a key. */
export function checkNoOptions(extra: unknown, own: readonly string[] = []): void {
  if (typeof extra === 'object' && extra !== null) refuseMisplaced(extra, own);
}
