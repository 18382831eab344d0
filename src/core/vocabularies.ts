import {
  OdrlError,
  type Vocabulary,
  type VocabularyInput,
  type VocabularyStatements,
} from '../model/index.js';
import { changesBetween, mergeVocabularies, readVocabulary } from '../odrl/index.js';
import type { JobSettings } from './allowance.js';

/** What vocabularies say, each as JSON: it is stored so, and one string is quick to pass on. */
type Said = readonly string[];

const parse = (said: Said) => said.map((json) => JSON.parse(json) as VocabularyStatements);

/** The vocabularies of one question, merged with those of the registry. */
export async function loadVocabularies(
  { inputs, beside = [] }: { inputs: readonly VocabularyInput[]; beside?: Said },
  settings: JobSettings,
): Promise<Vocabulary | undefined> {
  const all = parse(beside);
  for (const [index, input] of inputs.entries()) {
    try {
      all.push(await readVocabulary(input, settings));
    } catch (error) {
      if (!(error instanceof OdrlError) || inputs.length === 1) throw error;
      throw new OdrlError(error.code, `Vocabulary ${index + 1}: ${error.message}`, error.path);
    }
  }
  return mergeVocabularies(all);
}

export async function readToStore(input: VocabularyInput, settings: JobSettings) {
  const statements = await readVocabulary(input, settings);
  return { nameCount: statements.names.length, statements: JSON.stringify(statements) };
}

/** Merges the vocabularies that a registry is to have, and says what that changes. */
export function changeVocabularies({ before, wanted }: { before?: Vocabulary; wanted: Said }) {
  const after = mergeVocabularies(parse(wanted));
  return { after, changes: changesBetween(before, after) };
}
