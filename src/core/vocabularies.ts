import {
  OdrlError,
  type Vocabulary,
  type VocabularyInput,
  type VocabularyStatements,
} from '../model/index.js';
import { mergeVocabularies, readVocabulary } from '../odrl/index.js';
import type { JobSettings } from './allowance.js';

/** The vocabularies of one question, merged with what is already in force. */
export async function loadVocabularies(
  {
    inputs,
    beside = [],
  }: { inputs: readonly VocabularyInput[]; beside?: readonly VocabularyStatements[] },
  settings: JobSettings,
): Promise<Vocabulary | undefined> {
  const all = [...beside];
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
