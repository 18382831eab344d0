import { readPolicy, type DocumentOptions, type Policy } from '../index.js';
import { decodeText } from '../odrl/syntax/decode.js';
import { about, CommandError, EXIT, messageOf } from './exit.js';
import { nameOf, readInput } from './files.js';
import { readingOf, type OfflineFlags } from './flags.js';

export async function optionsOf(flags: OfflineFlags): Promise<DocumentOptions> {
  const contexts: [string, object][] = [];
  for (const [url, file] of flags.context ?? []) {
    const document = await readJson(file);
    if (typeof document !== 'object' || document === null || !('@context' in document)) {
      throw new CommandError(EXIT.refused, `${nameOf(file)}: A context needs the key "@context".`);
    }
    contexts.push([url, document]);
  }
  return {
    ...readingOf(flags),
    limits: flags.limit,
    contexts: contexts.length > 0 ? Object.fromEntries(contexts) : undefined,
  };
}

export async function readPolicyFile(
  file: string,
  options: DocumentOptions,
  uid?: string,
): Promise<Policy> {
  const bytes = await readInput(file);
  return about(nameOf(file), () => readPolicy(bytes, { ...options, uid }));
}

export async function readJson(file: string): Promise<unknown> {
  const bytes = await readInput(file);
  try {
    return JSON.parse(decodeText(bytes));
  } catch (error) {
    throw new CommandError(EXIT.refused, `${nameOf(file)}: ${messageOf(error)} [SYNTAX_ERROR]`);
  }
}
