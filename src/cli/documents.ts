import {
  loadVocabularies,
  readPolicy,
  type DocumentOptions,
  type Policy,
  type VocabularyInput,
} from '../library/index.js';
import { DIALECTS, type Dialect } from '../model/index.js';
import { decodeText, decodeVocabulary } from '../odrl/index.js';
import { about, CommandError, EXIT, messageOf, Refusal } from './exit.js';
import { nameOf, readInput } from './files.js';
import { readingOf, type OfflineFlags, type PickFlags, type VocabularyFlags } from './flags.js';

export async function optionsOf(flags: OfflineFlags): Promise<DocumentOptions> {
  const contexts: [string, object][] = [];
  for (const [url, file] of flags.context ?? []) {
    const document = await readJson(file);
    if (typeof document !== 'object' || document === null || !('@context' in document)) {
      const message = 'A context needs the key "@context".';
      throw new Refusal({ code: 'BAD_USER_INPUT', message }, nameOf(file));
    }
    contexts.push([url, document]);
  }
  const { format, reading } = readingOf(flags);
  const options = {
    format,
    reading: { ...reading, defaultDialect: defaultDialect() },
    limits: flags.limit,
    contexts: contexts.length > 0 ? Object.fromEntries(contexts) : undefined,
  };
  const { vocabulary: files = [] } = flags;
  if (files.length === 0) {
    if (!flags.operand && !flags.inclusive) return options;
    throw new CommandError(EXIT.usage, '--operand and --inclusive need --vocabulary.');
  }
  const vocabularies: VocabularyInput[] = [];
  for (const file of files) vocabularies.push(await vocabularyIn(file, flags));
  await about(files.map(nameOf).join(', '), () => loadVocabularies({ ...options, vocabularies }));
  return { ...options, vocabularies };
}

/** A file that is called `places` is `./places`. */
export async function vocabularyIn(file: string, flags: VocabularyFlags): Promise<VocabularyInput> {
  const settings = { operands: flags.operand, inclusive: flags.inclusive };
  if (file.toLowerCase() === 'places') return { builtIn: 'PLACES', ...settings };
  const bytes = await readInput(file);
  return { document: await about(nameOf(file), () => decodeVocabulary(bytes)), ...settings };
}

function defaultDialect(): Dialect | undefined {
  const name = process.env.DEFAULT_DIALECT?.trim().toUpperCase();
  const dialect = DIALECTS.find((known) => known === name);
  if (dialect || !name) return dialect;
  throw new CommandError(EXIT.usage, `DEFAULT_DIALECT must be one of ${DIALECTS.join(', ')}.`);
}

export async function readPolicyFile(
  file: string,
  options: DocumentOptions,
  { uid, index }: PickFlags = {},
): Promise<Policy> {
  const bytes = await readInput(file);
  return about(nameOf(file), () => readPolicy(bytes, { ...options, uid, index }));
}

export async function readJson(file: string): Promise<unknown> {
  const bytes = await readInput(file);
  try {
    return JSON.parse(decodeText(bytes));
  } catch (error) {
    throw new Refusal({ code: 'SYNTAX_ERROR', message: messageOf(error) }, nameOf(file));
  }
}
